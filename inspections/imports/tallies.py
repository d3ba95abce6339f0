"""Taking in past months from a file: all of them or none, and none twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from django.db.models import Max

from fleet import selectors as fleet_selectors
from fleet.locking import changing
from fleet.models import Fleet, Round, User
from fleet.months import Month, in_force
from fleet.services import dated
from inspections import selectors
from inspections.models import Entry
from inspections.reading import FileError, Problem, TallyRow
from inspections.reading.fit import problems_for_fleet


@dataclass(frozen=True)
class ImportedMonth:
    """A month of the file. `interval_months` and `units` are set only where they change."""

    month: Month
    rows: tuple[TallyRow, ...]
    already_logged: bool
    interval_months: int | None
    units: int | None

    @property
    def inspected(self) -> int:
        return sum(row.inspected for row in self.rows)

    @property
    def failed(self) -> int | None:
        if any(row.failed is None and row.inspected for row in self.rows):
            return None
        return sum(row.failed or 0 for row in self.rows)

    @property
    def new_rows(self) -> list[TallyRow]:
        return [] if self.already_logged else [row for row in self.rows if row.inspected]

    @property
    def changes_anything(self) -> bool:
        return bool(self.new_rows or self.interval_months or self.units)


def preview(fleet: Fleet, rows: Sequence[TallyRow]) -> list[ImportedMonth]:
    """What importing the rows would do, or a `FileError` that lists all that stands in the way."""
    logged = {done.month: done for done in fleet_selectors.recorded_rounds(fleet)}
    named = selectors.counted_entries(fleet).exclude(group=None).aggregate(last=Max("month"))
    intervals = _Column("interval", fleet_selectors.intervals(fleet), named["last"])
    sizes = _Column("units", fleet_selectors.sizes(fleet), None)

    months, problems = [], []
    for month, grouped in groupby(rows, key=lambda row: row.month):
        month_rows = tuple(grouped)
        if not fleet.start_month <= month <= fleet.current_month:
            early = f"before the fleet began, in {fleet.start_month.name}"
            when = early if month < fleet.start_month else "in the future"
            problems += [
                Problem(row.line, "month", f"{month.name} is {when}.") for row in month_rows
            ]
            continue
        imported = ImportedMonth(
            month,
            month_rows,
            already_logged=month in logged,
            interval_months=intervals.change(month_rows, [r.interval_months for r in month_rows]),
            units=sizes.change(month_rows, [row.units for row in month_rows]),
        )
        months.append(imported)
        if month in logged:
            problems += _disagreement(imported, logged[month])
    problems += intervals.problems + sizes.problems
    problems += problems_for_fleet(
        [r for m in months for r in m.rows], sizes.values, intervals.values
    )
    problems += [
        Problem(None, "units", f"{done.inspected:,} are logged for {month.name}: too many.")
        for month, done in logged.items()
        if done.inspected > in_force(sizes.values, month)
    ]
    if problems:
        raise FileError(sorted(problems, key=lambda problem: problem.line or 0))
    return months


def commit(fleet: Fleet, by: User, file_name: str, rows: Sequence[TallyRow]) -> list[ImportedMonth]:
    with changing(fleet) as locked:
        months = preview(locked, rows)
        if not any(month.changes_anything for month in months):
            return months
        source = locked.imports.create(file_name=file_name[:255], created_by=by)
        reason = f"From the file {source.file_name}."
        for month in months:
            if month.interval_months:
                dated.set_interval(locked, by, month.interval_months, month.month, reason)
            if month.units:
                dated.set_size(locked, by, month.units, month.month, reason)
        Entry.objects.bulk_create(
            Entry(
                fleet=locked,
                month=row.month,
                inspected=row.inspected,
                failed=row.failed,
                source=source,
                created_by=by,
            )
            for month in months
            for row in month.new_rows
        )
    return months


class _Column:
    """Follows a dated value down the file. A file may add to its history, but not rewrite it."""

    def __init__(self, name: str, values: dict[Month, int], fixed_through: Month | None) -> None:
        self.name, self.values = name, values
        self.problems: list[Problem] = []
        changed = sorted(values)[1:]
        self._fixed_through = max([*changed, *filter(None, [fixed_through])], default=None)

    def change(self, rows: Sequence[TallyRow], cells: list[int | None]) -> int | None:
        month, value = rows[0].month, next(filter(None, cells), None)
        standing = in_force(self.values, month)
        if value is None or value == standing:
            return None
        if self._fixed_through is not None and month <= self._fixed_through:
            message = (
                f"The file says {value:,} for {month.name}, but the fleet’s own history says "
                f"{standing:,}, and is settled up to {self._fixed_through.name}."
            )
            self.problems.append(Problem(rows[0].line, self.name, message))
            return None
        self.values[month] = value
        return value


def _disagreement(imported: ImportedMonth, logged: Round) -> list[Problem]:
    if (imported.inspected, imported.failed) == (logged.inspected, logged.failed):
        return []
    failed = "failures not counted" if logged.failed is None else f"{logged.failed:,} failed"
    message = (
        f"{logged.month.name} is already logged with other figures ({logged.inspected:,} "
        f"inspected, {failed}). Correct that record, or take the month out of the file."
    )
    return [Problem(imported.rows[0].line, "month", message)]
