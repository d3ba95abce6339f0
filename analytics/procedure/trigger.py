"""Are recent failures too many to be chance? Both triggers, in the report's terms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import ClassVar

from scipy import special

from analytics.procedure.evidence import Evidence, Observed, expected_failed
from analytics.procedure.search import first_count
from fleet.terms import Trigger

TRIGGER_MONTHS = 4
FALSE_ALARM_CHANCE = 0.02
_NORMAL = NormalDist()


@dataclass(frozen=True)
class TriggerCheck:
    """It fires when the share `found` failed is above `threshold`."""

    compares_with_baseline: ClassVar[bool] = True

    trigger: Trigger
    inspected: int
    failed: int
    expected: float
    threshold: float

    @property
    def window_months(self) -> int:
        return TRIGGER_MONTHS

    @property
    def found(self) -> float:
        return self.failed / self.inspected

    @property
    def fired(self) -> bool:
        return self.found > self.threshold


def check(
    trigger: str, window: Sequence[Observed], baseline: Evidence, interval_months: int
) -> TriggerCheck | None:
    """Test a window's usable months against the baseline. None if it has none."""
    usable = [month for month in window if month.usable]
    if not usable:
        return None
    inspected = sum(month.inspected for month in usable)
    failed = sum(month.failed or 0 for month in usable)
    expected, threshold = _TESTS[Trigger(trigger)](usable, inspected, baseline, interval_months)
    # With few inspections the threshold can pass 100%, which no count reaches anyway.
    return TriggerCheck(Trigger(trigger), inspected, failed, expected, min(threshold, 1.0))


def _published(
    usable: Sequence[Observed], inspected: int, baseline: Evidence, interval_months: int
) -> tuple[float, float]:
    """DOT/FRA/ORD-96/04, appendix F, section 2, with the n of note 1 read as the interval."""
    expected = baseline.found_failed
    return expected, expected + published_z(interval_months) * math.sqrt(expected / inspected)


def _calibrated(
    usable: Sequence[Observed], inspected: int, baseline: Evidence, interval_months: int
) -> tuple[float, float]:
    count = sum(expected_failed(month.ages, baseline.failure_rate) for month in usable)
    most = most_by_chance(*count_shape(count, baseline.failed), FALSE_ALARM_CHANCE)
    return count / inspected, most / inspected


# Each gives the share expected to be found failed, and the threshold.
_TESTS = {Trigger.PUBLISHED: _published, Trigger.CALIBRATED: _calibrated}


def published_z(interval_months: int) -> float:
    return _NORMAL.inv_cdf(1 - 1 / (4 * interval_months))


def count_shape(expected: float, baseline_failed: int) -> tuple[float, float]:
    """The size and odds of X, the count that chance alone would give.

    X is negative binomial: Poisson, with a rate as uncertain as the baseline's failures leave it.
    """
    return baseline_failed + 0.5, expected / max(baseline_failed, 0.25)


def chance_of_reaching(count: int, size: float, odds: float) -> float:
    return float(special.betainc(count, size, odds / (1 + odds))) if count > 0 else 1.0


def most_by_chance(size: float, odds: float, level: float) -> int:
    """The largest count that a negative binomial reaches with a chance of `level` or more."""

    def is_too_many(count: int) -> bool:
        return chance_of_reaching(count, size, odds) < level

    # A Cornish–Fisher quantile is close.
    score, deviation = _NORMAL.inv_cdf(1 - level), math.sqrt(size * odds * (1 + odds))
    guess = size * odds + score * deviation + (1 + 2 * odds) * (score**2 - 1) / 6
    return first_count(is_too_many, round(guess) + 1) - 1
