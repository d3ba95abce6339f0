"""What reading a file gives."""

from dataclasses import dataclass

from fleet.months import Month


@dataclass(frozen=True)
class TallyRow:
    """One row of a monthly log. None is 'not counted' for `failed`, 'unchanged' after it."""

    line: int
    month: Month
    inspected: int
    failed: int | None
    interval_months: int | None
    units: int | None


@dataclass(frozen=True)
class TallyFile:
    """At least one row, in order of month, and sentences on what was passed over or assumed."""

    rows: tuple[TallyRow, ...]
    notes: tuple[str, ...]
