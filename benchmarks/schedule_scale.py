"""An idle tick makes as many queries for 5,000 fleets as for 50, and closing a month for 5,000
takes at most 12 times as long as for 500.

Run as `python -m benchmarks.schedule_scale`. The exit status is 1 if either fails.
"""

import time

import time_machine
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from benchmarks import many_fleets
from benchmarks.site import scratch_site

AIM = 12


def idle_queries() -> int:
    from fleetcadence.tasks import tick

    # The first also notes that the schedule is alive.
    tick()
    connection.queries_log.clear()
    with CaptureQueriesContext(connection) as queries:
        tick()
    return len(queries)


def closing_seconds() -> float:
    """It is rolled back, so that every size closes the same month."""
    from analytics.tasks import close_months, stale_fleets
    from fleet.models import Fleet

    with time_machine.travel("2026-02-08T12:00Z"), transaction.atomic():
        waiting, start = stale_fleets().count(), time.process_time()
        close_months()
        seconds = time.process_time() - start
        if waiting != Fleet.objects.count() or stale_fleets().exists():
            raise SystemExit("Not every fleet had a month closed.")
        transaction.set_rollback(True)
    return seconds


def main() -> bool:
    many_fleets.enter_originals(years=2)
    queries, seconds = {}, {}
    for size in 50, 500, 5000:
        many_fleets.grow_to(size)
        queries[size], seconds[size] = idle_queries(), closing_seconds()
        print(f"{size:>5} fleets: {queries[size]} queries, closed in {seconds[size]:.1f} s")
    print(f"Closing 5,000 takes {seconds[5000] / seconds[500]:.1f} times as long as 500.")
    return queries[5000] == queries[50] and seconds[5000] <= AIM * seconds[500]


if __name__ == "__main__":
    with scratch_site(), time_machine.travel("2026-01-15T12:00Z"):
        raise SystemExit(not main())
