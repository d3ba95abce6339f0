"""Find a table's header, below whatever titles come first."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

from inspections.reading.table import Row, Table

# How many of the headings sought a row has.
Score: TypeAlias = Callable[[Sequence[str]], int]
FIGURE = re.compile(r"[-+]?\d[-\d/.,:T ]*")


def find_header(table: Table, score: Score) -> Row:
    ranks = _ranks(table, score)
    return table.head[ranks.index(max(ranks))]


def rank_table(table: Table, score: Score) -> tuple[int, ...]:
    """How good its best header is, to compare sheets, or ways of splitting a text."""
    return max(_ranks(table, score), default=())


def has_figures(cells: Sequence[str]) -> bool:
    return any(map(FIGURE.fullmatch, cells))


def _ranks(table: Table, score: Score) -> list[tuple[int, ...]]:
    """Known headings count most. Failing those, a header is words, and as wide as the rows."""
    widths = Counter(len(row.cells) for row in table.head)
    ranks: list[tuple[int, ...]] = []
    for row in table.head:
        known, filled = score(row.cells), sum(map(bool, row.cells))
        if known:
            ranks.append((known, filled > 1))
        else:
            alike = widths[len(row.cells)] if filled > 1 else 0
            ranks.append((0, not has_figures(row.cells), alike, filled))
    return ranks
