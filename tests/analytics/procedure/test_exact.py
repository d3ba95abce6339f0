import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.procedure import Settings, exact, exact_upper_limit, indicated_interval
from analytics.procedure.failed_count import SUMMED_UP_TO_UNITS
from tests.analytics.procedure import oracles


def ratio(units, inspected, failed, target=0.05, confidence=0.95):
    goal = Settings(target=target, confidence=confidence, method="exact")
    return indicated_interval(units, failed, 12, inspected=inspected, settings=goal).ratio


def worst_error(units, allowed):
    solve, target = oracles.exact_solver(units, allowed), min((allowed + 0.5) / units, 0.5)
    cases = [(units, 0), (units, units // 10), (units, units - 1), (30 * units, 3 * units)]
    return max(
        abs(ratio(units, *counts, target, confidence) / solve(*counts, confidence) - 1)
        for counts, confidence in itertools.product(cases, (0.8, 0.999))
    )


@pytest.mark.parametrize(("units", "allowed"), [(1, 0), (10, 1), (39, 1), (99, 49), (300, 15)])
def test_it_matches_a_sum_over_every_unit(units, allowed):
    assert worst_error(units, allowed) < 0.0002


@pytest.mark.slow
@pytest.mark.parametrize(
    ("units", "allowed"),
    [(SUMMED_UP_TO_UNITS + 1, allowed) for allowed in (0, 1, 5, 25, 100, 250)] + [(3000, 150)],
)
def test_the_approximation_for_large_fleets_moves_the_ratio_by_under_a_thousandth(units, allowed):
    assert worst_error(units, allowed) < 0.001


@pytest.mark.slow
@pytest.mark.parametrize(("units", "allowed"), [(39, 1), (1500, 750)])
def test_nor_does_the_one_for_a_thousand_failures_or_more(units, allowed):
    solve, target = oracles.exact_solver(units, allowed), allowed / units
    for counts in (2000, 1000), (10**6, 999), (10**6, 1000), (10**6, 999_000):
        found = ratio(units, *counts, target, 0.999)
        assert found == pytest.approx(solve(*counts, 0.999), rel=0.001)


@pytest.mark.parametrize("confidence", [0.8, 0.95, 0.99, 0.999])
@pytest.mark.parametrize(("units", "inspected"), [(1, 1), (19, 19), (19, 500), (900_000, 40)])
def test_with_none_found_and_none_allowed_it_has_a_closed_form(units, inspected, confidence):
    # λT₁ is exponential with mean 1/n, so no unit is failed with chance 1/(1 + KN/2n).
    expected = 2 * inspected / units * (1 - confidence) / confidence
    assert ratio(units, inspected, 0, 0.000001, confidence) == pytest.approx(expected, rel=1e-4)


def test_simulated_fleets_breach_as_often_as_promised():
    random, runs = np.random.default_rng(2), 100_000
    exposures = -np.log1p(-random.beta(8 + 1, 200 - 8, runs)) * ratio(40, 200, 8)
    chances = 1 - np.exp(-np.outer(exposures, (np.arange(40) + 0.5) / 40))
    failed = (random.random((runs, 40)) < chances).sum(axis=1)
    assert (failed > 2).mean() == pytest.approx(0.05, abs=0.0025)


def test_when_every_unit_failed_no_interval_will_do():
    assert ratio(40, 40, 40) == 0
    assert exact_upper_limit(40, 40, 0.01) == 1


def test_binary_rounding_does_not_cost_an_allowed_unit():
    assert 100 * 0.29 < 29
    assert ratio(100, 100, 10, 0.29) == ratio(100, 100, 10, 0.295) > ratio(100, 100, 10, 0.289)


@settings(max_examples=40)
@given(st.sampled_from([7, 40, 99, 2000]), st.integers(2, 3000), st.floats(0, 1))
def test_more_failures_shorten_it_and_its_limit_inverts_it(units, inspected, share):
    failed = min(int(share * inspected), inspected - 1)
    found = ratio(units, inspected, failed, 0.2)
    assert ratio(units, inspected, failed + 1, 0.2) < found
    below, above = (
        exact_upper_limit(units, failed, found * factor, inspected=inspected)
        for factor in (0.999, 1.001)
    )
    assert below <= 0.2 < above


def test_for_the_largest_fleet_it_agrees_with_the_formula():
    by_formula = indicated_interval(10_000_000, 1_500_000, 12).ratio
    assert ratio(10_000_000, 10_000_000, 1_500_000) == pytest.approx(by_formula, rel=1e-4)


@pytest.mark.filterwarnings("error")
def test_a_single_inspection_with_a_fraction_failed_gives_no_warning():
    ratios = [exact.solve_ratio(20, 0, 1, failed / 100, 0.95) for failed in range(0, 100, 4)]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[-1] > 0
