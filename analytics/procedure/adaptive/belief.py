"""How likely each failure rate is, and how a month changes that."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.constants import CONSTANTS
from analytics.procedure.adaptive.grid import Points, Precision
from analytics.procedure.evidence import Ages
from analytics.procedure.failed_count import Floats
from analytics.procedure.settings import Settings

# The chance that the rate is within the range that is shown for it.
RANGE_CHANCE = 0.9
KEEP = 1 - CONSTANTS.change_chance
SHARES = np.array(CONSTANTS.scatter_shares)
_SIZES = tuple(1 / scatter**2 for scatter in CONSTANTS.scatters)
_SIZE_COLUMN = np.array(_SIZES)[:, None]
_MINUS_RATES = -grid.NODE_RATES
_BLANK_TERMS = np.ones((len(_SIZES) + 2, grid.NODES))
_OVER_SCATTER = np.array([SHARES, SHARES * np.square(CONSTANTS.scatters)], np.float32)
# Every point gains a weight of about 10⁻⁷ each month, beside which e to this power is nothing.
_NEGLIGIBLE_LOG = -40.0


def _changes() -> Floats:
    """What each node's weight adds to each node's in a month, through a change of rate."""

    def curves(points: Floats) -> Floats:
        distances = (points[:, None] - grid.NODE_LOG_RATES) / CONSTANTS.change_deviation
        return np.asarray(np.exp(np.maximum(-(distances**2) / 2, _NEGLIGIBLE_LOG)))

    blur = curves(grid.NODE_LOG_RATES) / curves(grid.LOG_RATES).sum(axis=0)
    anywhere = CONSTANTS.change_anywhere
    return np.asarray(CONSTANTS.change_chance * ((1 - anywhere) * blur + anywhere / grid.POINTS))


CHANGES = _changes()


class Rate(NamedTuple):
    """Failures for each unit-month: the median, and the range that has a chance of 90%."""

    low: float
    median: float
    high: float


class Belief:
    """A weight for each point of the grid. They add up to 1."""

    def __init__(self, weights: Floats) -> None:
        self.weights = weights

    @cached_property
    def below_edges(self) -> Floats:
        """The weight below each of the grid's edges."""
        below = np.concatenate(([0.0], self.weights.cumsum()))
        # A small risk is 1 less this, so the weights' rounding must not be left in it.
        return below / below.item(-1)  # type: ignore[no-any-return]

    def quantile(self, chance: float) -> float:
        """The rate that is not exceeded with this chance."""
        return math.exp(np.interp(chance, self.below_edges, grid.EDGES))

    @property
    def rate(self) -> Rate:
        return Rate(*map(self.quantile, ((1 - RANGE_CHANCE) / 2, 0.5, (1 + RANGE_CHANCE) / 2)))


class Start(NamedTuple):
    """All that the starting table depends on. `rate` is of the failures that can be found."""

    interval_months: float
    rate: float | None

    @classmethod
    def of(cls, interval_months: float, settings: Settings) -> "Start":
        rate = settings.starting_rate
        return cls(interval_months, rate and rate * (settings.coverage or 1))

    def table(self, precision: Precision = np.float32) -> "Table":
        cautious = 1 / self.interval_months
        centre = self.rate or cautious
        logs = grid.LOG_RATES - grid.RATES / centre
        weights = np.exp(np.maximum(logs - logs.max(), _NEGLIGIBLE_LOG))
        weights /= weights.sum()
        between = (centre <= grid.RATES) & (cautious >= grid.RATES)
        if centre < cautious and between.any():
            doubt = CONSTANTS.doubt_of_starting_rate
            weights = (1 - doubt) * weights + doubt * between / between.sum()
        return Table.scaled(np.tile(weights.astype(precision), (len(SHARES), 1)))


class Table(NamedTuple):
    """The weights over rate and scatter.

    A weight is `rows` × `scale` × its scatter's starting share. `belief` is their sum over the
    scatter. `at_nodes` is that sum, and then the sum of weight × scatter², both condensed.
    """

    rows: Points
    scale: float
    belief: Belief
    at_nodes: Floats

    @classmethod
    def scaled(cls, rows: Points) -> "Table":
        sums = _OVER_SCATTER.dot(rows)
        at_nodes = grid.condense(sums)
        scale = 1 / float(at_nodes[0].dot(_BLANK_TERMS[0]))
        at_nodes *= scale
        return cls(rows, scale, Belief(sums[0].astype(np.float64) * scale), at_nodes)

    def moved(self) -> Points:
        """The weight that a month's possible change of rate brings to each point."""
        return grid.fill(CHANGES.dot(self.at_nodes[0]), self.rows.dtype)

    def next_month(self, likelihood: Points | None) -> "Table":
        """The rate may have changed. Then, in a usable month, the findings are weighed."""
        rows = self.rows * (KEEP * self.scale)
        rows += self.moved()
        if likelihood is not None:
            rows *= likelihood
        return Table.scaled(rows)


def expected_at_nodes(ages: Iterable[Ages]) -> Floats:
    """E(λ), the sum of 1 − e^(−λ·age) over a month's inspections."""
    expected = np.zeros(grid.NODES)
    for run in ages:
        spread = run.step * run.size
        # The mean age stands in for close ones, with an error in λ of under 0.01%.
        if spread <= 0.01 * run.youngest + 1e-4:
            expected -= run.size * np.expm1(_MINUS_RATES * run.mean)
        else:
            series = np.expm1(_MINUS_RATES * spread) / np.expm1(_MINUS_RATES * run.step)
            expected += run.size - series * np.exp(_MINUS_RATES * run.youngest)
    return expected


def likelihood(expected: Floats, failed: float, precision: Precision = np.float32) -> Points:
    """The negative binomial chance of `failed`, for each scatter and point, up to one factor.

    With size r, its logarithm is −(D + r)·ln(1 + r/E) − r·ln E + a constant. In that form no two
    large terms cancel, however many were inspected.
    """
    terms = _BLANK_TERMS.copy()
    np.log1p(_SIZE_COLUMN / expected, out=terms[:-2])
    np.log(expected, out=terms[-2])
    logs = _coefficients(failed).dot(terms)
    logs -= logs[:, grid.NODES_ON_GRID].max()
    chances = grid.fill(logs, precision)
    return np.exp(np.maximum(chances, _NEGLIGIBLE_LOG, out=chances), out=chances)


@lru_cache(maxsize=256)
def _coefficients(failed: float) -> Floats:
    rows = np.zeros((len(_SIZES), len(_BLANK_TERMS)))
    for index, size in enumerate(_SIZES):
        constant = math.lgamma(failed + size) - math.lgamma(size) + size * math.log(size)
        rows[index, index], rows[index, -2], rows[index, -1] = -failed - size, -size, constant
    return rows
