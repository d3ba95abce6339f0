"""Which of a roster's units are due. They queue by how long they have waited. This is ours.

A unit's deadline is an interval after the month in which it was last inspected, or entered service.
The start of a roster and a new interval deal the queue into even groups, each with its deadline.
When more would fall due in a later month than an even share of the fleet, the excess is brought
forward, since the formula assumes that the work is even. A unit is late only after its deadline.

Once due, a unit stays due until it is inspected or leaves. A month's units are chosen before the
month before it is taken in, so paperwork that comes late takes no other unit off the list. It can
only change which of that month's own units are asked for again at once.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import accumulate
from typing import NamedTuple

from analytics.procedure.groups import Group
from fleet.summaries import NEVER
from fleet.unit_sets import Order, UnitSet


class Lot(NamedTuple):
    """Units that have waited `since` one month, and are `due` from another.

    New ones have had no inspection since they entered service. They keep their whole interval, and
    move no other unit.
    """

    units: UnitSet
    size: int
    since: int
    due: int
    deadline: int
    is_new: bool = False

    def holding(self, units: UnitSet) -> "Lot":
        return self._replace(units=units, size=units.bit_count())


class Queue:
    """A roster's units in one `month` after another. Months are given by their index."""

    def __init__(
        self, month: int, founders: UnitSet, late: int, order: Order, unasked: Mapping[int, UnitSet]
    ) -> None:
        """The first `late` of the founders were due before the roster began.

        `unasked` are the units inspected in each month with no checklist to follow, earliest first.
        """
        self.month, self._order, self._unasked = month - 1, order, unasked
        self._lots = [
            Lot(units, units.bit_count(), NEVER, deadline, deadline)
            for deadline, units in enumerate(self._split(founders, [late]), month - 1)
            if units
        ]
        self._leaving: UnitSet = 0
        self._interval = self._cut = self._fewest_due = 0

    def copy(self) -> "Queue":
        """The list of lots is only ever replaced, so the two can share it."""
        return copy(self)

    def open(self, interval_months: int, order: Order | None = None) -> None:
        """Go on to the next month. A new `order` decides only among those not yet due in it."""
        self.month += 1
        if interval_months != self._interval:
            self._cut, self._interval = self.month, interval_months
            self._deal()
        else:
            self._bring_forward(self.month, self._fewest_due)
        self._take(self._leaving)
        self._leaving = 0
        if order:
            self._reorder(order)
        self._even_out()

    def join(self, units: UnitSet) -> None:
        self._send_back(units, is_new=True)

    def inspect(self, units: UnitSet) -> None:
        self._take(units)
        self._send_back(units, is_new=False)

    def retire(self, units: UnitSet) -> None:
        """They are due no more, but hold their places until next month's units are chosen."""
        self._leaving |= units

    def due(self, months_ago: int = 0) -> UnitSet:
        """Those still waiting that are due in this month, or were in an earlier one."""
        return self._staying(lot for lot in self._lots if lot.due <= self.month - months_ago)

    def late(self, months_ago: int = 0) -> UnitSet:
        """Those still waiting that are late in this month, or were in an earlier one."""
        return self._staying(lot for lot in self._lots if lot.deadline < self.month - months_ago)

    def turns(self) -> dict[int, UnitSet]:
        """The month of each unit's turn, if all that is due from now on is done.

        Late units are under last month. Those that were inspected or joined in this month are a
        whole interval on, which is this month's group again.
        """
        now, ahead = self.month, self.copy()
        turns = {now - 1: self.late()}
        waiting = self._staying(lot for lot in self._lots if lot.since < now) ^ turns[now - 1]
        for month in range(now, now + self._interval):
            due = ahead.due()
            turns[month] = due & waiting
            waiting ^= turns[month]
            ahead.inspect(due)
            ahead.open(self._interval)
        turns[now + self._interval] = self._staying(lot for lot in self._lots if lot.since == now)
        return turns

    def groups(self, turns: dict[int, UnitSet]) -> tuple[Group, ...]:
        """Each group's stretch of the queue. This month's has its front, and also its back."""
        late, *sizes, done = (units.bit_count() for units in turns.values())
        sizes[0] += late + done
        before, total = accumulate(sizes, initial=-done), max(sum(sizes), 1)
        groups = (
            Group(self.group_number(later), size, next(before) % total + 1)
            for later, size in enumerate(sizes)
        )
        return tuple(sorted(groups, key=lambda group: group.number))

    def group_number(self, months_on: int = 0) -> int:
        return (self.month + months_on - self._cut) % self._interval + 1

    def _staying(self, lots: Iterable[Lot]) -> UnitSet:
        units = sum(lot.units for lot in lots)
        return units ^ (units & self._leaving)

    def _send_back(self, units: UnitSet, *, is_new: bool) -> None:
        if units:
            deadline = self.month + self._interval
            lot = Lot(units, units.bit_count(), self.month, deadline, deadline, is_new)
            self._lots = [*self._lots, lot]

    def _take(self, units: UnitSet) -> None:
        if units:
            self._lots = [
                lot.holding(lot.units ^ taken) if taken else lot
                for lot in self._lots
                if (taken := lot.units & units) != lot.units
            ]

    def _deal(self) -> None:
        """Late units stay late, and the new groups follow them."""
        lots, cohorts = [], defaultdict[int, UnitSet](int)
        for lot in self._lots:
            if lot.deadline < self.month:
                lots.append(lot)
            elif lot.is_new:
                deadline = max(lot.since + self._interval, self.month)
                lots.append(lot._replace(due=deadline, deadline=deadline))
            else:
                cohorts[lot.since] |= lot.units

        total = sum(lot.size for lot in self._lots if not lot.is_new)
        room = [
            (group + 1) * total // self._interval - group * total // self._interval
            for group in range(self._interval)
        ]
        for since, units in sorted(cohorts.items()):
            sizes = _fill(room, units.bit_count())
            parts = self._split(units, list(sizes.values())[:-1])
            for (later, size), part in zip(sizes.items(), parts, strict=True):
                lots.append(Lot(part, size, since, self.month + later, self.month + later))
        self._lots = lots

    def _split(self, units: UnitSet, sizes: Sequence[int]) -> list[UnitSet]:
        """Of units that have waited equally long, the first so many, the next…, and the rest."""
        room, parts = list(sizes), [0] * len(sizes)
        for some in self._as_inspected(units):
            if not (filled := _fill(room, some.bit_count())):
                break
            pieces = self._order.split(some, list(filled.values()))
            for index, piece in zip(filled, pieces, strict=False):
                parts[index] |= piece
        return [*parts, units - sum(parts)]

    def _as_inspected(self, units: UnitSet) -> Iterator[UnitSet]:
        """Where there was no checklist, whichever units came first were the right ones."""
        for month, inspected in self._unasked.items():
            if month >= self.month and (some := units & inspected):
                units ^= some
                yield some
        yield units

    def _reorder(self, order: Order) -> None:
        """Units that have waited equally long change places. No month gains or loses any."""
        self._order, lots, cohorts = order, list(self._lots), defaultdict(list)
        for index, lot in enumerate(lots):
            if lot.due > self.month and not lot.is_new:
                cohorts[lot.since].append(index)
        for indexes in cohorts.values():
            units = sum(lots[index].units for index in indexes)
            parts = self._split(units, [lots[index].size for index in indexes[:-1]])
            for index, part in zip(indexes, parts, strict=True):
                lots[index] = lots[index]._replace(units=part)
        self._lots = lots

    def _even_out(self) -> None:
        """Ask for the fewest next month that leave no later month more than its share."""
        falling = [0] * self._interval
        for lot in self._lots:
            if not lot.is_new:
                falling[max(lot.due - self.month, 0)] += lot.size
        total = sum(falling)
        share, by_month = -(-total // self._interval), list(accumulate(falling))[1:]
        needed = (count - later * share for later, count in enumerate(by_month))
        self._bring_forward(self.month + 1, max(needed, default=0))
        # However many are inspected in this month, all of them have to fit in the next round.
        self._fewest_due = total - (self._interval - 1) * share

    def _bring_forward(self, month: int, count: int) -> None:
        """Make sure that the first `count` in the queue are due by `month`."""
        lots = []
        for lot in self._lots:
            if lot.is_new or lot.due <= month or count <= 0:
                lots.append(lot)
            elif lot.size <= count:
                lots.append(lot._replace(due=month))
            else:
                first, rest = self._split(lot.units, [count])
                lots.append(lot._replace(units=first, size=count, due=month))
                lots.append(lot._replace(units=rest, size=lot.size - count))
            count -= 0 if lot.is_new else lot.size
        self._lots = lots


def _fill(room: list[int], count: int) -> dict[int, int]:
    """Use up the first `count` of the room. Gives how many went at each index."""
    filled = {}
    for index, free in enumerate(room):
        if size := min(free, count):
            filled[index], room[index], count = size, free - size, count - size
    return filled
