"""What a window of months shows, allowing for how long each unit had really waited."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from scipy.optimize import brentq

from analytics.procedure.formula import found_failed_share
from fleet.months import Month


class Ages(NamedTuple):
    """`size` inspections whose ages in months are `youngest`, `youngest + step`, and so on."""

    size: int
    youngest: float
    step: float

    @property
    def mean(self) -> float:
        return self.youngest + self.step * (self.size - 1) / 2

    @property
    def oldest(self) -> float:
        return self.youngest + self.step * (self.size - 1)

    def expected_failed(self, rate: float) -> float:
        """Σ(1 − e^(−rate·age)), as a geometric series, so a run of any size costs the same."""
        decay = rate * self.step
        spread = decay * self.size
        if spread < 1e-4:
            log_mean_survival = -rate * self.mean + (spread**2 - decay**2) / 24
        else:
            series = math.expm1(-spread) / (self.size * math.expm1(-decay))
            log_mean_survival = math.log(series) - rate * self.youngest
        return -self.size * math.expm1(log_mean_survival)


class Observed(Protocol):
    """A month's inspections, as far as evidence needs them."""

    @property
    def month(self) -> Month: ...
    @property
    def inspected(self) -> int: ...
    @property
    def failed(self) -> int | None: ...
    @property
    def ages(self) -> tuple[Ages, ...]: ...
    @property
    def usable(self) -> bool: ...


@dataclass(frozen=True)
class Evidence:
    """The usable months of a window, as the report's inputs.

    `failure_rate` is λ, per month. `observed_months` is T₁: the one age at which that rate would
    give the share found failed. With equal ages it is that age.
    """

    first_month: Month
    last_month: Month
    inspected: int
    failed: int
    failure_rate: float
    observed_months: float

    @property
    def found_failed(self) -> float:
        """R, held a quarter of a unit away from none and from all."""
        return found_failed_share(self.failed, self.inspected)

    def found_failed_at(self, interval_months: float) -> float:
        """The share that inspections would find failed if every unit waited this long."""
        return -math.expm1(-self.failure_rate * interval_months)


def expected_failed(ages: Iterable[Ages], rate: float) -> float:
    return sum(run.expected_failed(rate) for run in ages)


def months_waited(ages: Iterable[Ages]) -> float:
    """The sum of the ages."""
    return sum(run.mean * run.size for run in ages)


def gather(window: Sequence[Observed]) -> Evidence | None:
    """The evidence of a window of months, or None if none of them is usable."""
    usable = [month for month in window if month.usable]
    if not usable:
        return None
    ages = [run for month in usable for run in month.ages]
    inspected = sum(month.inspected for month in usable)
    failed = sum(month.failed or 0 for month in usable)
    share = found_failed_share(failed, inspected)
    exposure = -math.log1p(-share)

    def excess(observed_months: float) -> float:
        return expected_failed(ages, exposure / observed_months) / inspected - share

    # T₁ is at least the youngest age and, as 1 − e^(−λ·age) is concave, at most the mean one.
    youngest = min(run.youngest for run in ages)
    mean = months_waited(ages) / inspected
    if mean - youngest < 1e-9 * mean:
        observed_months = mean
    else:
        observed_months = brentq(excess, youngest * 0.99, mean * 1.01, xtol=1e-14, rtol=1e-12)
    return Evidence(
        first_month=usable[0].month,
        last_month=usable[-1].month,
        inspected=inspected,
        failed=failed,
        failure_rate=exposure / observed_months,
        observed_months=observed_months,
    )
