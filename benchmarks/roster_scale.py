"""Saving one result costs about the same in a roster of 100,000 units as in one of 1,000.

Run as `python -m benchmarks.roster_scale`. The exit status is 1 if it costs over 3 times as much.
"""

from collections import defaultdict
from datetime import date
from random import Random
from statistics import median
from time import process_time
from typing import TYPE_CHECKING

from django.db import transaction
from django.test import Client
from django.utils import timezone

from benchmarks.site import scratch_site
from fleet import clock

if TYPE_CHECKING:
    from fleet.models import Fleet, User

SIZES = (1_000, 100_000)
YEARS, REPEATS, AIM = 10, 15, 3
SAVING = "saving one result"


def made_up_roster(size: int, by: "User") -> "Fleet":
    """Each unit is inspected once a year, and 8% are found failed. This month is still to do.

    One inspection in ten is a month early, so the groups have to be evened out all the time.
    """
    from inspections.models import Result
    from inspections.rosters import ledger, rows, units
    from inspections.rosters.drafts import MOST_AT_ONCE, NewUnit

    start, random = clock.current_month("UTC", timezone.now()) - 12 * YEARS, Random(1)
    listed = [NewUnit(f"U{n:06}", location=f"Depot {n % 50}") for n in range(size)]
    first, *later = rows.batches(listed, MOST_AT_ONCE)
    fleet = units.create_roster_fleet(
        by, first, name="Made up", interval_months=12, start_month=start
    )
    for some in later:
        units.add_units(fleet, by, some)

    def history(place: int, pk: int) -> list[tuple[int, date, str]]:
        turns = (12 * year + place * 12 // size for year in range(YEARS))
        months = (start + max(turn - (random.random() < 0.1), 0) for turn in turns)
        days = (month.first_day.replace(day=random.randint(1, 28)) for month in months)
        return [(pk, day, "failed" if random.random() < 0.08 else "passed") for day in days]

    for places in rows.batches(list(enumerate(fleet.roster.values_list("pk", flat=True))), 10_000):
        with transaction.atomic(), ledger.recounting(fleet, [pk for _, pk in places]):
            found = (row for place, pk in places for row in history(place, pk))
            rows.insert(Result, ["unit", "date", "outcome"], found, fleet=fleet, created_by=by)
    # Any write makes the fleet replay what was put in behind its back.
    units.reorder(fleet, by, [listed[0].code])
    return fleet


def measure() -> dict[str, list[float]]:
    """The median processor time of each request, for each size. The sizes take turns."""
    from fleet.people.services import add_person

    manager, client = add_person("manager"), Client(headers={"host": "localhost"})
    client.force_login(manager, "django.contrib.auth.backends.ModelBackend")
    fleets = [made_up_roster(size, manager) for size in SIZES]
    times: dict[str, list[list[float]]] = defaultdict(lambda: [[] for _ in SIZES])
    for repeat in range(REPEATS):
        for which, fleet in enumerate(fleets):
            unit, home = fleet.roster.all()[repeat], fleet.get_absolute_url()
            sent = {"nonce": "n", "date": fleet.today, "outcome": "passed"}
            for name, path, data in [
                (SAVING, unit.get_absolute_url(), sent),
                ("a unit's page", unit.get_absolute_url(), None),
                ("the checklist", f"{home}checklist/", None),
                ("the list of units", f"{home}units/", None),
                ("the fleet's page", home, None),
            ]:
                began = process_time()
                response = client.post(path, data) if data else client.get(path)
                times[name][which].append(process_time() - began)
                if response.status_code != (302 if data else 200):
                    raise SystemExit(f"{path} answered {response.status_code}.")
    return {name: [median(each) for each in sizes] for name, sizes in times.items()}


if __name__ == "__main__":
    with scratch_site():
        medians = measure()
    for what, (few, many) in medians.items():
        print(f"{what:<18} {few * 1000:5.0f} ms {many * 1000:5.0f} ms  ratio {many / few:.2f}")
    few, many = medians[SAVING]
    raise SystemExit(many > AIM * few)
