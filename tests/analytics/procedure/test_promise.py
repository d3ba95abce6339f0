"""How often a fleet that follows one calculation is over target: summed, with no sampling."""

import itertools

import numpy as np
import pytest
from scipy import stats

from analytics.procedure import Settings, indicated_interval
from tests.analytics.procedure import oracles

TRUE_SHARES = np.geomspace(0.001, 0.6, 60)


def worst_breach_rate(units, method, target=0.05, confidence=0.95, rounds=1):
    settings = Settings(target=target, confidence=confidence, method=method)
    inspected = units * rounds
    failed = np.arange(inspected + 1)
    ratios = [
        indicated_interval(units, count, 12, inspected=inspected, settings=settings).ratio
        for count in failed
    ]
    chances = stats.binom.pmf(failed, inspected, TRUE_SHARES[:, None])
    likely = chances > 1e-9
    breaches = np.ones_like(chances)
    exposures = np.outer(-np.log1p(-TRUE_SHARES), ratios)[likely]
    breaches[likely] = oracles.chance_of_more_than(int(units * target + 1e-9), units, exposures)
    return (chances * breaches).sum(axis=1).max()


def test_the_exact_method_keeps_its_promise():
    sizes = [1, 2, 3, 5, 10, 15, 19, 20, 30, 39, 40, 59, 60, 79, 99, 100, 150, 199, 300]
    cases = itertools.product(sizes, (0.01, 0.05, 0.1))
    worst = max(worst_breach_rate(units, "exact", target) for units, target in cases)
    assert worst <= 0.05
    assert worst == pytest.approx(0.0497, abs=5e-5)


@pytest.mark.parametrize(("confidence", "rounds"), [(0.8, 1), (0.99, 1), (0.999, 1), (0.95, 5)])
def test_and_at_other_confidences_and_on_pooled_rounds(confidence, rounds):
    for units in (5, 19, 40, 99):
        assert worst_breach_rate(units, "exact", 0.05, confidence, rounds) <= 1 - confidence


@pytest.mark.parametrize(
    ("units", "target", "rate"),
    [(39, 0.05, 0.097), (119, 0.05, 0.07), (199, 0.01, 0.12), (299, 0.05, 0.0615)],
)
def test_the_formula_breaks_it_when_few_failed_units_are_allowed(units, target, rate):
    assert worst_breach_rate(units, "formula", target) == pytest.approx(rate, abs=5e-4)
