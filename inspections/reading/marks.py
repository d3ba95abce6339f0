"""Decide from a whole file whether `1.000` and `1,000` are one or a thousand."""

from collections.abc import Sequence
from dataclasses import dataclass

from inspections.reading.columns import Columns
from inspections.reading.counts import TWO_FACED, proven_decimal_mark
from inspections.reading.headings import Role
from inspections.reading.problems import Findings, quoted
from inspections.reading.table import Row

NUMERIC = (Role.INSPECTED, Role.FAILED, Role.PASSED, Role.INTERVAL, Role.UNITS)
PARTS_OF = {Role.INSPECTED: (Role.FAILED, Role.PASSED), Role.UNITS: (Role.INSPECTED,)}
# Spreadsheets separate with semicolons where the comma is the decimal mark.
USUAL_THOUSANDS_MARK = {",": ",", "\t": ",", "|": ",", ";": "."}


@dataclass(frozen=True)
class Marks:
    """A mark that is in neither set is in doubt, and numbers that depend on it are refused."""

    thousands: frozenset[str]
    decimal: frozenset[str]


@dataclass(frozen=True)
class TwoFaced:
    row: Row
    role: Role
    text: str

    @property
    def as_thousands(self) -> int:
        return int(self.text.replace(",", "").replace(".", ""))


def decide_marks(
    rows: Sequence[Row], columns: Columns, separator: str, findings: Findings
) -> Marks:
    plain: dict[Role, set[int]] = {role: set() for role in NUMERIC}
    doubtful: dict[str, list[TwoFaced]] = {}
    proven = set()
    for role in NUMERIC:
        for row in rows if role in columns else ():
            text = columns.cell(row, role)
            if (value := _plain(text)) is not None:
                plain[role].add(value)
            elif match := TWO_FACED.fullmatch(text):
                doubtful.setdefault(match[1], []).append(TwoFaced(row, role, text))
            elif mark := proven_decimal_mark(text):
                proven.add(mark)

    thousands, decimal = set(), set()
    for mark, cells in doubtful.items():
        too_small = _too_small_as_decimals(cells, columns)
        fits_thousands = too_small or _like_their_neighbours(cells, plain)
        # A file that gave its counts three decimals would have no plain ones.
        usual = mark == USUAL_THOUSANDS_MARK.get(separator) and (
            separator == "," or any(plain.values())
        )
        if mark in proven:
            if len(proven) == 1 and not fits_thousands and not usual:
                decimal.add(mark)
                findings.notes.append(_note(cells[0], cells[0].as_thousands // 1000))
        elif proven or fits_thousands or usual:
            thousands.add(mark)
            findings.notes.append(_note(cells[0], cells[0].as_thousands))
    return Marks(frozenset(thousands), frozenset(decimal))


def _too_small_as_decimals(cells: Sequence[TwoFaced], columns: Columns) -> bool:
    """58 cannot fail out of 1.000 unless that is a thousand. One such row could be a slip."""
    too_small = sum(
        any(
            (_plain(columns.cell(cell.row, part)) or 0) > cell.as_thousands / 1000
            for part in PARTS_OF.get(cell.role, ())
        )
        for cell in cells
    )
    return too_small >= len(cells) / 2


def _like_their_neighbours(cells: Sequence[TwoFaced], plain: dict[Role, set[int]]) -> bool:
    """1.020 in a column with 980 is a thousand and twenty. 33.333 beside 50 is anyone's guess."""
    largest = {role: max(values, default=0) for role, values in plain.items()}
    return any(
        largest[cell.role] < 1000 <= cell.as_thousands <= 3 * largest[cell.role] for cell in cells
    )


def _plain(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 20 else None


def _note(cell: TwoFaced, value: int) -> str:
    return f"Read {quoted(cell.text)} on line {cell.row.line} as {value}, and the rest likewise."
