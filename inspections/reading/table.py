"""Text to rows of cells that remember their line."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from inspections.reading.problems import refusal

MAX_ROWS = 50_000
MAX_COLUMNS = 200
HEADER_WITHIN_ROWS = 100

SEPARATORS = ",;\t|"
SEPARATOR_LINE = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
UNCLOSED_QUOTE = 'A quotation mark (") on this line is not closed, so it hides the rows after it.'


@dataclass(frozen=True, slots=True)
class Row:
    """A row that is not empty. `line` is where it starts, as a text editor counts."""

    line: int
    cells: tuple[str, ...]

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    separator: str


def split_table(text: str, header_score: Callable[[Sequence[str]], int]) -> Table:
    """Split on the separator that the file declares, else on the one that gives the best header.

    Counting separators would not do: titles and numbers are full of commas too.
    """
    if declared := SEPARATOR_LINE.match(text):
        separator = declared[1]
        text = text[declared.end() - 1 :]  # Its line end stays, to keep the line numbers.
    else:
        separator = max(SEPARATORS, key=lambda each: _best_score(text, each, header_score))

    rows: list[Row] = []
    for row in _rows(text, separator):
        if len(rows) == MAX_ROWS:
            raise refusal(f"The file has more than the limit of {MAX_ROWS:,} rows.")
        if any(row.cells[MAX_COLUMNS:]):
            raise refusal(f"The row has more than the limit of {MAX_COLUMNS} columns.", row.line)
        rows.append(row)
    if not rows:
        raise refusal("The file is empty.")
    return Table(tuple(rows), separator)


def _best_score(text: str, separator: str, header_score: Callable[[Sequence[str]], int]) -> int:
    best = 0
    # A wrong separator may make nonsense of the quoting, which says nothing about the file.
    with suppress(ValueError):
        for row in islice(_rows(text[:200_000], separator), HEADER_WITHIN_ROWS):
            best = max(best, header_score(row.cells[:MAX_COLUMNS]))
    return best


def _rows(text: str, separator: str) -> Iterator[Row]:
    # The added empty line comes back as a row of its own unless a quotation is still open.
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=True)
    line = start = 1
    cells: list[str] = []
    try:
        for cells in reader:
            start, line = line, reader.line_num + 1
            if line > start + 1 and any(_hides_rows(cell, len(cells), separator) for cell in cells):
                raise refusal(UNCLOSED_QUOTE, start)
            if cells and "".join(cells).strip():
                yield Row(start, tuple(map(str.strip, cells)))
    except csv.Error:
        message = 'A cell is far too long. Look for a quotation mark (") that is not closed.'
        raise refusal(message, line) from None
    if cells:
        raise refusal(UNCLOSED_QUOTE, start)


def _hides_rows(cell: str, width: int, separator: str) -> bool:
    """Whether a cell of several lines is really rows caught between two stray quotation marks."""
    pieces = cell.split(separator) if "\n" in cell else []
    return len(pieces) >= max(width, 3) and any(piece.strip().isdecimal() for piece in pieces)
