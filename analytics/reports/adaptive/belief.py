"""How to rebuild the belief from the monthly figures, and the rates to check it by."""

from collections.abc import Mapping
from typing import Any

from analytics.procedure import Settings
from analytics.procedure.adaptive.learning import Learned
from analytics.reports.blocks import Block, Grid, Maths, Step, Text, steps

_TABLE = (
    "The belief is a table of weights that add up to 1. It has a row for each ln λ from {low} to "
    "{high:g} in steps of {step:g}, where λ is the failures for each unit-month. It has a column "
    "for each scatter c, which is how far one month’s findings may stray beyond chance: "
    "{scatters}, with starting shares of {shares}. A row’s weight is spread evenly over its step."
)
_START = "Make each weight proportional to its column’s share × λ·e^{−λ/λ_{0}}."
_DOUBT = (
    "The starting rate may be too hopeful, so give that curve the weight 1 − g, and spread g "
    "evenly over the rows from λ_{0} up to 1/T_{0}, split by the starting shares."
)
_CHANGE = (
    "The rate may have changed. Take the share p out of every weight, and add what was taken over "
    "c. Spread the share f of it evenly over all the rows. Blur the rest along ln λ with a normal "
    "curve of standard deviation σ, with each row’s curve scaled to add up to 1. Put it all back, "
    "split by the starting shares."
)
_FINDINGS = (
    "Then weigh the month’s D failures. With E the sum of 1 − e^{−λ·age} over its units and "
    "s = 1/c², multiply each weight by Γ(D + s) / Γ(s) · (s / (s + E))^{s} · (E / (s + E))^{D}, "
    "and scale the table back to 1. Work in logarithms, with GAMMALN."
)


def belief_steps(
    evidence: Learned, settings: Settings, constants: Mapping[str, Any]
) -> list[Block]:
    start = evidence.start
    doubted = start.rate is not None and start.rate < 1 / start.interval_months
    table = _TABLE.format(
        low=f"{constants['lowest_log_rate']:g}".replace("-", "−"),
        high=constants["highest_log_rate"],
        step=constants["log_rate_step"],
        scatters=_listed(constants["scatters"]),
        shares=_listed(constants["scatter_shares"]),
    )
    work = [("To start", f"{_START} {_DOUBT}" if doubted else _START)]
    rows: list[Step] = [
        ("T_{0}", "The fleet’s starting interval, in months", start.interval_months)
    ]
    how = "1 / T_{0}, since no starting rate was given"
    if start.rate:
        how = "The starting rate a month" + ", times the coverage" * bool(settings.coverage)
    rows.append(("λ_{0}", how, start.rate or 1 / start.interval_months))
    if doubted:
        rows.append(("g", "The doubt of the starting rate", constants["doubt_of_starting_rate"]))
    if evidence.inspected:
        work += [("Every month", _CHANGE), ("A month used", _FINDINGS)]
        before = evidence.first_month - evidence.months[0].month
        rows += [
            ("p", "The chance that the rate changes in any one month", constants["change_chance"]),
            ("σ", "The usual size of such a change, in ln λ", constants["change_deviation"]),
            ("f", "The share of changes that may be of any size", constants["change_anywhere"]),
            ("n_{0}", f"Months before {evidence.first_month.name}, none of them used", before),
        ]
    return [
        Text(table),
        Grid(("When", "What to do"), [(when, Maths(do)) for when, do in work], (1.5, 8.5), "ww"),
        steps(*rows, *rate_steps(evidence)),
    ]


def rate_steps(evidence: Learned) -> list[Step]:
    low, median, high = evidence.belief.rate
    return [
        ("λ_{5}", "The result: the rate with 5% of the weight below it", low),
        ("λ_{50}", "The rate with half of the weight below it", median),
        ("λ_{95}", "The rate with 95% of the weight below it", high),
    ]


def _listed(values: list[float]) -> str:
    return f"{', '.join(f'{value:g}' for value in values[:-1])} and {values[-1]:g}"
