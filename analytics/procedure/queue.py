"""How many of a roster's units are due. They queue by how long they have waited. This is ours.

A unit is due an interval after the month in which it was last inspected, or entered service. When
more would fall due in a later month than an even share of the fleet, the excess is brought forward,
since the formula assumes that the work is even. A new interval deals the queue into even groups.
"""

from collections import Counter
from collections.abc import Mapping
from copy import copy
from itertools import accumulate

from analytics.procedure.groups import Group


class Queue:
    """How many units have waited since each month. Months are given by their index."""

    def __init__(self) -> None:
        self.waiting: Counter[int] = Counter()
        self._interval = self._cut = self._dealt = 0

    def copy(self) -> "Queue":
        twin = copy(self)
        twin.waiting = self.waiting.copy()
        return twin

    def cut(self, month: int, interval_months: int) -> None:
        self._cut, self._interval = month, interval_months
        self._dealt = sum(count for since, count in self.waiting.items() if since < month)

    def inspect(self, waited_since: Mapping[int, int], month: int) -> None:
        self.waiting[month] += sum(waited_since.values())
        self._take(waited_since)

    def retire(self, waited_since: Mapping[int, int]) -> None:
        self._dealt -= sum(count for since, count in waited_since.items() if since < self._cut)
        self._take(waited_since)

    def owed(self, month: int, units: int) -> tuple[int, int]:
        """How many units at the front are due in `month`, and how many of those are late."""
        late, *by_month = self._deadlines(month)
        return _due(by_month, self._share(units)), late

    def groups(self, month: int) -> tuple[Group, ...]:
        """Each group's stretch of the queue, if all that is due from `month` on is done.

        This month's holds the front of the queue, and also its back: the units already done.
        """
        by_month, total = self._deadlines(month)[1:], self.waiting.total()
        groups, taken, done = [], 0, self.waiting[month]
        for later in range(self._interval):
            size = _due([count - taken for count in by_month[later:]], self._share(total))
            number, before = self.turn(month + later), 0 if later else done
            groups.append(Group(number, before + size, (taken - before) % max(total, 1) + 1))
            taken += size
        return tuple(sorted(groups, key=lambda group: group.number))

    def turn(self, month: int) -> int:
        return (month - self._cut) % self._interval + 1

    def _share(self, units: int) -> int:
        return -(-units // self._interval)

    def _take(self, waited_since: Mapping[int, int]) -> None:
        for since, count in waited_since.items():
            self.waiting[since] -= count
            if not self.waiting[since]:
                del self.waiting[since]

    def _deadlines(self, month: int) -> list[int]:
        """How many must be done by the end of last month, this one, and each up to an interval."""
        interval, dealt = self._interval, self._dealt
        falling = [0] * (interval + 1)
        undone = 0
        for since, count in self.waiting.items():
            if since < self._cut:
                undone += count
            elif since < month:
                falling[max(since + interval - month + 1, 0)] += count
        return [
            count + max(undone - dealt + dealt * min(opened, interval) // interval, 0)
            for opened, count in enumerate(accumulate(falling), month - self._cut)
        ]


def _due(by_month: list[int], share: int) -> int:
    """The fewest to do now, so that no later month has to take more than `share`."""
    return max(0, *(count - later * share for later, count in enumerate(by_month)))
