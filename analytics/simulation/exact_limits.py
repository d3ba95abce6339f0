"""The exact method's limit for every likely count of failures, without a full search for each."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special
from scipy.interpolate import CubicSpline

from analytics.procedure import exact, formula
from analytics.simulation.counts import Wholes

_SOLVED_ONE_BY_ONE = 300
_KNOTS = 41


def exact_limits(
    units: int, found: Wholes, ratio: float, confidence: float, checkpoint: Callable[[], None]
) -> Wholes:
    """`exact_upper_limit` in units, for each of the consecutive counts `found`.

    Hundreds of counts lie on a smooth curve, so it is solved at some and drawn through the rest.
    """
    knots = found
    if len(found) > _SOLVED_ONE_BY_ONE:
        spacing = (1 - np.cos(np.linspace(0, np.pi, _KNOTS))) / 2
        knots = np.unique(found[np.rint(spacing * (len(found) - 1)).astype(int)])

    crossings, offset = [], 0.0
    for failed in knots.tolist():
        checkpoint()
        # The formula is close, and wrong by much the same from one count to the next.
        guess = units * formula.limit(units, units, failed, ratio, confidence).upper_limit
        crossings.append(_crossing(units, failed, ratio, confidence, round(guess + offset)))
        offset = crossings[-1] + 0.5 - guess
    curve = np.array(crossings) if knots is found else CubicSpline(knots, crossings)(found)
    return np.asarray(np.clip(np.ceil(curve - 1e-7), 0, units), dtype=np.int64)


def _crossing(units: int, failed: int, ratio: float, confidence: float, guess: int) -> float:
    """Where the chance of a breach falls to 1 − `confidence`. Rounded up, it is the limit."""

    @cache
    def spare(allowed: int) -> float:
        chance = exact.breach_chance(units, allowed, units, failed, ratio) if allowed >= 0 else 1
        chance = min(max(chance, 1e-15), 1 - 1e-15)
        return float(special.ndtri(1 - confidence) - special.ndtri(chance))

    high = min(max(guess, 0), units)
    low, step = high - 1, 1
    while spare(high) < 0:
        low, high, step = high, min(high + step, units), step * 2
    while spare(low) >= 0:
        low, high, step = max(low - step, -1), low, step * 2
    limit = bisect_left(range(high), True, lo=low + 1, key=lambda allowed: spare(allowed) >= 0)
    return limit - min(spare(limit) / (spare(limit) - spare(limit - 1)), 1 - 1e-6)
