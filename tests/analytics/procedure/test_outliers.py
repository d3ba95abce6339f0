from datetime import date, timedelta
from math import comb, exp, log

import pytest

from analytics.procedure import summarize
from analytics.procedure.outliers import FALSE_ALARMS, common_rate, compare
from benchmarks.outlier_rates import ALIKE, share_pointed_out
from fleet.summaries import DAYS_IN_MONTH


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


@pytest.mark.slow
@pytest.mark.parametrize("fleet", ALIKE)
def test_like_units_are_pointed_out_in_at_most_one_fleet_in_twenty(fleet):
    assert share_pointed_out(*fleet) <= FALSE_ALARMS


def test_a_place_with_three_times_the_rate_is_found():
    assert share_pointed_out(1000, 10, 10, 0.01, factor=3, runs=100) >= 0.95
