"""How often a unit or a location is pointed out in made-up rosters whose units are all alike."""

import sys

import numpy as np

from analytics.procedure.outliers import FALSE_ALARMS, common_rate, compare
from fleet.months import Month
from fleet.summaries import AGED, DAYS_IN_MONTH

# Units, looks at each, places, and the failure rate a month.
ALIKE = [(12, 30, 2, 0.02), (200, 4, 10, 0.003), (1000, 20, 50, 0.02), (300, 60, 30, 0.08)]
ANY_MONTH = Month.of(2020, 1)
RUNS = 2_000


def share_pointed_out(
    units: int, looks: int, places: int, rate: float, *, factor: float = 1, runs: int = 400
) -> float:
    """Ages are uneven, and differ fourfold between places. `factor` worsens the first place."""
    random, alarms = np.random.default_rng(units), 0
    place = np.arange(units) % places
    usual = 90 * np.geomspace(1, 4, places)[place, None]
    days = (usual * random.uniform(0.5, 1.5, (units, looks))).astype(int) // 10 * 10
    counts = {AGED: days.size}
    for age, number in zip(*np.unique(days, return_counts=True), strict=True):
        counts |= {f"{AGED}:{age}": int(number), f"{AGED}-days:{age}": int(number * age)}
    rates = np.where(place == 0, factor, 1)[:, None] * rate
    for _ in range(runs):
        failed = random.exponential(1, days.shape) < rates * days / DAYS_IN_MONTH
        found = common_rate({ANY_MONTH: counts | {f"{AGED}-failed": int(failed.sum())}}) or 0
        by_unit = np.column_stack([np.full(units, looks), failed.sum(1), days.sum(1)])
        by_place = np.column_stack([np.bincount(place, column) for column in by_unit.T])
        chances = [compare(rows, found, len(rows))[1].min() for rows in (by_unit, by_place)]
        alarms += bool(min(chances) <= FALSE_ALARMS)
    return alarms / runs


def main() -> int:
    shares = [share_pointed_out(*fleet, runs=RUNS) for fleet in ALIKE]
    for (units, looks, places, _), share in zip(ALIKE, shares, strict=True):
        print(f"{units:,} like units in {places} places, {looks} looks at each: {share:.1%}")
    found = share_pointed_out(1000, 10, 10, 0.01, factor=3, runs=RUNS)
    print(f"1,000 units in 10 places, one with three times the rate: {found:.1%}")
    return 0 if max(shares) <= FALSE_ALARMS else 1


if __name__ == "__main__":
    sys.exit(main())
