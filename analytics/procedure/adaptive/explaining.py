"""What pages and the PDF show of the belief. A replay needs none of it."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.belief import (
    CHANGES,
    KEEP,
    SHARES,
    Belief,
    expected_at_nodes,
    likelihood,
)
from analytics.procedure.adaptive.grid import Points
from analytics.procedure.adaptive.learning import Learned, Learner
from analytics.procedure.adaptive.risk import risk_for
from analytics.procedure.answers import Indication, Sample
from analytics.procedure.evidence import Observed, gather
from analytics.procedure.failed_count import Floats
from analytics.procedure.methods import method_named
from analytics.procedure.settings import Settings
from fleet.months import Month
from fleet.terms import Goal, Method

# A change is named if a stretch of at most so many months holds it with this chance,
# and the rate moved by at least this factor.
CHANGE_WITHIN_MONTHS = 24
CHANGE_LEAST_CHANCE = 0.7
CHANGE_LEAST_FACTOR = 1.2
# The risk comes from the top of the belief, so its table is cut finest there.
_CUTS = (0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.99, 0.999)


class MonthlyRate(NamedTuple):
    """The `Rate` as it was believed at the close of `month`."""

    month: Month
    low: float
    median: float
    high: float


class RateChange(NamedTuple):
    """With `chance`, the rate changed from `earliest` to `latest`, and most likely in `month`."""

    month: Month
    earliest: Month
    latest: Month
    before: float
    after: float
    chance: float


class Stretch(NamedTuple):
    """The belief's `weight` between two rates, and the mean chance of a breach there."""

    low: float
    high: float
    weight: float
    breach_chance: float

    @property
    def risk(self) -> float:
        return self.weight * self.breach_chance


def rates(evidence: Learned) -> list[MonthlyRate]:
    """One for each usable month, oldest first."""
    learner = Learner(evidence.start, evidence.months)
    return [
        MonthlyRate(month.month, *learner.after(count).belief.rate)
        for count, month in enumerate(evidence.months, 1)
        if month.usable
    ]


def rate_changes(evidence: Learned) -> list[RateChange]:
    """When the rate seems to have changed, judged with hindsight. Oldest first."""
    if not evidence.months:
        return []
    # Before the first usable month, there is no rate to have changed from.
    first = evidence.first_month - evidence.months[0].month
    chances, medians = (column[first:] for column in _hindsight(evidence))
    chances[0], found = 0, []
    while chances.max() > CHANGE_LEAST_CHANCE / CHANGE_WITHIN_MONTHS:
        peak = int(chances.argmax())
        low, high = _stretch_around(chances, peak)
        chance = min(float(chances[low : high + 1].sum()), 1.0)
        # The stretch may miss the change, so the rates are read a little way outside it.
        width = (high - low + 1) // 2
        before, after = medians[max(low - 1 - width, 0)], medians[: high + 1 + width][-1]
        factor = max(before / after, after / before)
        if chance >= CHANGE_LEAST_CHANCE and factor >= CHANGE_LEAST_FACTOR:
            month, earliest, latest = (evidence.first_month + at for at in (peak, low, high))
            found.append(RateChange(month, earliest, latest, float(before), float(after), chance))
        chances[low : high + 1] = 0
    return sorted(found)


def belief_table(
    evidence: Learned, units: int, settings: Settings, interval_months: float
) -> list[Stretch]:
    """The whole belief in about ten rows, whose risks add up to the risk at the interval."""
    belief = evidence.belief
    breaches = risk_for(settings, units).breaches(interval_months + settings.visit_months)
    cuts = sorted({0, *belief.below_edges.searchsorted(_CUTS).tolist(), grid.POINTS})
    return [
        Stretch(
            low=math.exp(grid.EDGES[start]),
            high=math.exp(grid.EDGES[stop]),
            weight=float(belief.weights[start:stop].sum()),
            breach_chance=float(np.average(breaches[start:stop], 0, belief.weights[start:stop])),
        )
        for start, stop in pairwise(cuts)
    ]


def by_formula(evidence: Learned, units: int, settings: Settings) -> Indication | None:
    """What the FRA report's formula says of the same months. None if it has no such goal."""
    plain = gather(evidence.months)
    if plain is None or settings.goal != Goal.SHARE or settings.together:
        return None
    formula = method_named(Method.FORMULA)
    return formula.indicate(Sample.of(units, plain), settings.by(Method.FORMULA))


def _hindsight(evidence: Learned) -> tuple[Floats, Floats]:
    """For each month, given all the months: the chance of a change in it, and the median rate.

    This is the forward–backward algorithm. `later` is the chance of what was found afterwards.
    """
    tables = [evidence.start.table()]
    for month in evidence.months:
        tables.append(tables[-1].next_month(_likelihood(month)))
    chances, medians = np.empty((2, len(evidence.months)))
    later = np.ones_like(tables[0].rows)
    for index in reversed(range(len(evidence.months))):
        weights = SHARES.dot(tables.pop().rows * later)
        medians[index] = Belief(weights / weights.sum()).quantile(0.5)
        if (findings := _likelihood(evidence.months[index])) is not None:
            later *= findings
        if_changed = SHARES.dot(later)
        changed = tables[-1].moved()[0].dot(if_changed)
        unchanged = tables[-1].scale * SHARES.dot(tables[-1].rows * later).sum()
        chances[index] = changed / (changed + KEEP * unchanged)
        later = KEEP * later + grid.fill(grid.condense(if_changed).dot(CHANGES), later.dtype)
        later /= later.max()
    return chances, medians


def _likelihood(month: Observed) -> Points | None:
    return likelihood(expected_at_nodes(month.ages), month.failed or 0) if month.usable else None


def _stretch_around(chances: Floats, peak: int) -> tuple[int, int]:
    """Grow from the peak towards the likelier side, while the change may well lie outside."""
    low = high = peak
    while chances[low : high + 1].sum() < 0.9 and high - low + 1 < CHANGE_WITHIN_MONTHS:
        earlier = chances[low - 1] if low else 0
        later = chances[high + 1] if high + 1 < len(chances) else 0
        if not (earlier or later):
            break
        low, high = (low - 1, high) if earlier >= later else (low, high + 1)
    return low, high
