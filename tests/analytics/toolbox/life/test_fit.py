import doctest
import math
from collections import UserList

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.toolbox.life import (
    Distribution,
    LifeData,
    NoMaximumError,
    Reason,
    fit,
    fitting,
    newton,
    plan_study,
)
from fleet.limits import InputError
from tests.analytics.toolbox.life import cases
from tests.analytics.toolbox.life.cases import any_rows, real, scipy_log_likelihood

distributions = st.sampled_from(list(Distribution))


def outcome(rows, distribution):
    try:
        found = fit(rows, distribution)
    except NoMaximumError as error:
        return error.reason, ()
    return None, (math.log(found.scale), found.shape)


@pytest.mark.parametrize("factor", [1, 1e9, 1e-9])
def test_readouts_in_any_unit(factor):
    found = fit(cases.in_other_units(cases.READOUTS, factor))
    assert (found.scale / factor, found.shape) == pytest.approx((445.521, 1.86723), rel=3e-6)


@pytest.mark.parametrize(
    ("rows", "scale", "shape"),
    [
        (cases.SEEN_ONCE, 44.7589, 1.92194),
        (cases.ONE_FAILURE, 3772.2, 1.45093),
        ([(50, 50, 6), (80, None, 14)], 119.744, 2.42002),
    ],
)
def test_known_fits(rows, scale, shape):
    found = fit(rows)
    assert (found.scale, found.shape) == pytest.approx((scale, shape), rel=5e-6)


def test_three_failures_in_twenty_thousand():
    found = fit([(0, 500, 1), (500, 1000, 1), (1000, 2000, 1), (2000, None, 20000)])
    assert found.shape == pytest.approx(0.73700, abs=5e-6)
    assert found.log_likelihood == pytest.approx(-32.779903, abs=5e-7)


@pytest.mark.parametrize(
    ("name", "scale", "shape", "log_likelihood"),
    [
        ("nelson-cracks", 71.6904, 1.48537, -309.6684),
        ("turbine-wheels", 46.7772, 2.17578, -189.2872),
        ("heat-exchanger", 23.6199, 1.34552, -54.4147),
        ("alpha-particles", 553.207, 0.91917, -378.3916),
        ("microprocessors", None, 0.29888, -103.9186),
        ("rocket-motors", 21.2288, 8.1262, -15.7541),
        ("v7-tubes", 29.2127, 0.82782, -221.5815),
        ("circuit-packs", None, 0.32067, -759.4673),
    ],
)
def test_real_data(name, scale, shape, log_likelihood):
    found = fit(real(name))
    assert found.shape == pytest.approx(shape, rel=2e-5)
    assert found.log_likelihood == pytest.approx(log_likelihood, abs=6e-5)
    assert scale is None or found.scale == pytest.approx(scale, rel=3e-6)


def test_the_published_lognormal_and_exponential_fits():
    wheels = fit(real("turbine-wheels"), "lognormal")
    assert (round(math.log(wheels.scale), 4), round(wheels.shape, 2)) == (3.6999, 0.72)
    particles = fit(real("alpha-particles"), "exponential")
    assert round(particles.estimate("mean"), 1) == 572.3
    assert [round(end) for end in particles.likelihood_bounds("mean")] == [498, 662]


def test_exact_times_give_the_textbook_answers():
    times = np.array([3.0, 8, 11, 20, 47])
    rows = [(time, time) for time in times]
    lognormal, constant = fit(rows, "lognormal"), fit([*rows, (50, None, 2)], "exponential")
    assert (math.log(lognormal.scale), lognormal.shape) == pytest.approx(
        (np.log(times).mean(), np.log(times).std())
    )
    assert constant.scale == pytest.approx((times.sum() + 100) / 5)
    assert constant.aic == pytest.approx(2 + 10 * (math.log(constant.scale) + 1))


@pytest.mark.parametrize("distribution", Distribution)
@pytest.mark.parametrize("width", [1e-4, 1e-7, 1e-13])
def test_a_very_narrow_interval_is_as_good_as_an_exact_time(distribution, width):
    narrow = [(low, high + width if low == high else high, n) for low, high, n in cases.MIXED]
    assert outcome(narrow, distribution)[1] == pytest.approx(
        outcome(cases.MIXED, distribution)[1], 1e-5
    )


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize(
    "rows",
    [
        [(1000, 1000, 5), (1000.001, 1000.001, 5), (1, None, 3)],
        [(1e-20, 1e-20, 1), (1, 2, 1), (1e20, 1e20, 1)],
        [(0, 1, 1), (1, 2, 1), (2, None, 10**12)],
        [(0, 1, 10**12), (1, 2, 10**12), (2, 3, 1), (500, None, 1)],
    ],
)
def test_extreme_rows_still_reach_the_peak(rows, distribution):
    found = fit(rows, distribution)
    lower, upper = found.likelihood_bounds("shape")
    assert lower < found.shape < upper
    assert found.wald_bounds("shape").upper == pytest.approx(upper, rel=1)


@pytest.mark.parametrize(
    ("rows", "reason", "says"),
    [
        ([(1000, None, 50)], Reason.NO_FAILURES, "reliability at 1,000 is at least 0.9418"),
        ([(0, 10, 30), (0, 20, 20)], Reason.NO_SURVIVORS, "at least 94.18% fail by 20"),
        ([(0, 100, 5), (100, None, 45)], Reason.ONE_LOOK, "gives a mean life of 949.1"),
        ([(100, 200, 12)], Reason.SHAPE_UNBOUNDED, "grows without limit"),
        ([(200, 300, 5), (300, None, 45)], Reason.SHAPE_UNBOUNDED, "grows without limit"),
        ([(50, 50, 6), (40, None, 3)], Reason.SHAPE_UNBOUNDED, "grows without limit"),
        ([(0, 10, 6), (10, None, 14), (0, 20, 3), (20, None, 17)], Reason.FALLS_WITH_AGE, "falls"),
        ([(0, 10, 3), (10, None, 9), (0, 20, 1), (20, None, 3)], Reason.FALLS_WITH_AGE, "level"),
    ],
)
@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_rows_with_no_maximum(rows, reason, says, distribution):
    with pytest.raises(NoMaximumError, match=says) as caught:
        fit(rows, distribution)
    assert caught.value.reason is reason


def test_a_scale_past_any_number_is_not_returned():
    with pytest.raises(NoMaximumError, match="so flat"):
        fit([(0, 10, 1000), (10, None, 10**6), (0, 20, 1001), (20, None, 10**6)])


def test_a_search_that_does_not_converge_gives_no_number(monkeypatch):
    monkeypatch.setattr(newton, "MAX_EVALUATIONS", 1)
    with pytest.raises(NoMaximumError, match="did not converge"):
        fit(cases.READOUTS)


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ([], "no units"),
        ([(1, 2, 0), (0, None, 4)], "no units"),
        ([(1, 2, 3), (200, 100, 1)], "Row 2, upper: The bounds are in the wrong order"),
        ([(-1, 2, 3)], "lower: A time cannot be negative"),
        ([(0, 0, 3)], "upper: Must be more than 0"),
        ([(1, 2, 1.5)], "count: Must be a whole number"),
        ([(1, 2, -1)], "count: Cannot be negative"),
        ([(1, math.nan, 1)], "upper: Must be a number"),
        ([("1", 2, 1)], "not the text"),
        ([(1, 1e40, 1)], "another unit of time"),
        ([(1,)], "Give lower, upper and count"),
        ([(1, 2)] * 50_001, "limit of 50,000 rows"),
    ],
)
def test_bad_rows(rows, says):
    with pytest.raises(InputError, match=says):
        fit(rows)


@pytest.mark.slow
@given(any_rows, distributions, st.floats(-20, 20), st.randoms())
def test_a_fit_ignores_the_unit_the_order_and_how_counts_are_split(rows, kind, power, random):
    changed = []
    for lower, upper, count in cases.in_other_units(rows, math.exp(power)):
        part = random.randint(0, count)
        changed += [(lower, upper, part), (lower, upper, count - part)]
    random.shuffle(changed)
    (reason, found), (same_reason, same) = outcome(rows, kind), outcome(changed, kind)
    assert same_reason is reason
    assert reason or (same[0] - power, same[1]) == pytest.approx(found, rel=1e-6, abs=1e-6)


@pytest.mark.slow
@settings(max_examples=20)
@given(any_rows, distributions)
def test_the_likelihood_is_never_below_that_of_scipys_answer(rows, kind):
    if outcome(rows, kind)[0] is None:
        found = fit(rows, kind)
        ours = scipy_log_likelihood(rows, kind, found.scale, found.shape)
        assert found.log_likelihood == pytest.approx(ours, rel=1e-8)
        assert ours >= scipy_log_likelihood(rows, kind, *cases.scipy_fit(rows, kind)) - 1e-8


@pytest.mark.slow
@given(any_rows, st.sampled_from(["weibull", "lognormal"]))
def test_no_neighbour_is_likelier(rows, kind):
    reason, _ = outcome(rows, kind)
    assert reason is not Reason.NOT_CONVERGED
    if reason is None:
        found = fit(rows, kind)
        for scale, shape in (1.001, 1), (0.999, 1), (1, 1.001), (1, 0.999):
            near = scipy_log_likelihood(rows, kind, found.scale * scale, found.shape * shape)
            assert near <= found.log_likelihood + 1e-9


@pytest.mark.parametrize("module", [fitting, plan_study])
def test_the_docstrings(module):
    assert doctest.testmod(module) == (0, 1)


odd = st.sampled_from([0, 1, 2.5, 7, None, -1, math.inf, math.nan, 1e-31, 1e31, 10**400, True, "3"])


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(st.tuples(st.just(1) | odd, st.just(7) | odd, st.just(2) | odd), max_size=2))
def test_rows_checked_at_once_fare_as_they_do_one_by_one(rows):
    def outcome(kind):
        try:
            return LifeData.of(map(kind, rows)).rows
        except InputError as error:
            return str(error)

    assert outcome(tuple) == outcome(UserList)
