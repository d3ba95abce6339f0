"""Life data: for each unit, the ages between which it failed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
        merged: dict[tuple[float, float], float] = {}
        for number, row in enumerate(rows, start=1):
            if number > MAX_ROWS:
                raise InputError("rows", f"There are more than the limit of {MAX_ROWS:,} rows.")
            try:
                lower, upper, count = checked_row(row)
            except InputError as error:
                raise InputError("rows", f"Row {number}, {error}") from None
            # A unit that was never looked at says nothing.
            if count and (lower or upper < math.inf):
                merged[lower, upper] = merged.get((lower, upper), 0) + count
        if not merged:
            raise InputError("rows", "There are no units to fit: give at least one row.")
        columns = np.array([(*bounds, count) for bounds, count in sorted(merged.items())], float).T
        return cls(*columns.copy())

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
