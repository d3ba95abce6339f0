"""A roster's rules, applied to one unit at a time, to check the engine's sets against."""

import math
from dataclasses import dataclass


@dataclass
class Unit:
    since: int
    due: int
    deadline: int
    is_new: bool = False
    has_left: bool = False


class PlainRoster:
    """Months count from 0. Each is opened, and then told what happened in it."""

    def __init__(self, founders):
        self.units = {name: Unit(-1, 0, 0) for name in range(founders)}
        self.month, self.interval, self.order, self.fewest = -1, None, [], 0

    def open(self, interval, order):
        self.month += 1
        if interval != self.interval:
            self.interval = interval
            self._deal()
        else:
            self._ask_for(self.fewest, self.month)
        self.units = {name: unit for name, unit in self.units.items() if not unit.has_left}
        if order:
            self._reorder(order)

        queue = self._queue()
        share = math.ceil(len(queue) / interval)
        for later in range(interval - 1):
            falling = sum(unit.due <= self.month + 1 + later for unit in queue)
            self._ask_for(falling - later * share, self.month + 1)
        self.fewest = len(queue) - (interval - 1) * share

    def send_back(self, name, is_new=False):
        deadline = self.month + self.interval
        self.units[name] = Unit(self.month, deadline, deadline, is_new)

    @property
    def due(self):
        return {n for n, unit in self.units.items() if unit.due <= self.month and not unit.has_left}

    @property
    def late(self):
        return {name for name in self.due if self.units[name].deadline < self.month}

    def _names(self):
        def place(name):
            listed = self.order.index(name) if name in self.order else len(self.order)
            return self.units[name].since, listed, name

        return sorted((name for name, unit in self.units.items() if not unit.is_new), key=place)

    def _queue(self):
        return [self.units[name] for name in self._names()]

    def _ask_for(self, count, month):
        for unit in sorted(self._queue(), key=lambda unit: unit.due)[: max(count, 0)]:
            unit.due = min(unit.due, month)

    def _deal(self):
        queue = self._queue()
        for place, unit in enumerate(unit for unit in queue if unit.deadline >= self.month):
            group = next(
                g for g in range(self.interval) if place < (g + 1) * len(queue) // self.interval
            )
            unit.due = unit.deadline = self.month + group
        for unit in self.units.values():
            if unit.is_new and unit.deadline >= self.month:
                unit.due = unit.deadline = max(unit.since + self.interval, self.month)

    def _reorder(self, order):
        places = [unit for unit in self._queue() if unit.due > self.month]
        self.order = order
        names = [name for name in self._names() if self.units[name].due > self.month]
        self.units |= dict(zip(names, places, strict=True))
