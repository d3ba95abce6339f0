"""The stages of DOT/FRA/ORD-96/04, section 4."""

from fleet.months import Month
from fleet.terms import Stage

__all__ = ["Stage", "Stages"]

_FOLLOWING = {Stage.PHASING_IN: Stage.SETTLING, Stage.SETTLING: Stage.STEADY}


class Stages:
    """Counts the inspections since the interval last changed."""

    def __init__(self) -> None:
        self.interval_changed: Month | None = None
        self._phase, self._inspected = Stage.GATHERING, 0

    def change_interval(self, month: Month) -> None:
        self.interval_changed = month
        self._phase, self._inspected = Stage.PHASING_IN, 0

    def advance(self, inspected: int, units: int) -> None:
        self._inspected += inspected
        while self._phase in _FOLLOWING and self._inspected >= units:
            self._phase = _FOLLOWING[self._phase]
            self._inspected -= units

    def standing(self, unseen: int, units: int) -> tuple[Stage, int | None]:
        """The stage, and the inspections left in it if it ends by a count."""
        if unseen:
            return Stage.FIRST_ROUND, unseen
        return self._phase, units - self._inspected if self._phase in _FOLLOWING else None
