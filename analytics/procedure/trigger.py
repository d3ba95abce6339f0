"""Are recent failures too many to be chance? Both triggers, in the report's terms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

from scipy import special

from analytics.procedure.evidence import Evidence, Observed, expected_failed
from fleet.terms import Trigger

TRIGGER_MONTHS = 4
FALSE_ALARM_CHANCE = 0.02
_Z_FALSE_ALARM = NormalDist().inv_cdf(1 - FALSE_ALARM_CHANCE)


@dataclass(frozen=True)
class TriggerCheck:
    """It fires when the share `found` failed is above `threshold`."""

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
    return count / inspected, _most_by_chance(count, baseline.failed) / inspected


# Each gives the share expected to be found failed, and the threshold.
_TESTS = {Trigger.PUBLISHED: _published, Trigger.CALIBRATED: _calibrated}


def published_z(interval_months: int) -> float:
    return NormalDist().inv_cdf(1 - 1 / (4 * interval_months))


def count_shape(expected: float, baseline_failed: int) -> tuple[float, float]:
    """The size and odds of X, the count that chance alone would give.

    X is negative binomial: Poisson, with a rate as uncertain as the baseline's failures leave it.
    """
    return baseline_failed + 0.5, expected / max(baseline_failed, 0.25)


def chance_of_reaching(count: int, size: float, odds: float) -> float:
    return float(special.betainc(count, size, odds / (1 + odds))) if count else 1.0


def _most_by_chance(expected: float, baseline_failed: int) -> int:
    """The largest count that X reaches with a chance of 2% or more."""
    size, odds = count_shape(expected, baseline_failed)

    def is_plausible(count: int) -> bool:
        return chance_of_reaching(count, size, odds) >= FALSE_ALARM_CHANCE

    # A Cornish–Fisher quantile is close; widening steps from it then bracket the exact count.
    deviation = math.sqrt(size * odds * (1 + odds))
    skew_shift = (1 + 2 * odds) * (_Z_FALSE_ALARM**2 - 1) / 6
    low = round(size * odds + _Z_FALSE_ALARM * deviation + skew_shift)
    high, step = low + 1, 1
    while not is_plausible(low):
        low, high, step = max(low - step, 0), low, step * 2
    while is_plausible(high):
        low, high, step = high, high + step, step * 2
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_plausible(middle) else (low, middle)
    return low
