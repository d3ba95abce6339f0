"""Saving an entry under the adaptive method costs at most 1.5 times what it does under the formula.

Run as `python -m benchmarks.saving`. The exit status is 1 if it costs more. Two made-up fleets hold
the same ten years of records, and take turns to save through the page. Times are processor time.
"""

import statistics
import time
from typing import TYPE_CHECKING

import numpy as np
from django.utils import timezone

from benchmarks.many_fleets import signed_in
from benchmarks.site import scratch_site
from fleet import clock
from fleet.terms import Method

if TYPE_CHECKING:
    from fleet.models import Fleet, User

SIZES = (120, 12_000)
METHODS = (Method.FORMULA, Method.ADAPTIVE)
MONTHS, INTERVAL = 120, 6
AIM = 1.5
TRIES = 15


def made_up_fleet(manager: "User", units: int, method: Method) -> "Fleet":
    from fleet.services.fleets import create_fleet
    from inspections.services import Draft, record

    start, group = clock.current_month("UTC", timezone.now()) - MONTHS, units // INTERVAL
    fleet = create_fleet(
        manager,
        name=f"{units} by {method}",
        units=units,
        interval_months=INTERVAL,
        start_month=start,
        established=True,
        method=method,
    )
    found = np.random.default_rng(1996).binomial(group, 0.07, MONTHS).tolist()
    record(fleet, manager, [Draft(start + later, group, each) for later, each in enumerate(found)])
    return fleet


def median_seconds(manager: "User", units: int) -> list[float]:
    client = signed_in(manager)
    times: dict[Fleet, list[float]] = {made_up_fleet(manager, units, m): [] for m in METHODS}
    for nonce in range(TRIES):
        for fleet, taken in times.items():
            entry = {"month": fleet.current_month, "inspected": 1, "failed": 0, "nonce": nonce}
            start = time.process_time()
            response = client.post(f"/fleets/{fleet.pk}/log/", entry | {"answer": "not-done"})
            taken.append(time.process_time() - start)
            fleet.refresh_from_db()
            if response.status_code != 302 or fleet.is_behind:
                raise SystemExit(f"The entry for “{fleet}” was not saved and replayed.")
    return [statistics.median(taken) for taken in times.values()]


def main() -> bool:
    from fleet.people.services import add_person

    manager, ratios = add_person("manager"), []
    for units in SIZES:
        formula, adaptive = median_seconds(manager, units)
        ratios.append(adaptive / formula)
        times = f"formula {formula * 1e3:.1f} ms, adaptive {adaptive * 1e3:.1f} ms"
        print(f"{units:>6,} units: {times}: {ratios[-1]:.2f} times")
    return max(ratios) <= AIM


if __name__ == "__main__":
    with scratch_site():
        raise SystemExit(not main())
