"""Whether a unit or a place fails more often than one failure rate for all explains. This is ours.

Each is tested as if all its inspections had come at their mean age. That can only understate the
surprise: 1 − e^(−λ·age) is concave, and trials with unequal chances vary less than a binomial.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betainc

from analytics.procedure.evidence import Ages, gather
from fleet.months import Month
from fleet.summaries import AGED, DAYS_IN_MONTH, Counts, ages_in

# The most often that anything is pointed out in a fleet whose units are all alike.
FALSE_ALARMS = 0.05


class _Aged(NamedTuple):
    month: Month
    inspected: int
    failed: int
    ages: tuple[Ages, ...]
    usable: bool


def common_rate(months: Mapping[Month, Counts]) -> float | None:
    """λ a month, over all of a roster's inspections that have an age. None if there are none."""
    window = []
    for month, counts in months.items():
        ages = tuple(Ages(size, age, 0.0) for size, age in ages_in(counts, AGED))
        failed = counts.get(f"{AGED}-failed", 0)
        window.append(_Aged(month, counts.get(AGED, 0), failed, ages, usable=bool(ages)))
    evidence = gather(window)
    return evidence.failure_rate if evidence else None


def compare(
    counts: ArrayLike, rate: float, among: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """For each row of (inspected, failed, days waited): the failures expected, and a chance.

    The chance is Bonferroni's bound on any of `among` like things doing this badly, doubled since
    both units and places are tried. A row stands out if it is at most `FALSE_ALARMS`.
    """
    inspected, failed, waited_days = np.asarray(counts, dtype=float).reshape(-1, 3).T
    share = -np.expm1(-rate * waited_days / inspected / DAYS_IN_MONTH)
    at_least = betainc(np.maximum(failed, 1), inspected - failed + 1, share)
    return inspected * share, np.minimum(np.where(failed, at_least, 1) * 2 * among, 1)
