"""How many defects an inspection reports, when it can miss some and imagine others."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from fleet.limits import InputError, Range
from fleet.wording import percent

DETECTION = Range(0.01, 1, share=True)
FALSE_ALARM = Range(0, 0.99, share=True)

# A chance that equals the risk on paper, as 1/20 does 5%, must not be lost to rounding.
_TIE = 1 + 1e-9


def is_rare(chance: float, confidence: float) -> bool:
    return chance <= (1 - confidence) * _TIE


def whole_units(share: float, population: int) -> int:
    """The fewest units that make up the share. 7% of 100 is 7, though it multiplies to more."""
    return math.ceil(round(share * population, 7))


@dataclass(frozen=True)
class Inspection:
    """`detection` is the chance to report a defective unit, and `false_alarm` a good one."""

    detection: float = 1.0
    false_alarm: float = 0.0

    def __post_init__(self) -> None:
        DETECTION.check("detection", self.detection)
        FALSE_ALARM.check("false_alarm", self.false_alarm)
        if self.detection <= self.false_alarm:
            raise InputError(
                "detection",
                f"Must be above the false-alarm chance of {percent(self.false_alarm, exact=True)}, "
                "or the inspection cannot tell a defective unit from a good one.",
            )

    @property
    def is_perfect(self) -> bool:
        return (self.detection, self.false_alarm) == (1, 0)

    def reported(self, defective: float) -> float:
        """The share reported defective when this share is. Equation 3."""
        return self.false_alarm + defective * (self.detection - self.false_alarm)

    def actual(self, reported: float) -> float:
        """The inverse of `reported`, which may fall outside 0 to 1. Equations 4 to 7."""
        return (reported - self.false_alarm) / (self.detection - self.false_alarm)

    def chance_of_share(
        self, found: int, inspected: int, share: float, population: int | None
    ) -> float:
        """The chance to report `found` or fewer, when at least this share is defective."""
        if population is not None:
            return self.chance_of_count(
                found, inspected, whole_units(share, population), population
            )
        return float(_binomial_at_most(found, np.array(inspected), self.reported(share)))

    def chance_of_count(self, found: int, inspected: int, defective: int, population: int) -> float:
        """The chance to report `found` or fewer, when `defective` of the population are."""
        drawn, chances = _hypergeometric(inspected, defective, population)
        if self.false_alarm == 0:
            return float(chances @ _binomial_at_most(found, drawn, self.detection))
        return self._with_false_alarms(found, inspected, drawn, chances)

    def _with_false_alarms(
        self, found: int, inspected: int, drawn: NDArray[np.float64], chances: NDArray[np.float64]
    ) -> float:
        """Invert the count's characteristic function, since the double sum grows with the sample.

        The count is a sum of independent trials, so the function is below exp(−σ²(1 − cos t)),
        and a few dozen frequencies give every digit.
        """
        hit, alarm = self.detection, self.false_alarm
        means = drawn * hit + (inspected - drawn) * alarm
        variances = drawn * hit * (1 - hit) + (inspected - drawn) * alarm * (1 - alarm)
        mean = float(chances @ means)
        variance = float(chances @ (variances + (means - mean) ** 2))
        reach = _reach(variance)
        least, period = round(mean) - reach, 2 * reach + 1
        counts = found - least + 1
        if not 0 < counts < period:
            return float(counts > 0)
        t = 2 * np.pi * np.arange(1, reach + 1) / period
        t = t[variance * (1 - np.cos(t)) < 40]
        turn = np.expm1(1j * t)
        logs = np.outer(drawn, np.log1p(hit * turn))
        logs += np.outer(inspected - drawn, np.log1p(alarm * turn)) - 1j * t * least
        summed = np.expm1(-1j * t * counts) / np.expm1(-1j * t)
        chance = (counts + 2 * (chances @ np.exp(logs) @ summed).real) / period
        return min(max(float(chance), 0.0), 1.0)


def _reach(variance: float) -> int:
    """How far from its mean a sum of trials can fall, but for a chance below 1e-16 (Bernstein)."""
    return math.ceil(9 * math.sqrt(variance)) + 25


def _binomial_at_most(
    count: int, trials: NDArray[np.float64], chance: float
) -> NDArray[np.float64]:
    below = special.betaincc(count + 1, np.maximum(trials - count, 1), chance)
    return np.where(trials > count, below, 1.0)


def _hypergeometric(
    inspected: int, defective: int, population: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The likely numbers of defective units in a sample, and their chances. Equation 8.

    Each chance comes from its neighbour, as SciPy's own take too long for a large population.
    """
    good, share = population - defective, defective / population
    mean = round(inspected * share)
    reach = _reach(inspected * share * (1 - share) * (1 - (inspected - 1) / population))
    least, most = max(0, inspected - good, mean - reach), min(inspected, defective, mean + reach)
    drawn = np.arange(least, most + 1, dtype=float)
    k = drawn[:-1]
    ratios = (defective - k) * (inspected - k) / ((k + 1) * (good - inspected + k + 1))
    logs = np.concatenate([[0.0], np.cumsum(np.log(ratios))])
    weights = np.exp(logs - logs.max())
    return drawn, weights / weights.sum()
