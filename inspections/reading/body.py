"""Tell the rows of data from the titles, totals and footnotes around them."""

import re
from collections.abc import Sequence

import numpy as np

from inspections.reading.columns import Columns
from inspections.reading.dates import starts_like_a_date
from inspections.reading.headings import Role, is_plain_unit
from inspections.reading.limits import MAX_COLUMNS
from inspections.reading.problems import Findings, quoted
from inspections.reading.table import Row, Table
from inspections.reading.totals import is_summary_label

COUNTS = (Role.INSPECTED, Role.FAILED, Role.PASSED)
SPLIT_NUMBER = re.compile(r"(?:^|,)[1-9]\d{0,2},\d{3}(?:,|$)")
NUMBER_BETWEEN_SEPARATORS = re.compile(r"[,;\t|] ?\d+[,;\t|]")


def data_rows(table: Table, columns: Columns, findings: Findings) -> list[Row]:
    """The rows that must be read as data. Every other row gets a note or a problem."""
    start = table.head.index(columns.header)
    _check_titles(table.head[:start], columns, findings)

    rows = list(table.rows(np.arange(start + 1, len(table))))
    if rows and _is_units_row(rows[0], columns):
        findings.note_lines("Passed over the units of measure on {}.", [rows.pop(0).line])
    footnotes = []
    while rows and _is_footnote(rows[-1]):
        footnotes.append(rows.pop().line)

    data = []
    passed_over: dict[str, list[int]] = {}
    for row in rows:
        if kind := _kind_of_other_row(row, columns):
            passed_over.setdefault(kind, []).append(row.line)
        elif problem := _width_problem(row, columns.header, table.separator):
            findings.refuse(row.line, None, problem)
        else:
            data.append(row)
    for kind, lines in {**passed_over, "the text below the table": footnotes[::-1]}.items():
        findings.note_lines(f"Passed over {kind} on {{}}.", lines)

    last_used = max(columns.positions.values())
    short = [row.line for row in data if len(row.cells) <= last_used]
    findings.note_lines("Took the cells missing from the end of {} as blank.", short)
    _note_ignored_columns(data, columns, findings)
    return data


def _check_titles(rows: Sequence[Row], columns: Columns, findings: Findings) -> None:
    # Sorting a whole sheet can leave its header below the data.
    for row in rows:
        has_count = any(columns.cell(row, role)[:1].isdecimal() for role in COUNTS)
        if has_count and starts_like_a_date(columns.cell(row, Role.MONTH)):
            message = (
                f"This looks like data, but the header is below it, on line {columns.header.line}. "
                "Move the header to the top."
            )
            findings.refuse(row.line, None, message)
    findings.note_lines("Passed over the title on {}.", [row.line for row in rows])


def _is_units_row(row: Row, columns: Columns) -> bool:
    return all(is_plain_unit(columns.cell(row, role)) for role in columns.positions)


def _is_footnote(row: Row) -> bool:
    texts = [cell for cell in row.cells if cell]
    if len(texts) > 1 or NUMBER_BETWEEN_SEPARATORS.search(texts[0]):
        return False
    return not starts_like_a_date(texts[0])


def _kind_of_other_row(row: Row, columns: Columns) -> str | None:
    month = columns.cell(row, Role.MONTH)
    if month.casefold() == columns.heading(Role.MONTH).casefold():
        # A second header in another order would put its rows' numbers in the wrong columns.
        same = all(
            columns.cell(row, role).casefold() == columns.heading(role).casefold()
            for role in columns.positions
        )
        return "the repeated header" if same else None
    if month:
        return "the total or summary" if is_summary_label(month) else None
    if any(map(is_summary_label, [*columns.other_cells(row), *row.cells[:1]])):
        return "the total or summary"
    if not any(columns.cell(row, role) for role in columns.positions):
        return "the text with no month or counts"
    return None


def _width_problem(row: Row, header: Row, separator: str) -> str | None:
    """An unquoted `1,000` pushes the cells after it into the wrong columns."""
    width = len(header.cells)
    if len(row.cells) <= width:
        return None
    if any(row.cells[width:]) or (separator == "," and SPLIT_NUMBER.search(",".join(row.cells))):
        return (
            f"The row has {len(row.cells)} cells but the header has {width}. Give every column a "
            "heading, and put quotation marks around any number or text with a separator in it."
        )
    return None


def _note_ignored_columns(rows: Sequence[Row], columns: Columns, findings: Findings) -> None:
    names = [
        quoted(heading) if heading else f"number {position + 1} (no heading)"
        for position, heading in enumerate(columns.header.cells[:MAX_COLUMNS])
        if position not in columns.positions.values()
        and (heading or any(row.cell(position) for row in rows))
    ]
    if names:
        findings.notes.append(f"Ignored the column{'s' if names[1:] else ''} {', '.join(names)}.")
