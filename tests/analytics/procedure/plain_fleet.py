"""A fleet kept as a list with an entry for each unit, to check the engine's runs against."""

import math
from dataclasses import dataclass


@dataclass
class Unit:
    seen: float = math.nan
    # The gap in time to its neighbours, and how far removals may have moved `seen` in the engine.
    spacing: float = 0.0
    slack: float = 1e-9
    ahead: bool = False


class PlainFleet:
    def __init__(self, units, interval, established):
        self.units = [
            Unit(-interval + interval * (i + 0.5) / units, interval / units)
            if established
            else Unit()
            for i in range(units)
        ]
        self.month = self.next = self.cut_at = 0
        self.interval = interval

    def waiting_before_the_cut(self, or_all):
        """The units in line ahead of group 1. If it is next, that is none `or_all` of them."""
        size = len(self.units)
        reach = (self.cut_at - self.next) % size or size * or_all
        return sum(not self._at(offset).ahead for offset in range(reach))

    def resize(self, size):
        old = len(self.units)
        queue = self.units[self.next :] + self.units[: self.next]
        if size > old:
            queue += [Unit(self.month) for _ in range(size - old)]
            self.next += size - old if self.next else 0
        else:
            kept = [(2 * i * size + old) // (2 * old) for i in range(old + 1)]
            queue = [unit for i, unit in enumerate(queue) if kept[i + 1] > kept[i]]
            for unit in queue:
                unit.spacing *= 2 * old / size
                unit.slack += unit.spacing
            self.next = self.next * size // old
        self.units = queue[size - self.next :] + queue[: size - self.next]
        self._pass_over_done()

    def inspect(self, count, named):
        """The ages of the month's inspections, and the most that any can be out."""
        chosen = []
        for number in sorted(named, key=lambda number: self._offsets(number)[:1]):
            group = [self._at(offset) for offset in self._offsets(number)]
            for unit in sorted(group, key=lambda unit: unit.ahead)[: named[number]]:
                unit.ahead = True
                chosen.append(unit)
        self._pass_over_done()
        while len(chosen) < count:
            chosen.append(self._at(0))
            self.next = (self.next + 1) % len(self.units)
            self._pass_over_done()

        ages, slack = [], max((unit.slack for unit in chosen), default=0)
        for rank, unit in enumerate(chosen):
            now = self.month + (rank + 0.5) / count
            ages.append(now - unit.seen)
            unit.seen, unit.spacing, unit.slack = now, 1 / count, 1e-9
        self.month += 1
        return ages, slack

    def _at(self, offset):
        return self.units[(self.next + offset) % len(self.units)]

    def _offsets(self, number):
        """How far ahead a group's units are; only those still to come if the round is inside it."""
        size = len(self.units)
        members = range((number - 1) * size // self.interval, number * size // self.interval)
        offsets = [(self.cut_at + member - self.next) % size for member in members]
        return offsets[offsets.index(0) :] if 0 in offsets else offsets

    def _pass_over_done(self):
        while self._at(0).ahead:
            self._at(0).ahead = False
            self.next = (self.next + 1) % len(self.units)
