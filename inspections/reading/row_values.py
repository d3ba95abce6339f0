"""The counts and settings on one row of a monthly log, checked against each other."""

import re
from dataclasses import dataclass

from fleet import limits
from inspections.reading.columns import Columns
from inspections.reading.counts import read_whole_number
from inspections.reading.headings import Role
from inspections.reading.marks import Marks
from inspections.reading.problems import CellError, Findings
from inspections.reading.table import Row

RANGES = {
    Role.INSPECTED: limits.COUNT,
    Role.FAILED: limits.COUNT,
    Role.PASSED: limits.COUNT,
    Role.INTERVAL: limits.INTERVAL_MONTHS,
    Role.UNITS: limits.UNITS,
}
MONTHS_SUFFIX = re.compile(r"(?<=\d) ?(months?|mos?|mths?)\.?$", re.IGNORECASE)
# People write these both for "none" and for "unknown", which are far apart as evidence.
NONE_OR_UNKNOWN = {"-", "–", "—", "n/a", "na", "none", "null", "?"}


@dataclass(frozen=True, slots=True)
class RowValues:
    inspected: int
    failed: int | None
    interval_months: int | None
    units: int | None
    counts_blank: bool


def read_values(row: Row, columns: Columns, marks: Marks, findings: Findings) -> RowValues | None:
    """The row's values, or None once its problems are in `findings`."""
    numbers: dict[Role, int] = {}
    sound = True
    for role in RANGES:
        if text := columns.cell(row, role):
            try:
                numbers[role] = _read_number(text, role, marks)
            except CellError as error:
                findings.refuse(row.line, columns.heading(role), str(error))
                sound = False
    if not sound:
        return None

    settings = numbers.pop(Role.INTERVAL, None), numbers.pop(Role.UNITS, None)
    if not numbers:
        return RowValues(0, 0, *settings, counts_blank=True)
    if conflict := _conflict(numbers, columns):
        role, message = conflict
        findings.refuse(row.line, columns.heading(role), message)
        return None

    inspected = numbers.get(Role.INSPECTED, sum(numbers.values()))
    # Beside a blank `failed`, `passed` is likely a formula that took the blank for zero.
    failed = numbers.get(Role.FAILED)
    if Role.FAILED not in columns and Role.PASSED in numbers:
        failed = inspected - numbers[Role.PASSED]
    return RowValues(inspected, failed, *settings, counts_blank=False)


def _read_number(text: str, role: Role, marks: Marks) -> int:
    if role is Role.INTERVAL:
        text = MONTHS_SUFFIX.sub("", text)
    try:
        return read_whole_number(text, RANGES[role], marks.thousands, marks.decimal)
    except CellError as error:
        if role is Role.FAILED and text.casefold() in NONE_OR_UNKNOWN:
            hint = "Write 0 if none failed, or leave it blank if failures were not counted."
            raise CellError(f"{error} {hint}") from None
        raise


def _conflict(counts: dict[Role, int], columns: Columns) -> tuple[Role, str] | None:
    """The column to blame and why, if no inspection could give these counts."""
    outcomes = (Role.FAILED, Role.PASSED)
    if Role.INSPECTED not in columns:
        for role in outcomes:
            if role not in counts:
                return role, "Cannot be blank: with no “inspected” column, both counts are needed."
        problem = limits.COUNT.problem(sum(counts.values()))
        return (Role.PASSED, problem) if problem else None

    if Role.INSPECTED not in counts:
        return Role.INSPECTED, "The number inspected is blank, but the row has a result."
    inspected = counts[Role.INSPECTED]
    for role in outcomes:
        if counts.get(role, 0) > inspected:
            return role, f"{counts[role]:,} {role} is more than the {inspected:,} inspected."
    failed, passed = counts.get(Role.FAILED), counts.get(Role.PASSED)
    if failed is not None and passed is not None and failed + passed != inspected:
        return Role.PASSED, (
            f"{passed:,} passed and {failed:,} failed do not add up to the {inspected:,} inspected."
        )
    if failed is None and passed is not None and Role.FAILED in columns and passed < inspected:
        return Role.FAILED, f"It is blank, but only {passed:,} of {inspected:,} passed. Fill it in."
    return None
