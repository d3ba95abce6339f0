import numpy as np
import pytest
from hypothesis import given
from scipy import stats
from scipy.optimize import isotonic_regression

from analytics.toolbox.life import turnbull
from tests.analytics.toolbox.life.cases import any_rows, columns, real


def test_the_cracks():
    last = turnbull(real("nelson-cracks"))[-1]
    assert (last.upper, 1 - last.failed) == pytest.approx((63.48, 73 / 167))


def test_intervals_are_open_on_the_left():
    assert turnbull([(0, 10, 1), (10, 20, 3)]) == [
        (0, 10, pytest.approx(0.25)),
        (10, 20, pytest.approx(1)),
    ]
    assert turnbull([(0, 10, 1), (10, 10, 1), (10, None, 2)]) == [(10, 10, pytest.approx(0.5))]
    assert turnbull([(5, None, 9)]) == []


def test_exact_times_and_survivors_give_kaplan_and_meier():
    random = np.random.default_rng(1)
    times, survived = random.integers(1, 40, 200).tolist(), random.random(200) < 0.4
    steps = turnbull((t, None if alive else t) for t, alive in zip(times, survived, strict=True))
    expected = stats.ecdf(stats.CensoredData.right_censored(times, survived)).cdf
    ages, shares = [step.upper for step in steps], [step.failed for step in steps]
    assert ages == sorted(set(np.array(times)[~survived]))
    assert shares == pytest.approx(expected.evaluate(ages), abs=1e-6)


def test_one_look_at_each_of_many_units_gives_the_isotonic_shares():
    random = np.random.default_rng(2)
    ages = np.sort(random.uniform(1, 100, 3000))
    failed = 60 * random.weibull(2, 3000) < ages
    steps = turnbull(
        (0, age) if bad else (age, None) for age, bad in zip(ages, failed, strict=True)
    )
    expected = isotonic_regression(failed).x
    assert [step.failed for step in steps] == pytest.approx(
        np.unique(expected[expected > 0]), abs=1e-6
    )


@given(any_rows)
def test_no_shift_of_chance_to_any_age_raises_the_likelihood(rows):
    steps, (lower, upper, count) = turnbull(rows), columns(rows)
    ages = np.array([*(step.upper for step in steps), 1000])
    masses = np.diff([0, *(step.failed for step in steps), 1])

    def holds(ages):
        return ((lower < ages[:, None]) & (ages[:, None] <= upper)) | (upper == ages[:, None])

    gains = holds(np.arange(0.5, 102, 0.5)) @ (count / (masses @ holds(ages)))
    assert gains.max() <= count.sum() * (1 + 1e-5)
