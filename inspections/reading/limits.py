"""The largest file that is read."""

from inspections.reading.problems import FileError, refusal

MAX_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 500
MAX_CELLS = 50_000_000
HEADER_WITHIN_ROWS = 100


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(f"The file is larger than the limit of {MAX_BYTES // 1_000_000} MB.")


def check_shape(rows: int = 1, columns: int = 1, *, cells: int = 0, what: str = "The file") -> None:
    if rows > MAX_ROWS:
        raise _too_many(what, MAX_ROWS, "rows")
    if columns > MAX_COLUMNS:
        raise _too_many(what, MAX_COLUMNS, "columns")
    if max(cells, rows * columns) > MAX_CELLS:
        raise _too_many(what, MAX_CELLS, "cells")


def _too_many(what: str, limit: int, things: str) -> FileError:
    return refusal(
        f"{what} has more than the limit of {limit:,} {things}, counting empty ones. "
        "Split it, or delete what is not needed."
    )
