"""The exact method, for fleets too small for the report's formula. It is not the report's.

The share found failed is taken as p ~ Beta(D + 1, n − D), and the chance that too many units are
failed in service is averaged over p.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.optimize import brentq

from analytics.procedure.failed_count import Floats, Tail, chance_of_more_than, tail

# Points for an average over a standard normal score. They are evenly spaced because a high
# confidence is decided by a sharp step far out in the tail, where Gauss–Hermite points are sparse.
_SCORES = np.linspace(-6, 6, 49)
_WEIGHTS = np.exp(-(_SCORES**2) / 2)
_WEIGHTS /= _WEIGHTS.sum()
_ONE_DEVIATION = np.array([-1.0, 1.0])
_MANY = 1000


def breach_chance(units: int, allowed: int, inspected: int, failed: float, ratio: float) -> float:
    """Chance that more than `allowed` units are failed at `ratio` times the observed interval."""
    if allowed >= units:
        return 0.0
    if failed >= inspected:
        return 1.0
    return _breach_curve(units, allowed, inspected, failed)(math.log(ratio))


@lru_cache(maxsize=4096)
def solve_ratio(
    units: int, allowed: int, inspected: int, failed: float, confidence: float
) -> float:
    """The ratio at which the chance of a breach is 1 − `confidence`; 0 if every unit failed."""
    if failed >= inspected:
        return 0.0
    breach = _breach_curve(units, allowed, inspected, failed)
    return math.exp(brentq(lambda x: breach(x) - (1 - confidence), -60, 60, xtol=1e-10))


def upper_limit(
    units: int, inspected: int, failed: float, ratio: float, confidence: float
) -> float:
    """The least share of the fleet that is exceeded with a chance of at most 1 − `confidence`."""

    def is_enough(count: int) -> bool:
        return breach_chance(units, count, inspected, failed, ratio) <= 1 - confidence

    return bisect_left(range(units), True, key=is_enough) / units


class Terms(NamedTuple):
    """`breach_chance` as a sum of `weights` × `chances`, short enough to print and check.

    If `over_shares`, the shares are quantiles of p, and a chance is that of a breach at one.
    If not, the exposures are quantiles of the breach, and a chance is that p is above its share.
    """

    over_shares: bool
    scores: Floats
    weights: Floats
    shares: Floats
    exposures: Floats
    chances: Floats


def terms(units: int, allowed: int, inspected: int, failed: int, ratio: float) -> Terms:
    """For `allowed` under `units`, and `failed` under `inspected`."""
    scores, weights = _SCORES[6:-6:2], _WEIGHTS[6:-6:2]
    threshold = tail(allowed, units)
    if over_shares := _sample_is_sharper(threshold, inspected, failed):
        exposures = ratio * np.exp(_log_exposure_at(scores, inspected, failed))
        chances = chance_of_more_than(allowed, units, exposures)
    else:
        exposures = np.exp(threshold.log_exposure_at(scores))
        chances = special.betainc(inspected - failed, failed + 1, np.exp(-exposures / ratio))
    shares = -np.expm1(-exposures / ratio)
    return Terms(over_shares, scores, weights / weights.sum(), shares, exposures, chances)


def _breach_curve(
    units: int, allowed: int, inspected: int, failed: float
) -> Callable[[float], float]:
    """The chance of a breach against the log of the ratio.

    A breach is the event that the fleet's exposure passes a random threshold. The average runs
    over whichever of the two is known more sharply, so that the integrand is always smooth.
    """
    threshold = tail(allowed, units)
    if _sample_is_sharper(threshold, inspected, failed):
        observed = _log_exposure_at(_SCORES, inspected, failed)
        return lambda log_ratio: float(_WEIGHTS @ threshold.chance(observed + log_ratio))

    thresholds = threshold.log_exposure_at(_SCORES)

    def breach(log_ratio: float) -> float:
        exposures = np.exp(thresholds - log_ratio)
        # 1 − p is Beta(n − D, D + 1). Use whichever of the two is small, and so keeps its digits.
        if 2 * failed < inspected:
            chances = special.betaincc(failed + 1, inspected - failed, -np.expm1(-exposures))
        else:
            chances = special.betainc(inspected - failed, failed + 1, np.exp(-exposures))
        return float(_WEIGHTS @ chances)

    return breach


def _sample_is_sharper(threshold: Tail, inspected: int, failed: float) -> bool:
    exposure_spread = np.ptp(_log_exposure_at(_ONE_DEVIATION, inspected, failed))
    return bool(exposure_spread <= np.ptp(threshold.log_exposure_at(_ONE_DEVIATION)))


def _log_exposure_at(scores: Floats, inspected: int, failed: float) -> Floats:
    """Quantiles of log(−ln(1 − p)) at the given normal scores."""
    if min(failed, inspected - failed) >= _MANY:
        return np.log(_exposure_from_moments(scores, inspected, failed))
    shares = special.ndtr(scores)
    # With a single inspection, p in the far tail rounds to 1, and only 1 − p keeps its digits.
    if 2 * failed < inspected - 1:
        exposures = -np.log1p(-special.betaincinv(failed + 1, inspected - failed, shares))
    else:
        working = special.betainccinv(inspected - failed, failed + 1, shares)
        exposures = -np.log(np.maximum(working, np.finfo(float).tiny))
    return np.asarray(np.log(exposures), dtype=np.float64)


def _exposure_from_moments(scores: Floats, inspected: int, failed: float) -> Floats:
    """Cornish–Fisher quantiles, since inverting the beta function slows as the counts grow.

    −ln(1 − p) is a sum of exponentials with rates n − D to n. Its cumulants are taken as integrals.
    """
    low, high = inspected - failed - 0.5, inspected + 0.5
    mean = math.log1p((failed + 1) / low)
    deviation = math.sqrt((failed + 1) / (low * high))
    return mean + deviation * scores + (1 / low + 1 / high) * (scores**2 - 1) / 6
