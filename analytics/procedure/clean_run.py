"""What a goal will mean for a new fleet, even if nothing ever fails."""

from dataclasses import dataclass

from analytics.procedure.settings import Settings
from analytics.procedure.stepper import Procedure
from fleet.months import Month

_ANY_MONTH = Month.of(2000, 1)


@dataclass(frozen=True)
class CleanRun:
    """The interval in force in each month, with no failures and every recommendation approved.

    The first review closes month number `first_review_month`, counted from 1. It is None if
    that is beyond the run, and then `first_interval` is the starting one.
    """

    intervals: tuple[int, ...]
    first_review_month: int | None

    @property
    def first_interval(self) -> int:
        return self.intervals[self.first_review_month or 0]

    @property
    def shortest(self) -> int:
        return min(self.intervals)

    @property
    def shortest_for_months(self) -> int:
        return self.intervals.count(self.shortest)

    @property
    def back_after_months(self) -> int | None:
        """The months spent under the starting interval. None if the run ends under it."""
        start = self.intervals[0]
        return None if self.intervals[-1] < start else sum(one < start for one in self.intervals)


def failure_free(
    units: int,
    interval_months: int,
    settings: Settings | None = None,
    *,
    established: bool = False,
    years: int = 10,
) -> CleanRun:
    """Run the engine for `years`, with all work done on time.

    >>> valves = failure_free(8, 12, Settings(method="adaptive"), established=True)
    >>> valves.first_review_month, valves.first_interval
    (12, 1)
    """
    chosen = settings or Settings()
    fleet = Procedure(units, interval_months, _ANY_MONTH, established=established, settings=chosen)
    interval = waited = int(interval_months)
    intervals, first = [interval], None
    for month in range(1, 12 * years):
        due = (units if waited >= interval else 0) if chosen.together else fleet.opening.due
        waited = 1 if due else waited + 1
        if review := fleet.step(due, 0).review:
            interval, first = review.recommended_months, first or month
            fleet.change_interval(interval)
        intervals.append(interval)
    return CleanRun(tuple(intervals), first)
