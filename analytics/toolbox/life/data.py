"""Life data: for each unit, the ages between which it failed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleet.limits import COUNT, InputError, Range

Floats = NDArray[np.float64]

MAX_ROWS = 50_000
# Wide enough for any unit of time, and narrow enough that no ratio of two times overflows.
SHORTEST, LONGEST = 1e-30, 1e30
_NUMBER = Range(-math.inf, math.inf)


class LifeRow(NamedTuple):
    """`units` that failed after `lower` and by `upper`.

    A `lower` of 0 had failed at the first look, no `upper` is a survivor, and equal bounds are
    an exact time.
    """

    lower: float
    upper: float | None
    units: int = 1


@dataclass(frozen=True, eq=False)
class LifeData:
    """Checked rows, sorted, with like rows added up. A survivor's `upper` is infinite."""

    lower: Floats
    upper: Floats
    count: Floats

    @classmethod
    def of(cls, rows: "Rows") -> "LifeData":
        if isinstance(rows, LifeData):
            return rows
        listed = list(islice(rows, MAX_ROWS + 1))
        if len(listed) > MAX_ROWS:
            raise InputError("rows", f"There are more than the limit of {MAX_ROWS:,} rows.")
        columns = _plain_columns(listed)
        lower, upper, count = columns = _checked_columns(listed) if columns is None else columns
        # A unit that was never looked at says nothing.
        told = np.flatnonzero((count > 0) & ((lower > 0) | (upper < math.inf)))
        if not len(told):
            raise InputError("rows", "There are no units to fit: give at least one row.")
        lower, upper, count = columns.take(told[np.lexsort((upper[told], lower[told]))], axis=1)
        differs = (lower[1:] != lower[:-1]) | (upper[1:] != upper[:-1])
        firsts = np.flatnonzero(np.concatenate([[True], differs]))
        return cls(np.abs(lower[firsts]), upper[firsts], np.add.reduceat(count, firsts))

    @property
    def units(self) -> int:
        return int(self.count.sum())

    @property
    def failed(self) -> int:
        return int(self.count[self.upper < math.inf].sum())

    @property
    def oldest(self) -> float:
        """The greatest age in the data."""
        return float(np.where(self.upper < math.inf, self.upper, self.lower).max())

    @property
    def rows(self) -> list[LifeRow]:
        columns = zip(self.lower.tolist(), self.upper.tolist(), self.count.tolist(), strict=True)
        return [LifeRow(low, high if high < math.inf else None, int(n)) for low, high, n in columns]


Rows = LifeData | Iterable[Sequence[float | None]]


def _plain_columns(rows: list[Any]) -> Floats | None:
    """Sound rows of built-in numbers, checked all at once. None leaves it to `checked_row`."""
    if not set(map(type, rows)) <= {tuple, list, LifeRow} or set(map(len, rows)) not in ({2}, {3}):
        return None
    lowers, uppers, *rest = zip(*rows, strict=True)
    counts = rest[0] if rest else (1,) * len(rows)
    ends = [math.inf if upper is None else upper for upper in uppers]
    if not {*map(type, lowers), *map(type, ends), *map(type, counts)} <= {int, float}:
        return None
    try:
        lower, upper, count = columns = np.array([lowers, ends, counts], float)
    except OverflowError:
        return None
    sound = ((lower == 0) | (lower >= SHORTEST)) & (lower <= LONGEST) & (lower <= upper)
    sound &= (upper >= SHORTEST) & ((upper <= LONGEST) | (upper == math.inf))
    sound &= (count >= 0) & (count <= COUNT.high) & (count == np.floor(count))
    return columns if sound.all() else None


def _checked_columns(rows: list[Any]) -> Floats:
    checked = []
    for number, row in enumerate(rows, start=1):
        try:
            checked.append(checked_row(row))
        except InputError as error:
            raise InputError("rows", f"Row {number}, {error}") from None
    return np.array(checked, float).reshape(-1, 3).T


def checked_row(row: Sequence[float | None]) -> tuple[float, float, float]:
    """A row's lower, upper and count. The `InputError` names which of the three is wrong."""
    if isinstance(row, str) or not hasattr(row, "__len__") or len(row) not in (2, 3):
        raise InputError("values", "Give lower, upper and count, or only lower and upper.")
    lower = check_time("lower", row[0], zero=True)
    upper = math.inf if row[1] is None or row[1] == math.inf else check_time("upper", row[1])
    count = row[2] if len(row) == 3 else 1
    if type(count) is not int or not 0 <= count <= COUNT.high:
        COUNT.check("count", count)
    if upper < lower:
        raise InputError(
            "upper", f"The bounds are in the wrong order: {upper:.15g} is before {lower:.15g}."
        )
    return lower, upper, count or 0


def check_time(field: str, value: float | None, *, zero: bool = False) -> float:
    """An age or a duration, in any unit."""
    # Asking whether a value is a `Real` takes longer than the fit does.
    if value is None or type(value) not in (int, float) or value != value:
        _NUMBER.check(field, value)
    assert value is not None
    if SHORTEST <= value <= LONGEST or (zero and value == 0):
        return float(value)
    if value < 0:
        raise InputError(field, "A time cannot be negative.")
    if value == 0:
        raise InputError(field, "Must be more than 0.")
    raise InputError(field, f"Must be from {SHORTEST:g} to {LONGEST:g}. Use another unit of time.")
