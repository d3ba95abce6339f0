"""The truth in a policy study: how units really fail, and how inspections really go."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from analytics.procedure import Settings
from analytics.simulation.counts import Floats, blocks, failed_counts
from fleet import limits

Times = TypeVar("Times", float, Floats)


class Jump(NamedTuple):
    """The failure rate is multiplied by `factor` once `month` months have passed."""

    month: int
    factor: float


@dataclass(frozen=True)
class World:
    """A fleet long settled on `interval_months`, at which `found_failed` of it is found failed.

    Times are in months from the start. With a `shape` above 1, units wear as they wait, and each
    inspection services them. `missed` is the chance that a month passes with no inspections,
    and `overlooked` the chance that an inspection passes a failed unit.
    """

    units: int
    interval_months: int
    found_failed: float
    months: int
    jump: Jump | None = None
    shape: float = 1.0
    missed: float = 0.0
    overlooked: float = 0.0
    single_visit: bool = False

    @cached_property
    def left_failed(self) -> float:
        """The share that came away from its last inspection before the start still failed."""
        return self.found_failed * self.overlooked / (1 - self.overlooked)

    @cached_property
    def scale(self) -> float:
        """A month's exposure, such that inspections find `found_failed`, whatever the stresses."""
        failing = self.found_failed / (1 - self.left_failed)
        return float(-math.log1p(-failing) / self.interval_months**self.shape)

    def exposure(self, seen: Times, now: Times) -> Times:
        """The cumulative hazard of a unit between its last inspection and `now`."""
        age = now - seen
        exposure: Times = age**self.shape
        if self.jump:
            before = _at_least_zero(age - _at_least_zero(now - self.jump.month)) ** self.shape
            exposure = before + self.jump.factor * (exposure - before)
        return self.scale * exposure

    def visit(self, month: int, size: int) -> tuple[float, float]:
        """When the first of a month's inspections is made, and the time from each to the next."""
        return (month + 1.0, 0.0) if self.single_visit else (month + 0.5 / size, 1 / size)

    def group_size(self, month: int) -> int:
        """The units whose turn falls in a month, on the starting interval."""
        units, interval = self.units, self.interval_months
        return (month + 1) * units // interval - month * units // interval

    def best_interval(self, settings: Settings, factor: float = 1.0) -> int:
        """The longest whole interval that meets the goal with the rate known, or else 1."""
        sizes, middles = blocks(self.units)
        allowed = np.array([settings.allowed_failed(self.units)])

        def is_too_long(interval: int) -> bool:
            ages = interval * middles / self.units
            ages = np.ceil(ages) if self.single_visit else ages
            failing = -math.expm1(-factor * self.scale * interval**self.shape)
            left = self.overlooked * failing / (1 - self.overlooked * (1 - failing))
            chances = left - (1 - left) * np.expm1(-factor * self.scale * ages**self.shape)
            breach = failed_counts(sizes, chances).chance_of_more_than(allowed)[0]
            return bool(breach > 1 - settings.confidence)

        longest = int(limits.INTERVAL_MONTHS.high)
        return max(bisect_left(range(1, longest + 1), True, key=is_too_long), 1)


def _at_least_zero(value: Times) -> Times:
    # As quick on a plain number as on an array, which np.maximum is not.
    return (value + abs(value)) / 2
