"""The belief as a short table of bands of the rate, and the risk that they add up to."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from analytics.procedure import Settings
from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.belief import Belief
from analytics.procedure.adaptive.risk import (
    SUMMED_UP_TO_UNITS,
    RateRisk,
    Risk,
    ShareRisk,
    chance_of_breach,
)
from analytics.procedure.failed_count import Floats
from analytics.reports.blocks import NOTHING, Block, Grid, Maths, Step, Text, figure, steps
from analytics.reports.breach_count import how_to_count
from fleet.terms import Goal

# Bands end at these shares of the weight, and where the chance of a breach passes these values.
_WEIGHTS_BELOW = (0.05, 0.25, 0.5, 0.75, 0.9, 0.99)
_CHANCES = (0.01, 0.1, 0.5, 0.9)
_TOGETHER = (
    "Just before the round, every unit is failed with chance 1 − e^{−x}. B(x) is the chance that "
    "more than m are: 1 − BINOM.DIST(m, N, 1 − e^{−x}, TRUE)."
)
_AVERAGE = "u(λ·t) of the time, where u(x) = 1 − (1 − e^{−x}) / x"
_MEASURES = {
    Goal.AVERAGE: f"a unit is failed G = {_AVERAGE}.",
    Goal.FOUND: "inspections find the share G = 1 − e^{−λ·t} failed.",
}
_WITH_COVERAGE = (
    f"the failures that inspections can find keep a unit failed {_AVERAGE}. With those that wait "
    "for the overhaul, it is failed G = 1 − (1 − u(λ·t))·(1 − u(λ·M·(1 − k) / k)) of the time."
)


def risk_steps(risk: Risk, belief: Belief, months: Step, count: Step | None = None) -> list[Block]:
    """At t `months`. Under `share`, a breach is more than `count` failed, by default the goal's."""
    if isinstance(risk, RateRisk):
        return _of_a_measure(risk, belief, months)
    assert isinstance(risk, ShareRisk)
    how = f"N × {risk.settings.target:g}, rounded down: the most allowed"
    return _of_a_count(
        risk, belief, months, count or ("m", how, risk.settings.allowed_failed(risk.units))
    )


def _of_a_count(risk: ShareRisk, belief: Belief, months: Step, count: Step) -> list[Block]:
    units, most, together = risk.units, int(count[2]), risk.settings.together
    given = steps(("N", "Units in the fleet", units), count, months)
    if most == units:
        return [given, Text("The records cannot rule out that every unit is failed.")]
    breaches = risk.more_than(most, math.log(months[2]))
    cuts = np.union1d(_cuts(belief), np.searchsorted(breaches, _CHANCES))
    cuts = cuts[(belief.below_edges[cuts] > 1e-4) & (belief.below_edges[cuts] < 1 - 1e-4)]
    rates = np.exp(grid.EDGES[cuts])
    at_ends = chance_of_breach(most, units, together, rates * months[2])
    risk_below = np.append(0, (belief.weights * breaches).cumsum())
    counting = _TOGETHER if together else how_to_count(units, most, SUMMED_UP_TO_UNITS)
    return [
        given,
        Text(Maths(f"A rate λ makes the exposure x = λ·t. {counting}")),
        _bands("B", rates, at_ends, belief.below_edges[cuts], [*risk_below[cuts], risk_below[-1]]),
        Text(
            "Each line adds up the belief’s rows in one band of λ. Its chance of a breach is the "
            "mean of B over those rows, by their weights, so it lies between B at the band’s two "
            "ends. Names in capitals are spreadsheet functions.",
            "small",
        ),
    ]


def _of_a_measure(risk: RateRisk, belief: Belief, months: Step) -> list[Block]:
    settings, wait = risk.settings, months[2]
    critical = brentq(lambda x: float(risk.measure(math.exp(x), wait)) - settings.target, -60, 60)
    ends = np.union1d(grid.EDGES[_cuts(belief)], [critical])
    below = np.interp(ends, grid.EDGES, belief.below_edges)
    safe = float(np.interp(critical, grid.EDGES, belief.below_edges))
    risk_below = np.maximum(np.append(below, 1) - safe, 0)
    measure = _WITH_COVERAGE if _has_coverage(settings) else _MEASURES[Goal(settings.goal)]
    how = f"The rate at which G is the target of {settings.target:g}, found by trial"
    return [
        Text(Maths(f"At a rate λ and an interval t, {measure}")),
        steps(months, *_coverage_steps(settings), ("λ_{F}", how, math.exp(critical))),
        _bands("G", np.exp(ends), risk.measure(np.exp(ends), wait), below, risk_below.tolist()),
        Text(
            Maths(
                "Each line adds up the belief’s rows in one band of λ. Any rate above λ_{F} "
                "breaches the goal, so the risk is the weight above it."
            ),
            "small",
        ),
    ]


def _has_coverage(settings: Settings) -> bool:
    return (settings.coverage or 1) < 1


def _coverage_steps(settings: Settings) -> list[Step]:
    if not _has_coverage(settings):
        return []
    return [
        (
            "k",
            "The coverage: the share of failures that an inspection finds",
            settings.coverage or 1,
        ),
        ("M", "Months between overhauls", settings.overhaul_months or 0),
    ]


def _cuts(belief: Belief) -> NDArray[np.intp]:
    return np.unique(np.searchsorted(belief.below_edges, _WEIGHTS_BELOW))


def _bands(
    symbol: str, ends: Floats, at_ends: Floats, weight_below: Floats, risk_below: Sequence[float]
) -> Grid:
    """`risk_below` has one more than the `ends`, for all of the last band, which has no end."""
    weights = np.diff(weight_below, prepend=0, append=1)
    risks = np.diff(risk_below, prepend=0)
    limits = [figure(float(end)) for end in ends]
    rows = [
        [low, high, at_end, f"{weight:.5f}", f"{part / weight if weight else 0:.5f}", f"{part:.5f}"]
        for low, high, at_end, weight, part in zip(
            ["0", *limits],
            [*limits, NOTHING],
            [*(f"{value:.7f}" for value in at_ends), NOTHING],
            np.maximum(weights, 0),
            np.maximum(risks, 0),
            strict=True,
        )
    ]
    rows.append(["Risk", "", "", "1", "", f"{risk_below[-1]:.5f}"])
    headings = ("λ from", "λ to", f"{symbol} at the end", "Weight", "Chance of a breach")
    return Grid(
        (*headings, "Weight × chance"), rows, (2, 2, 2, 1.4, 2.4, 2.2), "nnnnnn", ends_in_total=True
    )
