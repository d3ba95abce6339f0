"""What reading a file gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fleet.months import Month
from inspections.reading.headings import Kind
from inspections.reading.problems import Problem
from inspections.reading.table import Column, Flags, Ints

ID_LENGTH = 200
NAME_LENGTH = 200
NOTE_LENGTH = 500


@dataclass(frozen=True)
class Summary:
    """The rows that were accepted, as they stand in the file. None is “does not apply”."""

    kind: str
    inspected: int | None
    failed: int | None
    units: int | None
    first_month: Month | None
    last_month: Month | None
    skipped: int

    def as_json(self) -> dict[str, Any]:
        return {name: str(v) if isinstance(v, Month) else v for name, v in vars(self).items()}


@dataclass(frozen=True, kw_only=True, eq=False)
class File:
    """`notes` say what was passed over or assumed, and `skipped` why bad rows were left out."""

    kind: ClassVar[Kind]
    notes: tuple[str, ...] = ()
    skipped: tuple[Problem, ...] = ()

    def _summary(
        self, inspected: int | None, failed: int | None, units: int | None, *months: Month
    ) -> Summary:
        first, last = min(months, default=None), max(months, default=None)
        skipped = len({problem.line for problem in self.skipped})
        return Summary(self.kind.value, inspected, failed, units, first, last, skipped)


@dataclass(frozen=True)
class TallyRow:
    """One row of a monthly log. None is “not counted” for `failed`, and “not given” after it."""

    line: int
    month: Month
    inspected: int
    failed: int | None
    interval_months: int | None
    units: int | None
    extra: bool = False
    group: int | None = None
    note: str = ""


@dataclass(frozen=True, eq=False)
class TallyFile(File):
    """At least one row, in order of month."""

    kind = Kind.TALLIES
    rows: tuple[TallyRow, ...]

    @property
    def summary(self) -> Summary:
        return self._summary(
            sum(row.inspected for row in self.rows),
            sum(row.failed or 0 for row in self.rows),
            next((row.units for row in reversed(self.rows) if row.units), None),
            *(row.month for row in self.rows),
        )


@dataclass(frozen=True, slots=True)
class UnitRow:
    line: int
    id: str
    name: str = ""
    location: str = ""
    in_service: date | None = None
    out_of_service: date | None = None


@dataclass(frozen=True, eq=False)
class UnitFile(File):
    """At least one unit, each once, in the order of the round.

    It is kept by column, and `rows` gives it a unit at a time.
    """

    kind = Kind.UNITS
    lines: Ints
    ids: Column
    names: Column
    locations: Column
    in_service: NDArray[np.datetime64]
    out_of_service: NDArray[np.datetime64]

    @property
    def rows(self) -> list[UnitRow]:
        texts = (column.tolist() for column in (self.ids, self.names, self.locations))
        days = self.in_service.tolist(), self.out_of_service.tolist()
        return list(map(UnitRow, self.lines.tolist(), *texts, *days))

    @property
    def summary(self) -> Summary:
        return self._summary(None, None, len(self.lines))


@dataclass(frozen=True, eq=False)
class ResultFile(File):
    """At least one result, in the file's order, as columns of one length.

    `ids.values` has each unit once, and `ids.codes` gives each result's place among them.
    `intervals` holds the months for which the file gives the interval. `missed` holds the unit, day
    and note of each row that says a unit could not be inspected, which is no result.
    """

    kind = Kind.RESULTS
    lines: Ints
    ids: Column
    days: NDArray[np.datetime64]
    failed: Flags
    remarks: Column
    names: Column
    locations: Column
    intervals: Mapping[Month, int]
    missed: tuple[tuple[str, date, str], ...]

    @property
    def summary(self) -> Summary:
        months = (Month.containing(day.item()) for day in (self.days.min(), self.days.max()))
        return self._summary(len(self.lines), int(self.failed.sum()), len(self.ids.values), *months)


Records: TypeAlias = TallyFile | ResultFile | UnitFile
