"""Settle a whole column of dates: no row is read by a convention of its own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from fleet.months import Month
from inspections.reading.columns import Columns
from inspections.reading.dates import Reading, read_date
from inspections.reading.headings import Role
from inspections.reading.problems import CellError, Findings, Problem, quoted
from inspections.reading.table import Row

DATE_ORDERS = {"dmy": "day first", "mdy": "month first"}
# With fewer of its months filled than this, Jan-08, Jan-15, Jan-22 is more likely days than years.
LEAST_FILLED = 1 / 6


@dataclass(frozen=True)
class Dated:
    line: int
    text: str
    reading: Reading

    def month(self, order: str) -> Month | None:
        return self.reading.day_first if order == "dmy" else self.reading.month_first


@dataclass(frozen=True)
class MonthColumn:
    """The month of each line that has a certain one, and the question that holds up the rest."""

    by_line: dict[int, Month]
    question: Problem | None


def read_months(
    rows: Sequence[Row], columns: Columns, date_order: str | None, findings: Findings
) -> MonthColumn:
    heading = columns.heading(Role.MONTH)
    read = cache(read_date)
    cells = []
    for row in rows:
        text = columns.cell(row, Role.MONTH)
        try:
            cells.append(Dated(row.line, text, read(text, columns.cell(row, Role.YEAR))))
        except CellError as error:
            findings.refuse(row.line, heading, str(error))

    order, reason = (date_order, "as you chose") if date_order else _order_shown_by(cells)
    if order is None:
        doubtful = [cell for cell in cells if cell.month("dmy") != cell.month("mdy")]
        if doubtful:
            return MonthColumn({}, _question(doubtful[0], heading))
    elif any(cell.reading.has_order for cell in cells):
        findings.notes.append(f"Read the dates {DATE_ORDERS[order]}, {reason}.")

    order = order or "dmy"  # Either order gives the same months.
    months = {}
    for cell in cells:
        if month := cell.month(order):
            months[cell.line] = month
        else:
            message = (
                f"{quoted(cell.text)} is not a date when read {DATE_ORDERS[order]}, {reason}. "
                "All the dates must be in one order."
            )
            findings.refuse(cell.line, heading, message)

    settled = [cell for cell in cells if cell.line in months]
    _check_short_years(settled, months, heading, findings, order_given=date_order is not None)
    if serial := next((cell for cell in settled if cell.reading.serial), None):
        findings.notes.append(
            "Read numbers as spreadsheet dates counted from 1900: "
            f"{quoted(serial.text)} is in {months[serial.line].name}."
        )
    return MonthColumn(months, None)


def _order_shown_by(cells: Sequence[Dated]) -> tuple[str | None, str]:
    """The order that most of the telling dates are in, so that the odd ones get the blame."""
    proofs = {
        "dmy": [cell for cell in cells if cell.reading.month_first is None],
        "mdy": [cell for cell in cells if cell.reading.day_first is None],
    }
    order = max(proofs, key=lambda each: len(proofs[each]))
    if not proofs[order]:
        return None, ""
    proof = proofs[order][0]
    return order, f"like {quoted(proof.text)} on line {proof.line}"


def _question(cell: Dated, heading: str) -> Problem:
    meanings = " or ".join(
        f"{month.name} ({name})"
        for order, name in DATE_ORDERS.items()
        if (month := cell.month(order))
    )
    message = f"{quoted(cell.text)} could be in {meanings}, and no date in the file shows which."
    return Problem(cell.line, heading, message)


def _check_short_years(
    cells: Sequence[Dated],
    months: dict[int, Month],
    heading: str,
    findings: Findings,
    *,
    order_given: bool,
) -> None:
    """Two digits at the end are the year, unless the column makes better sense otherwise."""
    short = [cell for cell in cells if cell.reading.short_year]
    if not short:
        return
    as_read = _compactness(months[cell.line] for cell in short)
    year_first = [cell.reading.year_first for cell in short if cell.reading.year_first]
    could_be_year_first = (
        not order_given and len(year_first) == len(short) and _compactness(year_first) > as_read
    )
    could_be_days = (
        all(cell.reading.year_could_be_day for cell in short)
        and _compactness(months.values())[0] < LEAST_FILLED
    )
    first = short[0]
    if could_be_year_first or could_be_days:
        message = (
            f"Dates like {quoted(first.text)} may end in the day and not the year. "
            "Write the years with four digits."
        )
        findings.refuse(first.line, heading, message)
    else:
        findings.notes.append(
            f"Read two digits as the year: {quoted(first.text)} is in {months[first.line].name}."
        )


def _compactness(months: Iterable[Month]) -> tuple[float, int]:
    """The share of the months from first to last that have a row, then how many do."""
    distinct = set(months)
    return len(distinct) / (max(distinct) - min(distinct) + 1), len(distinct)
