from datetime import date, timedelta
from math import comb, exp, log

import numpy as np
import pytest

from analytics.procedure import summarize
from analytics.procedure.outliers import FALSE_ALARMS, common_rate, compare
from fleet.summaries import AGED, DAYS_IN_MONTH


def test_the_chance_is_a_binomial_tail_times_the_number_of_tries():
    share = 1 - exp(-0.01 * 6)
    tail = sum(comb(8, k) * share**k * (1 - share) ** (8 - k) for k in range(5, 9))
    waited = 8 * 6 * DAYS_IN_MONTH
    expected, chances = compare([(8, 5, waited), (8, 0, waited), (8, 1, waited)], 0.01, 300)
    assert expected == pytest.approx([8 * share] * 3)
    assert chances == pytest.approx([tail * 600, 1, 1])


def test_the_common_rate_leaves_out_first_looks_and_repair_checks():
    start = date(2020, 1, 1)
    rows = [(unit, start, False) for unit in range(10)] + [(10, start, True)]
    assert common_rate(summarize(*zip(*rows, strict=True)).months) is None
    rows += [(unit, start + timedelta(200), unit < 2) for unit in range(10)]
    rows += [(0, start + timedelta(203), True)]
    rate = common_rate(summarize(*zip(*rows, strict=True)).months)
    assert rate == pytest.approx(-log(0.8) / 200 * DAYS_IN_MONTH)


def share_pointed_out(units, looks, places, rate, *, factor=1, runs=400):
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
        found = common_rate({None: counts | {f"{AGED}-failed": int(failed.sum())}})
        by_unit = np.column_stack([np.full(units, looks), failed.sum(1), days.sum(1)])
        by_place = np.column_stack([np.bincount(place, column) for column in by_unit.T])
        chances = [compare(rows, found, len(rows))[1].min() for rows in (by_unit, by_place)]
        alarms += min(chances) <= FALSE_ALARMS
    return alarms / runs


@pytest.mark.parametrize(
    "fleet", [(12, 30, 2, 0.02), (200, 4, 10, 0.003), (1000, 20, 50, 0.02), (300, 60, 30, 0.08)]
)
def test_like_units_are_pointed_out_in_at_most_one_fleet_in_twenty(fleet):
    assert share_pointed_out(*fleet) <= FALSE_ALARMS


def test_a_place_with_three_times_the_rate_is_found():
    assert share_pointed_out(1000, 10, 10, 0.01, factor=3, runs=100) >= 0.95
