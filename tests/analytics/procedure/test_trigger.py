import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analytics.procedure import Evidence
from analytics.procedure.trigger import check
from tests.analytics.procedure.fleets import START, fleet, reviews, work
from tests.analytics.procedure.oracles import each_age


def baseline(inspected, failed):
    rate = -math.log1p(-max(failed, 0.25) / inspected) / 6
    return Evidence(START, START, inspected, failed, rate, 6)


def window(*months):
    procedure = fleet(3000, 6)
    return [procedure.step(*counts).round for counts in months]


@given(
    st.sampled_from([10, 300, 10**7]),
    st.just(0) | st.floats(0, 0.6),
    st.lists(st.integers(1, 5) | st.integers(1, 3000), min_size=1, max_size=4),
)
def test_the_calibrated_threshold_is_the_negative_binomials(inspected, share, counts):
    old, months = baseline(inspected, int(share * inspected)), window(*((n, 0) for n in counts))
    ages = [age for done in months for age in each_age(done.ages)]
    expected = sum(1 - math.exp(-old.failure_rate * age) for age in ages)
    chance = stats.nbinom(old.failed + 0.5, 1 / (1 + expected / max(old.failed, 0.25)))

    found = check("calibrated", months, old, 6)
    most = round(found.threshold * len(ages))
    assert found.expected == pytest.approx(expected / len(ages))
    assert chance.sf(most - 1) >= 0.02
    assert chance.sf(most) < 0.02 or most == len(ages)


def test_the_calibrated_trigger_fires_from_the_first_count_with_a_chance_under_2_percent():
    chance = stats.nbinom(240.5, 1 / (1 + 40 / 240))
    for failed in range(50, 60):
        found = check("calibrated", window((500, failed)), baseline(3000, 240), 6)
        assert found.fired == (chance.sf(failed - 1) < 0.02) == (failed >= 56)


@pytest.mark.parametrize(("interval", "z_gamma"), [(1, 0.67449), (7, 1.80274), (12, 2.03683)])
def test_the_published_threshold(interval, z_gamma):
    found = check("published", window((500, 50), (500, 40)), baseline(3000, 240), interval)
    assert (found.found, found.expected) == (0.09, 0.08)
    assert found.threshold == pytest.approx(0.08 + z_gamma * math.sqrt(0.08 / 1000), rel=1e-5)


def test_it_looks_at_the_usable_months_among_the_latest_four():
    found = work(fleet(6000, 6), [80] * 6 + [71, 72, None, 74, 75])[-1].trigger
    assert (found.inspected, found.failed) == (3000, 72 + 74 + 75)


def test_there_is_no_check_without_a_baseline_or_a_usable_month():
    closes = work(fleet(6000, 6), [80] * 6 + [None] * 4)
    assert [close.trigger is not None for close in closes] == [False] * 6 + [True] * 3 + [False]


@pytest.mark.parametrize(("trigger", "fires"), [("calibrated", False), ("published", True)])
def test_only_the_calibrated_trigger_allows_for_a_longer_wait(trigger, fires):
    procedure = fleet(6000, 6, trigger=trigger)
    assert reviews(work(procedure, [80] * 6)) == [(5, "first")]
    for _ in range(3):
        procedure.step(0, 0)
    # The same rate, over 9 months.
    assert procedure.step(1000, round(1000 * (1 - 0.92**1.5))).trigger.fired == fires
