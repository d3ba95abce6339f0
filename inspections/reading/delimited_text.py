"""Text to rows of cells that remember their line."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from inspections.reading.limits import MAX_COLUMNS, check_shape
from inspections.reading.problems import refusal
from inspections.reading.table import BATCH_ROWS, Batch, Table

SEPARATORS = ",;\t|"
SEPARATOR_LINE = re.compile(rb'"?sep=([^\w\n"\x80-\xff])"?[,;\t ]*\n', re.IGNORECASE)
UNCLOSED_QUOTE = 'A quotation mark (") on this line is not closed, so it hides the rows after it.'
SAMPLE_BYTES = 200_000
SAMPLE_LINES = 300


def split_text(text: bytes, rank: Callable[[Table], tuple[int, ...]]) -> Table:
    """Split on the separator that the file declares, else on the one that `rank` puts highest.

    Counting separators would not do: titles and numbers are full of commas too.
    """
    check_shape(rows=text.count(b"\n") + (not text.endswith(b"\n")))
    if re.fullmatch(rb'[\s,;|"]*+', text):
        return Table([])
    if declared := SEPARATOR_LINE.match(text):
        separator = declared[1].decode()
        text = text[declared.end() - 1 :]  # Its line end stays, to keep the line numbers.
    else:
        sample = text[:SAMPLE_BYTES].decode(errors="ignore").lstrip()
        separator = max(SEPARATORS, key=lambda each: rank(_trial(sample, each)))
    check_shape(cells=text.count(separator.encode()))
    return Table(_batches(text, separator), separator=separator)


def _trial(sample: str, separator: str) -> Table:
    # A wrong separator may make nonsense of the quoting, which says nothing about the file.
    reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    try:
        rows = [cells[:MAX_COLUMNS] for cells in islice(reader, SAMPLE_LINES)]
        return Table([(range(len(rows)), rows)])
    except csv.Error:
        return Table([])


def _batches(text: bytes, separator: str) -> Iterator[Batch]:
    source = io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline="\n")
    # The added empty line comes back as a row of its own unless a quotation is still open.
    reader = csv.reader(chain(source, ["\n"]), delimiter=separator, skipinitialspace=True)
    batch: Batch = ([], [])
    while True:
        first = reader.line_num + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, BATCH_ROWS))
        except csv.Error:
            message = 'A cell is far too long. Look for a quotation mark (") that is not closed.'
            raise refusal(message, _starts(rows, first, separator)[-1]) from None
        if not rows:
            break
        if reader.line_num + 1 == first + len(rows):
            batch = range(first, first + len(rows)), rows
        else:
            batch = _starts(rows, first, separator)[:-1], rows
        yield batch
    if batch[1][-1]:
        raise refusal(UNCLOSED_QUOTE, batch[0][-1])


def _starts(rows: list[list[str]], line: int, separator: str) -> list[int]:
    """The line on which each row starts, and then the next, when some cells have several."""
    starts = [line]
    for cells in rows:
        breaks = "".join(cells).count("\n")
        if breaks and any(_hides_rows(cell, len(cells), separator) for cell in cells):
            raise refusal(UNCLOSED_QUOTE, starts[-1])
        starts.append(starts[-1] + breaks + 1)
    return starts


def _hides_rows(cell: str, width: int, separator: str) -> bool:
    """Whether a cell of several lines is really rows caught between two stray quotation marks."""
    pieces = cell.split(separator) if "\n" in cell else []
    return len(pieces) >= max(width, 3) and any(
        re.fullmatch(r"\d[-\d/.:T ]*", piece.rpartition("\n")[2]) for piece in pieces
    )
