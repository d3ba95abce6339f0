import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analytics.procedure import exact_upper_limit
from analytics.simulation.counts import failed_counts, found_failed_counts, in_service_counts
from analytics.simulation.exact_limits import exact_limits


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=120))
def test_any_chances_give_the_poisson_binomial(chances):
    counts = failed_counts(np.ones(len(chances), int), np.array(chances))
    assert counts.chances == pytest.approx(
        stats.poisson_binom.pmf(counts.values, chances), abs=1e-9
    )


@pytest.mark.parametrize("units", [1, 150, 10_000_000])
@pytest.mark.parametrize("share", [0.000001, 0.5, 0.999])
def test_a_round_is_binomial_at_any_size(units, share):
    counts = found_failed_counts(units, share)
    tails = stats.binom.sf(counts.values, units, share)
    assert counts.chance_of_more_than(counts.values) == pytest.approx(tails, abs=1e-6)


@pytest.mark.parametrize("units", [1, 3, 4097, 10_000_000])
@pytest.mark.parametrize("exposure", [0.00001, 0.2, 30])
def test_the_mean_in_service_is_the_reports(units, exposure):
    counts = in_service_counts(units, exposure)
    mean = 1 + math.expm1(-exposure) / exposure
    assert counts.values @ counts.chances / units == pytest.approx(mean, rel=1e-5)


@pytest.mark.parametrize(
    ("units", "found", "ratio"),
    [(30, range(31), 1.5), (5000, range(0, 40), 20), (50_000, range(7000, 8000), 0.6)],
)
def test_the_exact_limits_are_the_engines(units, found, ratio):
    limits = exact_limits(units, np.array(found), ratio, 0.95, lambda: None)
    some = slice(None, None, len(found) // 30)
    assert (limits[some] / units).tolist() == [
        exact_upper_limit(units, failed, ratio) for failed in found[some]
    ]
