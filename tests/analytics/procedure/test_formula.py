import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from analytics.procedure import Settings, indicated_interval, upper_limit
from analytics.procedure.formula import default_z_beta, solve_ratio
from tests.analytics.procedure import oracles

confidences = st.floats(0.8, 0.999)
targets = st.floats(0.000001, 0.5)


def spread_over(low, high):
    return st.floats(math.log(low), math.log(high)).map(lambda x: min(max(math.exp(x), low), high))


@st.composite
def samples(draw, fewest_units=1, most_rounds=60):
    units = round(draw(spread_over(fewest_units, 10_000_000)))
    inspected = max(round(units * draw(spread_over(0.01, most_rounds))), 1)
    some = spread_over(1, inspected).map(round)
    return units, inspected, draw(st.integers(0, inspected) | some)


def limit(units, inspected, failed, ratio, confidence=0.95):
    found = upper_limit(units, failed, ratio, inspected=inspected, confidence=confidence)
    return found.upper_limit


@given(samples(), spread_over(1e-6, 1e3), confidences, st.floats(0, 4))
def test_it_is_the_printed_formula(sample, ratio, confidence, z_beta):
    units, inspected, failed = sample
    found = upper_limit(
        units, failed, ratio, inspected=inspected, confidence=confidence, z_beta=z_beta
    )
    printed = oracles.formula_limit(*sample, ratio, confidence, z_beta)
    assert (found.expected, found.upper_limit) == pytest.approx(printed, rel=1e-6, abs=0)


def test_its_mean_and_variance_are_those_of_a_simulated_fleet():
    found = upper_limit(400, 80, 1.5, z_beta=0)
    chances = 1 - 0.8 ** (1.5 * (np.arange(400) + 0.5) / 400)
    shares = (np.random.default_rng(1).random((20_000, 400)) < chances).mean(axis=1)
    assert found.expected == pytest.approx(shares.mean(), rel=0.003)
    assert found.service_variance == pytest.approx(shares.var(), rel=0.04)


@pytest.mark.parametrize(
    ("confidence", "z_beta"),
    [
        (0.8, 2.1),
        (0.95, 2.1),
        (0.96, 2.15),
        (0.97, 2.2),
        (0.975, 2.25),
        (0.98, 2.3),
        (0.9801, 2.5),
        (0.999, 2.5),
    ],
)
def test_z_beta_follows_the_confidence(confidence, z_beta):
    assert default_z_beta(confidence) == pytest.approx(z_beta)


@given(samples(fewest_units=2), spread_over(1e-6, 1e3), st.floats(1.001, 10), confidences)
def test_up_to_one_half_the_limit_rises_with_the_ratio(sample, ratio, factor, confidence):
    shorter, longer = (limit(*sample, k, confidence) for k in (ratio, ratio * factor))
    assert longer > min(shorter, 0.5)


@given(samples(fewest_units=2), spread_over(1, 1e6), spread_over(1e-6, 1e3), confidences)
def test_up_to_one_half_the_limit_rises_with_the_failures(sample, more, ratio, confidence):
    units, inspected, failed = sample
    assume(failed < inspected)
    worse = min(failed + round(more), inspected)
    before, after = (limit(units, inspected, d, ratio, confidence) for d in (failed, worse))
    assert after > min(before, 0.5)


@pytest.mark.parametrize(
    ("before", "after", "confidence", "z_beta", "limits"),
    [
        ((20, 100, 72, 1), (20, 100, 73, 1), 0.999, 2.5, (0.6899, 0.6896)),
        ((1, 60, 5, 2), (1, 60, 6, 2), 0.8, 2.1, (0.4432, 0.4425)),
        ((10, 10**7, 0, 10**4), (10, 10**7, 0, 5 * 10**4), 0.95, 2.1, (0.235, 0.2085)),
    ],
    ids=["failures-above-one-half", "failures-of-one-unit", "ratio-after-a-million-rounds"],
)
def test_corners_where_the_printed_formula_itself_falls(before, after, confidence, z_beta, limits):
    for inputs, expected in zip((before, after), limits, strict=True):
        printed = oracles.formula_limit(*inputs, confidence, z_beta)[1]
        assert limit(*inputs, confidence) == pytest.approx(printed)
        assert printed == pytest.approx(expected, abs=5e-5)
    assert limit(*after, confidence) < limit(*before, confidence)


@pytest.mark.slow
@given(samples(most_rounds=100_000), targets, confidences)
def test_the_solver_inverts_the_limit(sample, target, confidence):
    ratio = solve_ratio(*sample, target, confidence)
    printed = oracles.formula_limit(*sample, ratio, confidence, default_z_beta(confidence))[1]
    assert printed == pytest.approx(target, rel=1e-6, abs=0)


@pytest.mark.parametrize("target", [0.18, 0.2, 0.22, 0.23, 0.23708, 0.24, 0.3])
def test_where_the_limit_crosses_the_target_again_the_solver_takes_the_first(target):
    ratio = indicated_interval(
        10, 0, 1, inspected=10**7, settings=Settings(target=target, method="formula")
    ).ratio
    shorter = ratio * np.geomspace(0.01, 0.999, 150)
    assert max(oracles.formula_limit(10, 10**7, 0, k)[1] for k in shorter) < target
    assert oracles.formula_limit(10, 10**7, 0, ratio)[1] == pytest.approx(target)
