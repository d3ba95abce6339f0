"""Keeps a roster's monthly summaries, and each unit's standing, in step with the results.

Whatever changes a unit takes its old counts out and puts its new ones in, so the cost goes by
the units changed, and not by the size of the fleet. Writes need the fleet's row locked.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from fleet.errors import ConflictError
from fleet.models import Fleet, Unit
from fleet.months import Month
from fleet.summaries import Standing, Summary, Track, without_zeros
from inspections.models import MonthSummary, Result
from inspections.rosters import rows

# The ids of the imports that count, and None for what came from no import.
Sources = Set[int | None]


@dataclass(slots=True)
class Record:
    """All that is stored about a unit, whichever imports are live."""

    source: int | None
    in_service: date | None
    out_of_service: date | None
    standing: Standing
    results: list[tuple[date, bool, int | None]] = field(default_factory=list)

    def count(self, summary: Summary, sources: Sources, times: int = 1) -> Standing | None:
        """Add it to a summary as these sources show it. None if they do not show it at all."""
        if self.source not in sources:
            return None
        results = [(day, failed) for day, failed, source in self.results if source in sources]
        return summary.add(Track(self.in_service, self.out_of_service, results), times)


def start_of(fleet: Fleet) -> Month:
    if fleet.roster_from is None:
        raise ConflictError("This fleet keeps monthly counts. Move it to a roster first.")
    return fleet.roster_from


def live_sources(fleet: Fleet) -> Sources:
    return {None, *fleet.imports.filter(live=True).values_list("pk", flat=True)}


def read(unit_ids: Sequence[int]) -> dict[int, Record]:
    records = {}
    for ids in rows.batches(unit_ids):
        units = Unit.objects.filter(pk__in=ids).order_by()
        for pk, source, entered, left, *standing in units.values_list(
            "pk", "source", "in_service", "out_of_service", *Standing._fields
        ):
            records[pk] = Record(source, entered, left, Standing(*standing))
        results = Result.objects.filter(unit__in=ids, voided=False).order_by()
        for pk, day, outcome, source in results.values_list("unit", "date", "outcome", "source"):
            if outcome != "skipped":
                records[pk].results.append((day, outcome == "failed", source))
    return records


@contextmanager
def recounting(fleet: Fleet, unit_ids: Sequence[int]) -> Iterator[list[int]]:
    """Wrap any change to live units or their results. Add the ids of new units to the list."""
    change, sources, added = Summary(start_of(fleet)), live_sources(fleet), list[int]()
    for record in read(unit_ids).values():
        record.count(change, sources, -1)
    yield added
    standings = {
        pk: (*standing, fleet.next_revision)
        for pk, record in read([*unit_ids, *added]).items()
        if (standing := record.count(change, sources))
    }
    rows.update(Unit, [*Standing._fields, "revision"], standings)
    apply(fleet, change)


def apply(fleet: Fleet, change: Summary) -> None:
    months: Mapping[Month, Mapping[str, int]] = change.months
    for some in rows.batches(list(months)):
        stored = {row.month: row for row in fleet.summaries.filter(month__in=some)}
        for month in some:
            row = stored.get(month) or MonthSummary(fleet=fleet, month=month, counts={})
            counts = Counter(row.counts)
            counts.update(months[month])
            row.counts = without_zeros(counts)
            row.save()
