"""Made-up fleets whose units fail by a known law, followed one by one."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Any, Literal

import numpy as np

from analytics.procedure import History, Month, Procedure, Replay, Tally, replay, summarize

START = Month.of(2015, 1)

Result = tuple[int, date, bool]


def lived(
    seed: int,
    *,
    shape: float = 1.0,
    units: int = 1200,
    interval: int = 6,
    changes: dict[int, int] | Literal["follow"] | None = None,
    months: int = 72,
    found: float = 0.08,
    rate: Callable[[Any], Any] | None = None,
) -> History:
    """A history in which the share `found` fail within the first interval.

    `changes` gives the new interval by month, or is "follow" to take every recommendation.
    `rate` gives the factor on the hazard at each moment, in months from the start.
    """
    random = np.random.default_rng(seed)
    procedure = Procedure(units, interval, START, established=True)
    scale = interval / (-np.log1p(-found)) ** (1 / shape)
    seen = interval * ((np.arange(units) + 0.5) / units - 1)
    tallies, made, turn, advised = [], {}, 0, None
    for month in range(months):
        if new := advised if changes == "follow" else (changes or {}).get(month):
            procedure.change_interval(new)
            made[START + month] = new
        due = procedure.opening.due
        chosen, turn = (turn + np.arange(due)) % units, turn + due
        now = month + (np.arange(due) + 0.5) / due
        ages = np.linspace(0, now - seen[chosen], 25)
        factor = rate(seen[chosen] + (ages[1:] + ages[:-1]) / 2) if rate else 1
        hazard = (np.diff((ages / scale) ** shape, axis=0) * factor).sum(0)
        failed, seen[chosen] = int((random.exponential(size=due) < hazard).sum()), now
        tallies.append(Tally(START + month, due, failed))
        review = procedure.step(due, failed if changes == "follow" else None).review
        advised = review.recommended_months if review else None
    return History(
        units=units,
        interval_months=interval,
        start_month=START,
        established=True,
        tallies=tallies,
        interval_changes=made,
    )


def replayed(seed: int, **story: Any) -> Replay:
    return replay(lived(seed, **story))


def results(
    seed: int, *, shape: float = 1.0, units: int = 300, years: int = 4, found: float = 0.1
) -> list[Result]:
    """(unit, date, failed) for units seen again after anything from 3 to 9 months."""
    random, scale = np.random.default_rng(seed), 183 / (-np.log1p(-found)) ** (1 / shape)
    waits = random.integers(90, 275, (units, 4 * years))
    days = np.cumsum(waits, axis=1) - 90
    failed = random.exponential(size=waits.shape) < (waits / scale) ** shape
    return [
        (int(unit), START.first_day + timedelta(int(days[unit, look])), bool(failed[unit, look]))
        for unit, look in np.argwhere(days < 365 * years)
    ]


def replayed_roster(rows: Sequence[Result], interval: int = 6) -> Replay:
    ids, days, failed = zip(*rows, strict=True)
    roster, units = summarize(ids, days, failed), len(set(ids))
    return replay(
        History(
            units=units, interval_months=interval, start_month=roster.start_month, roster=roster
        )
    )
