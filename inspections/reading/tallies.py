"""Read a monthly log: `month,inspected,failed[,interval][,units]`."""

from collections.abc import Sequence
from operator import attrgetter

from fleet.limits import InputError
from fleet.months import Month
from inspections.reading.body import data_rows
from inspections.reading.calendars import DATE_ORDERS, read_months
from inspections.reading.columns import Columns, find_columns, header_score
from inspections.reading.files import open_tables
from inspections.reading.header import rank_table
from inspections.reading.headings import Role
from inspections.reading.marks import decide_marks
from inspections.reading.problems import DateOrderNeeded, Findings, refusal
from inspections.reading.records import TallyFile, TallyRow
from inspections.reading.row_values import RowValues, read_values
from inspections.reading.table import Row
from inspections.reading.totals import adds_up, is_total_label, without_monthly_totals


def read_tallies(data: bytes, *, date_order: str | None = None) -> TallyFile:
    """Read a CSV file of monthly counts, or raise a `FileError` that lists all that is wrong.

    `date_order`, "dmy" or "mdy", says how to read dates like 01/02/2024. It is needed only when
    the file does not show the order, and then `DateOrderNeeded` is raised without it.
    """
    if date_order is not None and date_order not in DATE_ORDERS:
        raise InputError("date_order", "Must be dmy (day first) or mdy (month first).")
    findings = Findings()
    _, tables = open_tables(data, (), None, lambda each: rank_table(each, header_score), findings)
    table = max(tables, key=lambda each: rank_table(each, header_score))
    columns = find_columns(table.head, findings)
    rows = data_rows(table, columns, findings)

    marks = decide_marks(rows, columns, table.separator, findings)
    values = {
        row.line: each for row in rows if (each := read_values(row, columns, marks, findings))
    }
    rows = _without_unlabelled_total(rows, values, columns, findings)
    months = read_months(rows, columns, date_order, findings)
    tallies = [
        TallyRow(line, month, each.inspected, each.failed, each.interval_months, each.units)
        for line, month in months.by_line.items()
        if (each := values.get(line))
    ]
    # A month with a refused row cannot add up, and saying so would only mislead.
    if not findings.problems:
        labelled = {row.line for row in rows if any(map(is_total_label, columns.other_cells(row)))}
        tallies = without_monthly_totals(tallies, labelled, findings)
    _check_settings_agree(tallies, columns, findings)

    findings.raise_problems()
    if months.question:
        raise DateOrderNeeded([months.question])
    if not tallies:
        raise refusal("There are no months below the header.", columns.header.line)
    _note_assumptions(tallies, values, columns, findings)
    return TallyFile(tuple(sorted(tallies, key=attrgetter("month"))), tuple(findings.notes))


def _without_unlabelled_total(
    rows: list[Row], values: dict[int, RowValues], columns: Columns, findings: Findings
) -> list[Row]:
    """A last row with no month is a total only if it is exactly the sum of several above it."""
    if len(rows) < 3 or len(values) < len(rows) or columns.cell(rows[-1], Role.MONTH):
        return rows
    *parts, last = values.values()
    if not adds_up(last, parts):
        return rows
    findings.note_lines("Passed over the total on {}.", [rows[-1].line])
    return rows[:-1]


def _check_settings_agree(rows: Sequence[TallyRow], columns: Columns, findings: Findings) -> None:
    for role, name in ((Role.INTERVAL, "interval_months"), (Role.UNITS, "units")):
        first: dict[Month, tuple[int, int]] = {}
        for row in rows:
            if (value := getattr(row, name)) is None:
                continue
            line, earlier = first.setdefault(row.month, (row.line, value))
            if value != earlier:
                message = (
                    f"{row.month.name} has {value:,} here but {earlier:,} on line {line}. "
                    "Rows of one month must agree."
                )
                findings.refuse(row.line, columns.heading(role), message)


def _note_assumptions(
    rows: Sequence[TallyRow], values: dict[int, RowValues], columns: Columns, findings: Findings
) -> None:
    if Role.FAILED not in columns:
        findings.notes.append("Took the number failed as inspected minus passed.")
    if Role.INSPECTED not in columns:
        findings.notes.append("Took the number inspected as passed plus failed.")
    blank = [row.line for row in rows if values[row.line].counts_blank]
    findings.note_lines("Took the blank counts on {} as no inspections.", blank)
    uncounted = [row.line for row in rows if row.failed is None]
    findings.note_lines("Took the blank failures on {} as not counted, not as zero.", uncounted)

    first: dict[tuple[Month, int, int | None], int] = {}
    repeats = [
        row.line
        for row in rows
        if first.setdefault((row.month, row.inspected, row.failed), row.line) != row.line
    ]
    findings.note_lines("Kept {}, with the same month and counts as an earlier row.", repeats)
