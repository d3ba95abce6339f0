"""How many alerts a manager gets in ten years from a fleet in which nothing changes.

Run as `python -m benchmarks.alert_noise [RUNS]`. Units fail at one constant rate, staff do every
round on time, and the manager approves each recommendation. It uses the site's own services.
"""

import sys
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np
import time_machine

from benchmarks.site import scratch_site
from fleet.months import Month

if TYPE_CHECKING:
    from fleet.models import User

START, MONTHS = Month.of(2015, 1), 120
# Units, the interval at which they start, and the share found failed at that interval.
FLEETS = [(40, 6, 0.02), (1200, 6, 0.07), (12_000, 7, 0.09)]


def live(manager: "User", staff: "User", shape: tuple[int, int, float], seed: int) -> Counter[str]:
    from analytics.recommendations import deciding
    from fleet import refreshing
    from fleet.services import fleets, team
    from inspections.services import Draft, record

    (units, interval, found), random = shape, np.random.default_rng([1996, seed])
    rate = -np.log1p(-found) / interval
    last_seen = np.arange(units) * interval // units - interval
    with time_machine.travel(START.first_day) as clock:
        fleet = fleets.create_fleet(
            manager, name="Steady", units=units, interval_months=interval, established=True
        )
        team.set_role(fleet, manager, staff, "staff")
        for month in range(MONTHS):
            clock.move_to((START + month).first_day.replace(day=20))
            refreshing.run_steps(fleet.pk)
            fleet.refresh_from_db()
            due = fleet.rounds.get(month=START + month).due
            taken = np.argsort(last_seen, kind="stable")[:due]
            failed = random.random(due) < -np.expm1(-rate * (month - last_seen[taken]))
            last_seen[taken] = month
            # In two entries, so that an early warning has its chance.
            for part in filter(len, np.array_split(failed, 2)):
                record(fleet, staff, [Draft(START + month, len(part), int(part.sum()))])
            if pending := fleet.recommendations.filter(state="pending").first():
                deciding.approve(pending, manager)
    told = manager.notices.filter(message__alert__fleet=fleet)
    return Counter(told.values_list("message__label", flat=True))


def main(runs: int) -> None:
    from fleet.people.services import add_person

    manager, staff = add_person("manager"), add_person("staff")
    for shape in FLEETS:
        lives = [live(manager, staff, shape, seed) for seed in range(runs)]
        print(f"{shape[0]:,} units, mean (most) in {runs} runs:")
        for label in sorted({label for life in lives for label in life}):
            counts = [life[label] for life in lives]
            print(f"  {label:<16} {np.mean(counts):.1f} ({max(counts)})", flush=True)


if __name__ == "__main__":
    with scratch_site():
        main(int(sys.argv[1]) if sys.argv[1:] else 10)
