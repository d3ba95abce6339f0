"""Which row a blank date or year is to be taken from, where it is written once for a block.

Each function gives every row's source: its block's first row, or else the row itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from inspections.reading.dates import Reading, bare_month, read_date
from inspections.reading.options import DATE_ORDERS
from inspections.reading.problems import SHEET_STRIDE, CellError
from inspections.reading.table import JOINT, Column, Flags, Ints

FEWEST_BLANKS = 2


def merged_sources(lines: Ints, blank: Flags, merged: Sequence[tuple[int, int]]) -> Ints:
    sources = np.arange(len(lines))
    for top, bottom in merged:
        first, end = np.searchsorted(lines, [top, bottom + 1]).tolist()
        if first < end and lines[first] == top and not blank[first]:
            sources[first:end] = first
    return np.where(blank, sources, np.arange(len(lines)))


def sources_above(blank: Flags, breaks: Flags) -> Ints:
    """The nearest filled row above. No block goes on into a row that is one of the `breaks`."""
    rows = np.arange(len(blank))
    heads = np.maximum.accumulate(np.where(~blank | breaks, rows, 0))
    return np.where(blank[heads], rows, heads)


def is_the_norm(sources: Ints, blank: Flags) -> bool:
    """Whether blanks are how the column is kept, and not slips in one that is filled."""
    sizes = np.bincount(sources, minlength=len(blank))[~blank]
    below = int((sizes - 1).sum())
    return below >= max(len(sizes), FEWEST_BLANKS) and 2 * int((sizes > 1).sum()) >= len(sizes)


def are_in_order(dates: Column, years: Column, lines: Ints, order: str | None, epoch: int) -> bool:
    """Whether each sheet's dates run one way. Those that cannot be read are refused later."""
    both = Column.joined([dates, years], JOINT)
    readings: dict[int, Reading] = {}
    for code, text in enumerate(both.values):
        with suppress(CellError):
            cell, year = text.split(JOINT)
            readings[code] = read_date(cell, year, epoch)
    readable = np.isin(both.codes, list(readings))
    same_sheet = np.diff(lines[readable] // SHEET_STRIDE) == 0
    for each in [order] if order else DATE_ORDERS:
        days = np.full(len(both.values), "NaT", "datetime64[D]")
        for code, reading in readings.items():
            days[code] = reading.day_first if each == "dmy" else reading.month_first
        # NaT, a date that is impossible in this order, fails both comparisons.
        steps, none = np.diff(days[both.codes[readable]])[same_sheet], np.timedelta64(0, "D")
        if readings and ((steps >= none).all() or (steps <= none).all()):
            return True
    return False


def year_sources(sources: Ints, years: Column, months: Column, *, merged: bool) -> Ints:
    """Leaves out the blocks whose months may run into another year, as a financial year's do."""
    blank, numbers = ~years.each(bool), months.each(bare_month, np.int64)
    is_usual, is_once = is_the_norm(sources, blank), np.diff(years.codes[~blank]).all()
    kept = np.arange(len(sources))
    for rows in _blocks(sources):
        run = [number for number in numbers[rows].tolist() if number]
        steps = {later - earlier for earlier, later in pairwise(run)}
        if merged:
            is_sure = run[:1] == [1] or min(steps, default=0) >= 0 or steps <= {0, -1}
        elif is_usual:
            is_sure = min(steps, default=0) >= 0 or steps <= {0, -1}
        else:
            is_sure = bool(is_once) and steps in ({1}, {-1})
        if run and is_sure:
            kept[rows] = rows[0]
    return kept


def without_totals(sources: Ints, labelled: Flags, counts: Column, *, merged: bool) -> Ints:
    """Counts with neither a date nor a label, such as a depot, may be the sum of other rows."""
    kept, has_counts = np.arange(len(sources)), counts.each(bool)
    numbers = counts.each(_digits, np.int64)
    for rows in _blocks(sources):
        bare = ~labelled[rows] & has_counts[rows]
        if merged and not labelled[rows].any():
            # Merging says that they are the month's, so only the figures can show a total.
            bare &= (2 * numbers[rows] == numbers[rows].sum()) & (len(rows) > 2)
        if not bare[0]:
            kept[rows[~bare]] = rows[0]
    return kept


def _blocks(sources: Ints) -> Iterator[Ints]:
    ends = np.zeros(len(sources), np.int64)
    np.maximum.at(ends, sources, np.arange(len(sources)))
    for first in np.flatnonzero(ends > np.arange(len(sources))).tolist():
        yield first + np.flatnonzero(sources[first : ends[first] + 1] == first)


def _digits(cell: str) -> int:
    return int("".join(filter(str.isdecimal, cell))[:12] or 0)
