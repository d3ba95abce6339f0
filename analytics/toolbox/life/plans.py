"""One life-test plan: when to look, how many units the budget buys, and what theory expects.

Lu and Anderson-Cook, *Choosing a reliability inspection plan for interval censored data*, 2017.
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from analytics.toolbox.life.data import Floats
from analytics.toolbox.life.families import QUANTITIES, WEIBULL
from analytics.toolbox.life.replicates import fit_runs

MEASURES = (*QUANTITIES, "cost")


class Spacing(StrEnum):
    TIME = "time"
    PROBABILITY = "probability"


@dataclass(frozen=True)
class Setting:
    """The Weibull guess, and what the test may take."""

    scale: float
    shape: float
    duration: float
    budget: float
    cost_unit: float
    cost_round: float
    cost_inspection: float

    @property
    def level(self) -> float:
        """The standard score at the end of the test, from which all ages here are measured."""
        return self.shape * math.log(self.duration / self.scale)


@dataclass(frozen=True)
class Plan:
    setting: Setting
    spacing: Spacing
    looks: int

    @cached_property
    def log_ages(self) -> Floats:
        even, level = np.arange(1, self.looks + 1) / self.looks, self.setting.level
        if self.spacing is Spacing.TIME:
            return np.log(even)
        scores = WEIBULL.score(even[:-1] * -math.expm1(-math.exp(level)))
        return np.append((scores - level) / self.setting.shape, 0.0)

    @property
    def times(self) -> list[float]:
        return [float(f"{self.setting.duration * age:.12g}") for age in np.exp(self.log_ages)]

    @cached_property
    def chances(self) -> Floats:
        """Of being found failed at each look, and last, of outlasting the test."""
        hazard = np.append(0.0, self._hazard)
        return np.asarray(np.exp(-hazard) * np.append(-np.expm1(-np.diff(hazard)), 1.0))

    @cached_property
    def units(self) -> int:
        """The most whose expected cost, by equation 1, is within the budget."""
        return max(math.floor(self.affordable * (1 + 1e-12)), 0)

    @property
    def affordable(self) -> float:
        return (self.setting.budget - self._fixed_cost) / self._unit_cost

    @property
    def least_budget(self) -> float:
        return self._fixed_cost + self._unit_cost

    @property
    def expected_inspections(self) -> float:
        return self.units * float(self.chances @ self._inspections)

    @property
    def expected_failures(self) -> float:
        return self.units * float(self.chances[:-1].sum())

    @property
    def expected_cost(self) -> float:
        return self._fixed_cost + self.units * self._unit_cost

    @cached_property
    def standard_errors(self) -> Floats:
        """Of each measure, as a share of its true value: equation 3 at the true parameters."""
        hazard, level, shape = self._hazard, self.setting.level, self.setting.shape
        # How the share surviving to each look, and so each chance, moves with the two parameters.
        moves = np.exp(-hazard) * hazard * np.array([np.ones(self.looks), self.log_ages])
        scores = np.diff(moves, prepend=0, append=0) / np.sqrt(np.maximum(self.chances, 1e-300))
        with np.errstate(all="ignore"):
            # From the scores themselves: their product would lose half the digits.
            (first, both), (_, second) = np.linalg.qr(math.sqrt(self.units) * scores.T, mode="r")
            root = np.array([[1 / first, -both / (first * second)], [0, 1 / second]])
            errors = [WEIBULL.standard_error(each, level, shape, 0, root) for each in QUANTITIES]
        errors[-1] *= math.exp(level)
        spread = self.chances @ (self._inspections - self.chances @ self._inspections) ** 2
        cost = self.setting.cost_inspection * math.sqrt(self.units * spread) / self.expected_cost
        return np.array([*errors, cost])

    def simulate(self, random: np.random.Generator, runs: int) -> tuple[Floats, Floats]:
        """ln(estimate ÷ truth) of the quantities in runs with a maximum, and of cost in all."""
        counts = np.ascontiguousarray(random.multinomial(self.units, self.chances, runs).T, float)
        level, shape = self.setting.level, self.setting.shape
        found = fit_runs(self.log_ages, counts, level, shape)
        levels, slopes = found.compress(found[1] > 0, axis=1)
        errors = np.array(
            [
                WEIBULL.unbounded(each, levels, slopes, 0)
                - WEIBULL.unbounded(each, level, shape, 0)
                for each in QUANTITIES
            ]
        )
        errors[-1] = math.exp(level) - np.exp(np.minimum(levels, 300))
        extra = np.einsum("i,ij->j", self._inspections, counts) - self.expected_inspections
        return errors, np.log1p(self.setting.cost_inspection * extra / self.expected_cost)

    @property
    def _hazard(self) -> Floats:
        return np.exp(self.setting.level + self.setting.shape * self.log_ages)

    @property
    def _inspections(self) -> Floats:
        """What a unit gets if it is found failed at each look, and last, if it outlasts them."""
        return np.arange(1, self.looks + 2, dtype=float).clip(max=self.looks)

    @property
    def _fixed_cost(self) -> float:
        return self.setting.cost_round * self.looks

    @property
    def _unit_cost(self) -> float:
        looked_at = float(self.chances @ self._inspections)
        return self.setting.cost_unit + self.setting.cost_inspection * looked_at
