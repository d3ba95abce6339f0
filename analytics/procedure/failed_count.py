"""How many units are failed in service, when the failure rate is known.

With exposure x = λT, unit i of N is failed with probability 1 − exp(−x(i − ½)/N), independently
of the others, so the count is Poisson-binomial.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.interpolate import CubicSpline

Floats = NDArray[np.float64]

SUMMED_UP_TO_UNITS = 500
_GRID_POINTS = 65
_NEGLIGIBLE = 1e-10


def chance_of_more_than(count: int, units: int, exposures: Floats) -> Floats:
    """P(more than `count` of `units` are failed) at each exposure."""
    if units > SUMMED_UP_TO_UNITS:
        return approximate(count, units, exposures)
    # Imported here because it adds a third of a second to every command's start.
    from scipy.stats import poisson_binom

    chances = -np.expm1(-np.outer(exposures, (np.arange(units) + 0.5) / units))
    return np.asarray(poisson_binom.sf(count, chances), dtype=np.float64)


def approximate(count: int, units: int, exposures: Floats) -> Floats:
    """The same from a shifted binomial with the count's own mean, variance and skew.

    Without the skew, the interval is over 0.1% out at 501 units and 99.9% confidence.
    """
    oldest_failed = -np.expm1(-exposures)
    working = units * oldest_failed / exposures
    variance = working * oldest_failed / 2
    chance = 2 * oldest_failed / 3
    trials = variance / (chance * (1 - chance))
    needed = count + 1 - units + working + trials * chance
    spare = trials + 1 - needed
    tails = special.betainc(np.maximum(needed, 1e-300), np.maximum(spare, 1e-300), chance)
    return np.asarray(tails, dtype=np.float64)


@dataclass(frozen=True)
class Tail:
    """`chance_of_more_than` as a table: its normal score against the log of the exposure."""

    log_exposures: Floats
    scores: Floats

    def chance(self, log_exposures: Floats) -> Floats:
        scores = np.interp(log_exposures, self.log_exposures, self.scores, -np.inf, np.inf)
        return np.asarray(special.ndtr(scores), dtype=np.float64)

    def log_exposure_at(self, scores: Floats) -> Floats:
        return np.asarray(np.interp(scores, self.scores, self.log_exposures), dtype=np.float64)


@lru_cache(maxsize=2048)
def tail(count: int, units: int) -> Tail:
    """Tabulate the stretch of exposures over which the chance climbs from 0 to 1."""
    low, high = -45.0, 45.0
    while True:
        grid = np.linspace(low, high, _GRID_POINTS)
        chances = chance_of_more_than(count, units, np.exp(grid))
        first = int(np.argmax(chances > _NEGLIGIBLE))
        stop = int(np.argmax(chances > 1 - _NEGLIGIBLE))
        if stop - first > _GRID_POINTS // 2:
            break
        low, high = grid[first - 1], grid[stop]
    spline = CubicSpline(grid[first:stop], special.ndtri(chances[first:stop]))
    dense = np.linspace(grid[first], grid[stop - 1], 1025)
    return Tail(dense, np.maximum.accumulate(spline(dense)))
