"""Does importing 1,000,000 results take at most 12 times as long as 100,000, while others save?

Run `python -m benchmarks.importing`. The exit status is 1 if it takes longer, or if anyone else's
save fails or waits more than five seconds.
"""

import multiprocessing
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from benchmarks import made_up_logs
from benchmarks.reading import peak_bytes
from benchmarks.site import scratch_site

if TYPE_CHECKING:
    from fleet.models import Fleet, User

SIZES = (100_000, 1_000_000)
MOST_RATIO = 12
MOST_WAIT_SECONDS = 5
PAUSE_SECONDS = 0.5


@dataclass(frozen=True)
class Run:
    processor_seconds: float
    seconds: float
    peak_bytes: int
    waits: list[float]


def keep_saving(by: "User", roster: "Fleet", tallies: "Fleet", ended: Event) -> list[float]:
    """In turn, a result in the very fleet that is being imported into, and a count in another."""
    from django.db import connection

    from inspections import services
    from inspections.rosters import results
    from inspections.rosters.drafts import NewResult

    waits: list[float] = []
    while not ended.wait(PAUSE_SECONDS):
        start = time.perf_counter()
        if len(waits) % 2:
            services.record(tallies, by, [services.Draft(tallies.current_month, 1, 0)])
        else:
            results.record(roster, by, [NewResult("Spare", roster.today, "passed")])
        waits.append(time.perf_counter() - start)
    connection.close()
    return waits


def measure(rows: int) -> Run:
    """From storing the file to the replay after it is published."""
    with scratch_site() as folder:
        from django.core.files import File

        from fleet.models import Fleet, User
        from fleet.months import Month
        from fleet.services import fleets
        from inspections.imports import services, tasks
        from inspections.rosters import units
        from inspections.rosters.drafts import NewUnit

        path = Path(folder, "log.csv")
        with path.open("w", encoding="utf-8") as text:
            text.writelines(made_up_logs.results(rows))
        by, first = User.objects.create_user("manager"), Month.containing(made_up_logs.FIRST_DAY)
        fleet = units.create_roster_fleet(
            by, [NewUnit("Spare")], name="Valves", interval_months=12, start_month=first
        )
        other = fleets.create_fleet(by, name="Lamps", units=12_000, interval_months=12)

        ended = Event()
        with ThreadPoolExecutor(1) as pool, path.open("rb") as file:
            saving = pool.submit(keep_saving, by, Fleet.objects.get(pk=fleet.pk), other, ended)
            began = time.thread_time(), time.perf_counter()
            try:
                services.receive(fleet, by, File(file, path.name), {}, commit_at_once=True)
                tasks.run_imports()
            finally:
                ended.set()
            took = time.thread_time() - began[0], time.perf_counter() - began[1]
        if (stored := fleet.results.live().exclude(source=None).count()) != rows:
            raise RuntimeError(f"{stored:,} of {rows:,} results were stored.")
        return Run(*took, peak_bytes(), saving.result())


def main() -> int:
    runs = []
    for rows in SIZES:
        with multiprocessing.get_context("spawn").Pool(1) as fresh:
            run = fresh.apply(measure, (rows,))
        runs.append(run)
        print(
            f"{rows:>9,} results  processor {run.processor_seconds:.1f} s"
            f"  clock {run.seconds:.1f} s"
            f"  peak {run.peak_bytes / 1e6:.0f} MB  {len(run.waits)} saves meanwhile: median "
            f"{statistics.median(run.waits):.2f} s, longest {max(run.waits):.2f} s"
        )
    ratio = runs[1].processor_seconds / runs[0].processor_seconds
    print(f"× {ratio:.1f} (at most {MOST_RATIO})")
    return 0 if ratio <= MOST_RATIO and max(runs[1].waits) <= MOST_WAIT_SECONDS else 1


if __name__ == "__main__":
    raise SystemExit(main())
