"""Pages cost at most twice as much with 5,000 fleets of ten years' records as with 50.

Run as `python -m benchmarks.site_scale`. The exit status is 1 if one costs more.
One person manages every fleet, which is the hardest case for a list.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

from django.test import Client

from benchmarks import many_fleets
from benchmarks.site import scratch_site

SIZES = (50, 5000)
AIM = 2.0
TRIES = 31
_nonces = count()


def measure(client: Client, fleet_id: int) -> dict[str, float]:
    from fleet.models import Fleet

    fleet = Fleet.objects.get(pk=fleet_id)
    entry = {"month": fleet.current_month, "inspected": 1, "failed": 0, "answer": "not-done"}
    steps: dict[str, Callable[[], Any]] = {
        "dashboard": partial(client.get, "/fleets/"),
        "fleet page": partial(client.get, fleet.get_absolute_url()),
        "what is due": partial(client.get, "/due/"),
        "saving an entry": lambda: client.post(
            f"/fleets/{fleet_id}/log/", entry | {"nonce": next(_nonces)}
        ),
    }
    return {name: _median_seconds(step, name.startswith("saving")) for name, step in steps.items()}


def _median_seconds(step: Callable[[], Any], saves: bool) -> float:
    times = []
    for _ in range(TRIES):
        start = time.perf_counter()
        status = step().status_code
        times.append(time.perf_counter() - start)
        if status != (302 if saves else 200):
            raise SystemExit(f"A page answered {status}.")
    return statistics.median(times)


def main() -> bool:
    manager, results = many_fleets.enter_originals(years=10), []
    for size, fleet_id in zip(SIZES, (2, 5), strict=True):
        many_fleets.grow_to(size)
        results.append(measure(many_fleets.signed_in(manager), fleet_id))
    few, many = results
    for name in few:
        times = f"{few[name] * 1e3:6.1f} ms and {many[name] * 1e3:6.1f} ms"
        print(f"{name:<16} {times}: {many[name] / few[name]:.2f} times")
    return all(many[name] <= AIM * few[name] for name in few)


if __name__ == "__main__":
    with scratch_site():
        raise SystemExit(not main())
