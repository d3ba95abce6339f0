"""How many units are failed in service, when the failure rate is known.

With exposure x = λT, unit i of N is failed with probability 1 − exp(−x(i − ½)/N), independently
of the others, so the count is Poisson-binomial.
"""

import math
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
_NODES, _WEIGHTS = special.roots_sh_legendre(48)


def chance_of_more_than(count: int, units: int, exposures: Floats) -> Floats:
    """P(more than `count` of `units` are failed) at each exposure."""
    if units <= SUMMED_UP_TO_UNITS:
        # Imported here because it adds a third of a second to every command's start.
        from scipy.stats import poisson_binom

        chances = -np.expm1(-np.outer(exposures, (np.arange(units) + 0.5) / units))
        return np.asarray(poisson_binom.sf(count, chances), dtype=np.float64)

    # The binomial with the same mean and variance: right for rare failures and for many alike.
    chances = -np.expm1(-np.outer(exposures, _NODES))
    mean_chance = chances @ _WEIGHTS
    chance = np.minimum(chances**2 @ _WEIGHTS / mean_chance, 1.0)
    spare_trials = np.maximum(units * mean_chance / chance - count, 1e-300)
    return np.asarray(special.betainc(count + 1, spare_trials, chance), dtype=np.float64)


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
    low, high = -45.0, math.log(100 * units)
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
