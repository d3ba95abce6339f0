import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.procedure import Ages, indicated_interval
from analytics.procedure.evidence import gather
from tests.analytics.procedure.fleets import START, fleet, work
from tests.analytics.procedure.oracles import each_age


@given(st.integers(1, 500), st.floats(0.001, 240), st.floats(0, 1), st.floats(-25, 3))
def test_a_runs_expected_failures_are_the_sum_over_its_units(size, youngest, step, log_rate):
    run, rate = Ages(size, youngest, step), math.exp(log_rate)
    total = math.fsum(-math.expm1(-rate * age) for age in each_age([run]))
    assert run.expected_failed(rate) == pytest.approx(total, rel=1e-9, abs=0)


@given(st.lists(st.tuples(st.integers(0, 200), st.floats(0, 1)), min_size=1, max_size=12))
def test_the_rate_explains_the_share_found_failed(months):
    procedure = fleet(200, 6)
    rounds = [procedure.step(n, round(n * share)).round for n, share in [(7, 0), *months]]
    evidence = gather(rounds)
    ages = np.array([age for done in rounds for age in each_age(done.ages)])
    share = max(sum(done.failed for done in rounds), 0.25) / len(ages)
    assert np.mean(-np.expm1(-evidence.failure_rate * ages)) == pytest.approx(share, rel=1e-9)
    assert evidence.observed_months * evidence.failure_rate == pytest.approx(-math.log1p(-share))


def test_with_equal_ages_it_is_the_reports_own_calculation():
    review = work(fleet(12_000, 12), [150] * 12)[-1].review
    assert review.evidence.observed_months == pytest.approx(12)
    assert review.evidence.found_failed_at(6) == pytest.approx(1 - math.sqrt(0.85))
    assert review.indicated_months == pytest.approx(
        indicated_interval(12_000, 1800, 12).indicated_months
    )


def test_only_usable_months_count():
    procedure = fleet(600, 6)
    rounds = [procedure.step(*counts).round for counts in [(0, 0), (90, 4), (80, None), (70, 2)]]
    evidence = gather(rounds)
    assert (evidence.inspected, evidence.failed) == (160, 6)
    assert (evidence.first_month, evidence.last_month) == (START + 1, START + 3)
    assert gather([rounds[0], rounds[2]]) is None


def test_the_true_rate_is_recovered_from_an_irregular_simulated_fleet():
    random, units, rate = np.random.default_rng(3), 200_000, 0.02
    seen = -12 + 12 * (np.arange(units) + 0.5) / units
    procedure, rounds, front = fleet(units, 12), [], 0
    for month, count in enumerate([0, 0, 0, 90_000, 5000, 150_000, 0, 200_000, 30_000]):
        chosen = (front + np.arange(count)) % units
        now = month + (np.arange(count) + 0.5) / max(count, 1)
        failed = (random.exponential(1 / rate, count) < now - seen[chosen]).sum()
        seen[chosen], front = now, front + count
        rounds.append(procedure.step(count, failed).round)
    assert gather(rounds).failure_rate == pytest.approx(rate, rel=0.015)
