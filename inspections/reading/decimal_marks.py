"""Decide from a whole file whether `1.000` and `1,000` are one or a thousand."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from inspections.reading.body import Body
from inspections.reading.counts import TWO_FACED, proven_decimal_mark
from inspections.reading.headings import Role
from inspections.reading.problems import line_name, quoted
from inspections.reading.table import Column, Ints

PARTS_OF = {Role.INSPECTED: (Role.FAILED, Role.PASSED), Role.UNITS: (Role.INSPECTED,)}
# Spreadsheets separate with semicolons where the comma is the decimal mark.
USUAL_THOUSANDS_MARK = {",": ",", "\t": ",", "|": ",", ";": ".", "": ","}

# For each column, a number in the rows whose cell is of some form, and −1 in the others.
Numbers = Mapping[Role, Ints]


@dataclass(frozen=True)
class Marks:
    """A mark that is in neither set is in doubt, and numbers that depend on it are refused."""

    thousands: frozenset[str]
    decimal: frozenset[str]


def decide_marks(body: Body, columns: Mapping[Role, Column]) -> Marks:
    cells = {cell for column in columns.values() for cell in column.values if not cell.isdecimal()}
    proven = set(filter(None, map(proven_decimal_mark, cells)))
    doubtful = {match[1] for match in map(TWO_FACED.fullmatch, cells) if match}
    plain = {role: column.each(_plain, np.int64) for role, column in columns.items()}
    separator = body.table.separator

    thousands, decimal = set(), set()
    for mark in sorted(doubtful):
        large = {role: _as_thousands(column, mark) for role, column in columns.items()}
        fits_thousands = _too_small_as_decimals(large, plain) or _like_neighbours(large, plain)
        # A file that gave its counts three decimals would have no plain ones.
        usual = mark == USUAL_THOUSANDS_MARK.get(separator) and (
            separator == "," or any((each >= 0).any() for each in plain.values())
        )
        if mark in proven:
            if len(proven) == 1 and not fits_thousands and not usual:
                decimal.add(mark)
                _note(body, columns, large, 1000)
        elif proven or fits_thousands or usual:
            thousands.add(mark)
            _note(body, columns, large, 1)
    return Marks(frozenset(thousands), frozenset(decimal))


def _too_small_as_decimals(large: Numbers, plain: Numbers) -> bool:
    """58 cannot fail out of 1.000 unless that is a thousand. One such row could be a slip."""
    too_small = 0
    for role, parts in PARTS_OF.items():
        exceeded = np.any([plain[part] > large[role] / 1000 for part in parts], axis=0)
        too_small += int((exceeded & (large[role] >= 0)).sum())
    return too_small >= sum(int((each >= 0).sum()) for each in large.values()) / 2


def _like_neighbours(large: Numbers, plain: Numbers) -> bool:
    """1.020 in a column with 980 is a thousand and twenty. 33.333 beside 50 is anyone's guess."""
    largest = {role: numbers.max(initial=0) for role, numbers in plain.items()}
    return any(
        largest[role] < 1000 and ((numbers >= 1000) & (numbers <= 3 * largest[role])).any()
        for role, numbers in large.items()
    )


def _plain(cell: str) -> int:
    return int(cell) if cell.isdecimal() and len(cell) < 18 else -1


def _as_thousands(column: Column, mark: str) -> Ints:
    def value(cell: str) -> int:
        return int(cell.replace(mark, "")) if mark in cell and TWO_FACED.fullmatch(cell) else -1

    return column.each(value, np.int64)


def _note(body: Body, columns: Mapping[Role, Column], large: Numbers, divisor: int) -> None:
    role = next(role for role, numbers in large.items() if (numbers >= 0).any())
    row = int(np.argmax(large[role] >= 0))
    body.findings.notes.append(
        f"Read {quoted(columns[role][row])} on {line_name(int(body.lines[row]))} "
        f"as {large[role][row] // divisor}, and the rest likewise."
    )
