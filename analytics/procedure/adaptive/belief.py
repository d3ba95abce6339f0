"""How likely each failure rate is, and how a month changes that."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.constants import CONSTANTS
from analytics.procedure.evidence import Ages
from analytics.procedure.failed_count import Floats
from analytics.procedure.settings import Settings

# The chance that the rate is within the range that is shown for it.
RANGE_CHANCE = 0.9
KEEP = 1 - CONSTANTS.change_chance
SHARES = np.array(CONSTANTS.scatter_shares)
_SIZES = tuple(1 / scatter**2 for scatter in CONSTANTS.scatters)
_SIZE_COLUMN = np.array(_SIZES)[:, None]
_OVER_SCATTER = np.array([SHARES, SHARES * np.square(CONSTANTS.scatters)])
# Every point gets a weight of 10⁻⁷ each month, beside which this is nothing.
_NEGLIGIBLE_LOG = -60.0


def _changes() -> Floats:
    """What each node's weight adds to each node's in a month, through a change of rate."""

    def curves(points: Floats) -> Floats:
        distances = (points[:, None] - grid.NODE_LOG_RATES) / CONSTANTS.change_deviation
        return np.exp(np.maximum(-(distances**2) / 2, _NEGLIGIBLE_LOG))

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
        return np.concatenate(([0.0], self.weights.cumsum()))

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

    def table(self) -> "Table":
        cautious = 1 / self.interval_months
        centre = self.rate or cautious
        logs = grid.LOG_RATES - grid.RATES / centre
        weights = np.exp(np.maximum(logs - logs.max(), _NEGLIGIBLE_LOG))
        weights /= weights.sum()
        between = (centre <= grid.RATES) & (cautious >= grid.RATES)
        if centre < cautious and between.any():
            doubt = CONSTANTS.doubt_of_starting_rate
            weights = (1 - doubt) * weights + doubt * between / between.sum()
        return Table.scaled(np.tile(weights, (len(SHARES), 1)))


class Table(NamedTuple):
    """The weights over rate and scatter.

    `rows` has one for each scatter, divided by its starting share. `belief` is their sum over the
    scatter. `at_nodes` is that sum, and then the sum of weight × scatter², both condensed.
    """

    rows: Floats
    belief: Belief
    at_nodes: Floats

    @classmethod
    def scaled(cls, rows: Floats) -> "Table":
        sums = _OVER_SCATTER.dot(rows)
        at_nodes = grid.condense(sums)
        scale = 1 / at_nodes[0].sum()
        rows *= scale
        at_nodes *= scale
        return cls(rows, Belief(sums[0] * scale), at_nodes)

    def moved(self) -> Floats:
        """The weight that a month's possible change of rate brings to each point."""
        return grid.fill(CHANGES.dot(self.at_nodes[0])[None])

    def next_month(self, likelihood: Floats | None) -> "Table":
        """The rate may have changed. Then, in a usable month, the findings are weighed."""
        rows = self.rows * KEEP
        rows += self.moved()
        if likelihood is not None:
            rows *= likelihood
        return Table.scaled(rows)


def expected_at_nodes(ages: Iterable[Ages]) -> Floats:
    """E(λ), the sum of 1 − e^(−λ·age) over a month's inspections."""
    rates, expected = grid.NODE_RATES, np.zeros(grid.NODES)
    for run in ages:
        spread = run.step * run.size
        # The mean age stands in for close ones, with an error in λ of under 0.01%.
        if spread <= 0.01 * run.youngest + 1e-4:
            expected -= run.size * np.expm1(rates * -run.mean)
        else:
            series = np.expm1(rates * -spread) / np.expm1(rates * -run.step)
            expected += run.size - series * np.exp(rates * -run.youngest)
    return expected


def likelihood(expected: Floats, failed: float) -> Floats:
    """The negative binomial chance of `failed`, for each scatter and point, up to one factor."""
    # In this form no two large terms cancel, however many were inspected.
    odds = _SIZE_COLUMN / expected
    logs = np.log(odds)
    logs *= _SIZE_COLUMN
    logs -= (failed + _SIZE_COLUMN) * np.log1p(odds)
    logs += [[math.lgamma(failed + size) - math.lgamma(size)] for size in _SIZES]
    logs = grid.fill(logs)
    logs -= logs.max()
    return np.exp(np.maximum(logs, _NEGLIGIBLE_LOG, out=logs), out=logs)
