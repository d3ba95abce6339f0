"""A roster as the engine takes it: a summary of each month, in place of a result for each unit."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from fleet import limits
from fleet.limits import InputError
from fleet.months import Month
from fleet.summaries import KINDS, Counts, Summary, Track

Id = TypeVar("Id", bound=Hashable)


@dataclass(frozen=True)
class Roster:
    """Named units, from `start_month` on. `summarize` makes one.

    `units`, if given, is the fleet's size in every month, in place of the number in service.
    """

    start_month: Month
    months: Mapping[Month, Counts]
    units: int | None = None

    def __post_init__(self) -> None:
        if self.units is not None:
            limits.UNITS.check("units", self.units)

    @property
    def last_month(self) -> Month | None:
        """The latest month with a result."""
        recorded = (m for m, counts in self.months.items() if any(kind in counts for kind in KINDS))
        return max(recorded, default=None)


def summarize(
    ids: Iterable[Id],
    dates: Iterable[date],
    failed: Iterable[bool],
    *,
    start_month: Month | None = None,
    units: int | None = None,
    in_service: Mapping[Id, date | None] | None = None,
    out_of_service: Mapping[Id, date | None] | None = None,
) -> Roster:
    """Turn three columns, with a row for each result in any order, into a `History`'s `roster`.

    It starts in the month of the first result, unless told. A unit is in service throughout,
    unless `in_service` or `out_of_service` gives it a date; those may name units with no result.

    >>> roster = summarize(["007", "7"], [date(2024, 3, 5), date(2024, 4, 2)], [False, True])
    >>> str(roster.start_month), str(roster.last_month)
    ('2024-03', '2024-04')
    """
    results: dict[Id, list[tuple[date, bool]]] = defaultdict(list)
    for unit, day, is_failed in zip(ids, dates, failed, strict=True):
        results[unit].append((day, bool(is_failed)))
    if results:
        first = Month.containing(min(min(found)[0] for found in results.values()))
        start_month = start_month or first
        if first < start_month:
            raise InputError("dates", f"{first} is before the roster began, in {start_month}.")
    elif start_month is None:
        raise InputError("start_month", "Needed, since there are no results.")

    summary, entered, left = Summary(start_month), in_service or {}, out_of_service or {}
    for unit in results.keys() | entered.keys() | left.keys():
        summary.add(Track(entered.get(unit), left.get(unit), results.get(unit, ())))
    return Roster(start_month, summary.months, units)
