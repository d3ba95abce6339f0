"""When each unit of a fleet was last inspected, in the order of the round.

The units are kept as runs along which that time is linear, so ten million cost as much as ten.
Times are in months since the start of the fleet's first month.
"""

import math
from collections import deque
from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

from analytics.procedure.evidence import Ages


class Run(NamedTuple):
    """`size` neighbours, last seen at `first`, `first + step`, …, or never if `first` is NaN.

    `ahead` marks units done out of turn, which the round passes over when it next reaches them.
    """

    size: int
    first: float
    step: float
    ahead: bool = False

    @property
    def mean(self) -> float:
        return self.first + self.step * (self.size - 1) / 2

    def split(self, size: int) -> tuple["Run", "Run"]:
        rest = Run(self.size - size, self.first + size * self.step, self.step, self.ahead)
        return Run(size, self.first, self.step, self.ahead), rest

    def ages_when_seen(self, visit: "Run") -> Ages:
        first, step = visit.first - self.first, visit.step - self.step
        return Ages(self.size, min(first, first + step * (self.size - 1)), abs(step))


def spread(size: int, start: float, months: float) -> Run:
    """Units seen evenly from `start` over `months`: the r-th at start + months·(r + ½)/size."""
    return Run(size, start + months / (2 * size), months / size)


class Ring:
    """The fleet as a queue. Offsets count from its front, which is the next unit in turn."""

    def __init__(self, units: int, established_months: int | None, together: bool = False) -> None:
        """An established fleet was last seen over an interval, or `together` in its first month."""
        self.units = units
        self.travelled = 0
        self._runs = deque([Run(units, math.nan, 0.0)])
        if established_months is not None:
            self._runs[0] = spread(
                units, -established_months, 1 if together else established_months
            )

    @property
    def runs(self) -> tuple[Run, ...]:
        return tuple(self._runs)

    def copy(self) -> "Ring":
        twin = copy(self)
        twin._runs = self._runs.copy()
        return twin

    def mean_age(self, now: float) -> float | None:
        """None until every unit has been seen."""
        seen = sum(run.size * run.mean for run in self._runs)
        return None if math.isnan(seen) else now - seen / self.units

    def waiting(self, start: int, stop: int) -> int:
        """How many units between two offsets have not been done out of turn."""
        count = offset = 0
        for run in self._runs:
            if offset >= stop:
                break
            if not run.ahead:
                count += max(min(offset + run.size, stop) - max(offset, start), 0)
            offset += run.size
        return count

    def inspect_in_turn(self, visit: Run) -> list[Ages]:
        """Take `visit.size` units from the front, and send them to the back."""
        ages = []
        self._pass_over_done()
        while visit.size:
            if self._runs[0].size > visit.size:
                taken, self._runs[0] = self._runs[0].split(visit.size)
            else:
                taken = self._runs.popleft()
            seen, visit = visit.split(taken.size)
            ages.append(taken.ages_when_seen(seen))
            self._send_back(seen)
            self._pass_over_done()
        return ages

    def inspect_out_of_turn(self, start: int, stop: int, visit: Run) -> list[Ages]:
        """Inspect `visit.size` units between two offsets where they stand, waiting ones first."""
        runs = list(self._cut_at(start, stop))
        inside, offset = [], 0
        for index, run in enumerate(runs):
            if start <= offset < stop:
                inside.append(index)
            offset += run.size

        ages, pieces = [], [[run] for run in runs]
        for index in sorted(inside, key=lambda index: runs[index].ahead):
            if not visit.size:
                break
            taken, left = runs[index].split(min(runs[index].size, visit.size))
            seen, visit = visit.split(taken.size)
            ages.append(taken.ages_when_seen(seen))
            pieces[index] = [seen._replace(ahead=True), left]
        self._runs = deque(run for piece in pieces for run in piece if run.size)
        return ages

    def resize(self, units: int, now: float) -> None:
        """New units join at the back as just inspected. Removed ones leave evenly."""
        if units > self.units:
            self._runs.append(Run(units - self.units, now, 0.0))
        else:
            self._runs = deque(self._thinned(units))
        self.units = units
        self._pass_over_done()

    def _thinned(self, units: int) -> Iterator[Run]:
        passed = kept = 0
        for run in self._runs:
            passed += run.size
            size = (2 * passed * units + self.units) // (2 * self.units) - kept
            kept += size
            if size:
                thinned = spread(size, run.first - run.step / 2, run.step * run.size)
                yield thinned._replace(ahead=run.ahead)

    def _cut_at(self, *edges: int) -> Iterator[Run]:
        offset = 0
        for run in self._runs:
            for edge in edges:
                if offset < edge < offset + run.size:
                    head, run = run.split(edge - offset)
                    offset = edge
                    yield head
            offset += run.size
            yield run

    def _pass_over_done(self) -> None:
        while self._runs[0].ahead:
            self._send_back(self._runs.popleft()._replace(ahead=False))

    def _send_back(self, run: Run) -> None:
        self.travelled += run.size
        last = self._runs[-1] if self._runs else None
        # Joining runs that continue one another keeps their number near the interval's length.
        if (
            last is not None
            and not last.ahead
            and last.step == run.step
            and abs(last.first + last.size * last.step - run.first) < 1e-11
        ):
            self._runs[-1] = Run(last.size + run.size, last.first, last.step)
        else:
            self._runs.append(run)
