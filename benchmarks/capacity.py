"""How much one `serve` on SQLite does, with 5,000 fleets of ten years' records.

Run as `python -m benchmarks.capacity`, on Linux. Each person saves an entry to a fleet of their own
and opens its page, over and over with no pause. Any answer that is an error stops the run.
"""

import json
import resource
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import many_fleets
from benchmarks.serving import SERVE, Visitor, running
from benchmarks.site import scratch_site

FLEETS = 5000
CROWDS = (1, 10, 50)
SECONDS = 20


def work(visitor: Visitor, month: str, until: float, fleet_id: int) -> list[tuple[float, float]]:
    waits, entry = [], {"month": month, "inspected": 1, "failed": 0}
    while (start := time.perf_counter()) < until:
        visitor.ask(f"api/v1/fleets/{fleet_id}/inspections/", entry)
        waits.append((time.perf_counter() - start, visitor.time_page(fleet_id)))
    return waits


def crowd(visitor: Visitor, people: int) -> None:
    from fleet.models import Fleet

    fleets, start = list(Fleet.objects.order_by("pk")[:people]), time.perf_counter()
    person = partial(work, visitor, str(fleets[0].current_month), start + SECONDS)
    with ThreadPoolExecutor(people) as threads:
        waits = np.concatenate(list(threads.map(person, [fleet.pk for fleet in fleets])))
    rate = len(waits) / (time.perf_counter() - start)
    (save, page), (slow_save, slow_page) = np.quantile(waits, [0.5, 0.95], axis=0)
    print(
        f"{people:>2} at once: {rate:.1f} saves and as many pages a second; median (95th "
        f"percentile): save {save:.2f} s ({slow_save:.2f}), page {page:.2f} s ({slow_page:.2f})"
    )


def main(folder: Path) -> None:
    visitor = Visitor(many_fleets.enter_originals(years=10))
    many_fleets.grow_to(FLEETS)
    with running(*SERVE) as facts:
        visitor.url = json.loads(facts)["url"]
        visitor.time_page(1)
        for people in CROWDS:
            crowd(visitor, people)
    disk = sum(path.stat().st_size for path in folder.glob("*.sqlite3"))
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024
    print(f"database {disk / 1e6:.0f} MB, peak memory of the server {memory / 1e6:.0f} MB")


if __name__ == "__main__":
    with scratch_site() as scratch:
        main(Path(scratch))
