"""Exact confidence for Weibull results, from the pivots of their maximum-likelihood fit.

In logs the results have a location and a spread. How far the fitted ones fall from the true ones
depends on the count of results alone, so one simulation of standard samples serves every case.
The sum of a standard sample is a gamma variable that moves only the location, so it is
integrated out and not drawn, which leaves less noise and no steps.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from analytics.toolbox.compliance.bulletin import Side, from_log

Array: TypeAlias = NDArray[np.float64]

# The simulation has too few runs beyond this confidence to be believed.
MOST_CONFIDENCE = 0.999

_MOST_RUNS, _LEAST_RUNS, _DRAWS = 40_000, 10_000, 2_000_000
_RUNS_AT_ONCE = 2_000


@dataclass(frozen=True)
class Exact:
    side: Side
    count: int
    location: float
    spread: float
    seed: int

    @classmethod
    def of(cls, values: Sequence[float], side: Side, seed: int) -> "Exact":
        location, spread = fit_logs(np.log([sorted(values)]))
        return cls(side, len(values), float(location[0]), float(spread[0]), seed)

    def height(self, value: float) -> float:
        """The fitted line on Weibull paper."""
        return (math.log(value) - self.location) / self.spread

    def confidence(self, limit: float, reliability: float) -> tuple[float, float]:
        """The confidence, and the simulation's standard error in it."""
        chances = self._chances(self.height(limit), self.side.height(reliability))
        return float(chances.mean()), float(chances.std() / math.sqrt(chances.size))

    def reliability(self, limit: float, confidence: float) -> float:
        fitted = self.height(limit)
        height = _solve(lambda true: self._chances(fitted, true), confidence, fitted)
        return self.side.reliability(height)

    def limit(self, reliability: float, confidence: float) -> float | None:
        true = self.side.height(reliability)
        height = _solve(lambda fitted: self._chances(fitted, true), confidence, true)
        return from_log(self.location + self.spread * height)

    def _chances(self, fitted: float, true: float) -> Array:
        """For each run, the chance of a worse showing than ours if the claim is only just true."""
        locations, spreads = _standard_fits(self.count, self.seed)
        sums = np.exp(np.clip(true - locations - fitted * spreads, -700, 700))
        tail = special.gammainc if self.side is Side.LOWER else special.gammaincc
        return np.asarray(tail(self.count, sums))


def fit_logs(logs: Array) -> tuple[Array, Array]:
    """ln(scale) and 1/shape for each row, by Newton's method kept inside a bracket.

    The shape b solves mean(y weighted by exp(b·y)) − mean(y) = 1/b, whose sides cross just once.
    """
    top, deviation = logs.max(axis=1), logs.std(axis=1)
    y = (logs - top[:, None]) / deviation[:, None]
    mean = y.mean(axis=1)
    low, high = -1 / mean, np.full(len(y), np.inf)
    shape = np.maximum(low, math.pi / math.sqrt(6))
    for _ in range(100):
        weights = np.exp(shape[:, None] * y)
        total = weights.sum(axis=1)
        first = np.einsum("ij,ij->i", weights, y) / total
        second = np.einsum("ij,ij,ij->i", weights, y, y) / total
        excess = first - mean - 1 / shape
        step = excess / (second - first**2 + shape**-2)
        if np.abs(step / shape).max() < 1e-11:
            spread = deviation / shape
            return top + spread * np.log(total / y.shape[1]), spread
        low, high = np.where(excess < 0, shape, low), np.where(excess > 0, shape, high)
        shape = shape - step
        shape = np.where((low <= shape) & (shape <= high), shape, (low + high) / 2)
    raise ArithmeticError("The Weibull fit did not converge.")


@lru_cache(maxsize=16)
def _standard_fits(count: int, seed: int) -> tuple[Array, Array]:
    """The fits of standard samples, each scaled to a sum of 1."""
    random = np.random.default_rng(seed)
    runs = min(max(_DRAWS // count, _LEAST_RUNS), _MOST_RUNS)
    fits = [
        fit_logs(np.log(random.dirichlet(np.ones(count), _RUNS_AT_ONCE)))
        for _ in range(runs // _RUNS_AT_ONCE)
    ]
    locations, spreads = np.concatenate(fits, axis=1)
    return locations, spreads


def _solve(chances: Callable[[float], Array], confidence: float, start: float) -> float:
    @cache
    def excess(height: float) -> float:
        """In normal scores, where the curve is nearly straight and the search is short."""
        chance = np.clip(chances(height).mean(), 1e-15, 1 - 1e-15)
        return float(special.ndtri(chance) - special.ndtri(confidence))

    width = 4.0
    while (excess(start - width) > 0) == (excess(start + width) > 0):
        width *= 8
    return float(optimize.brentq(excess, start - width, start + width, xtol=1e-8, maxiter=500))
