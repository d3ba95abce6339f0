import math

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar

from analytics.toolbox.life import QUANTITIES, Distribution, fit, fit_report
from analytics.toolbox.life.existence import NoMaximumError
from tests.analytics.toolbox.life import cases
from tests.analytics.toolbox.life.cases import SCIPY, scipy_log_likelihood

AT = 80


def by_scipy(distribution, quantity, scale, shape):
    law, given = SCIPY[distribution], (shape, 0, scale)
    if share := {"median": 0.5, "b10": 0.1, "b1": 0.01}.get(quantity):
        return law.ppf(share, *given)
    if quantity == "mean":
        return law.mean(*given)
    return {"scale": scale, "shape": shape, "reliability": law.sf(AT, *given)}[quantity]


@pytest.mark.parametrize("units", [1, 10_000_000])
@pytest.mark.parametrize("early", [1e-6, 1e-12])
def test_a_nearly_flat_likelihood_is_climbed_to_its_top(early, units):
    found = fit([(early, None, units), (early, 1, units)], "exponential")
    mean = (1 - early) / math.log1p((1 - early) / (2 * early))
    lower, upper = found.likelihood_bounds("mean")
    assert found.scale == pytest.approx(mean, rel=1e-5)
    assert lower < mean < upper


def test_one_too_flat_to_climb_gives_no_number():
    with pytest.raises(NoMaximumError, match="did not converge"):
        fit([(1e-30, None, 10_000_000), (1e-30, 1, 10_000_000)], "exponential")


@pytest.mark.parametrize("distribution", Distribution)
def test_estimates_are_those_of_the_fitted_curve(distribution):
    found = fit(cases.MIXED, distribution)
    for name in QUANTITIES:
        expected = by_scipy(distribution, name, found.scale, found.shape)
        assert found.estimate(name, AT) == pytest.approx(expected)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
@pytest.mark.parametrize("quantity", ["shape", "mean", "b1", "reliability"])
def test_the_profile_falls_by_the_chi_square_point_at_each_bound(distribution, quantity):
    found = fit(cases.MIXED, distribution, confidence=0.9)

    def deficit(free, bound):
        scale, shape = found.scale * math.exp(free), bound
        if quantity != "shape":
            shape = found.shape * math.exp(free)
            if quantity == "reliability":
                scale = AT / SCIPY[distribution].isf(bound, shape)
            else:
                scale = bound / by_scipy(distribution, quantity, 1, shape)
        return found.log_likelihood - scipy_log_likelihood(cases.MIXED, distribution, scale, shape)

    for bound in found.likelihood_bounds(quantity, AT):
        least = minimize_scalar(deficit, bounds=(-1, 1), args=(bound,)).fun
        assert 2 * least == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


@pytest.mark.parametrize("distribution", ["weibull", "lognormal"])
def test_wald_bounds_match_a_numerical_hessian(distribution):
    found, steps = fit(cases.MIXED, distribution), np.eye(2) * 1e-4
    peak = np.log([found.scale, found.shape])

    def height(point):
        return scipy_log_likelihood(cases.MIXED, distribution, *np.exp(point))

    def slope(function, point):
        return np.array([(function(point + h) - function(point - h)) / 2e-4 for h in steps])

    covariance = np.linalg.inv(-slope(lambda point: slope(height, point), peak))
    for name in QUANTITIES[:-1]:
        moves = slope(
            lambda at, name=name: math.log(by_scipy(distribution, name, *np.exp(at))), peak
        )
        factor = math.exp(1.959964 * math.sqrt(moves @ covariance @ moves))
        value = found.estimate(name)
        assert found.wald_bounds(name) == pytest.approx((value / factor, value * factor), rel=1e-4)


@pytest.mark.parametrize("at", [1e-9, 300, 1e20])
def test_reliability_bounds_stay_between_none_and_all(at):
    found = fit(cases.ONE_FAILURE)
    for lower, upper in (
        found.wald_bounds("reliability", at),
        found.likelihood_bounds("reliability", at),
    ):
        assert 0 <= lower <= found.estimate("reliability", at) <= upper <= 1


def test_an_end_that_the_data_leave_open_is_said_to_be_open():
    rows = [(0, 10, 2), (10, None, 8), (0, 20, 3), (20, None, 7)]
    assert fit(rows).likelihood_bounds("shape").lower == 0
    assert fit(rows, "lognormal").likelihood_bounds("shape").upper == math.inf
    estimates = fit_report(rows).as_json()["estimates"]
    assert estimates["median"]["likelihood_ratio"][1] is None
    assert estimates["b1"]["likelihood_ratio"][0] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("distribution", "shape", "method", "runs"),
    [
        ("weibull", 1.4, "wald_bounds", 1000),
        ("lognormal", 0.8, "wald_bounds", 500),
        ("weibull", 1.4, "likelihood_bounds", 300),
        ("exponential", 1, "likelihood_bounds", 500),
    ],
)
def test_bounds_cover_at_their_stated_level(distribution, shape, method, runs):
    looks, names = [0, 25, 50, 75, 100, math.inf], ("b10", "reliability")
    chances = np.diff(SCIPY[distribution].cdf(looks, shape, scale=120))
    truths = {name: by_scipy(distribution, name, 120, shape) for name in names}
    covered = dict.fromkeys(names, 0)
    for counts in np.random.default_rng(2017).multinomial(200, chances, runs).tolist():
        found = fit(zip(looks, looks[1:], counts, strict=False), distribution, confidence=0.9)
        for name, truth in truths.items():
            lower, upper = getattr(found, method)(name, AT)
            covered[name] += lower <= truth <= upper
    for count in covered.values():
        assert count / runs == pytest.approx(0.9, abs=3 * math.sqrt(0.09 / runs))


def test_the_report_ranks_by_aic_and_says_what_it_found():
    report = fit_report(cases.real("nelson-cracks"), "exponential")
    assert [each.distribution for each in report.rivals] == ["weibull", "lognormal", "exponential"]
    assert report.rivals[0].aic == pytest.approx(4 + 2 * 309.6684, abs=1e-3)
    assert " ".join(report.wear).startswith("These units wear out. The Weibull shape is 1.49")
    assert report.warnings[0].message == "The Weibull fits clearly better: its AIC is 12.0 lower."
    assert "fail early" in fit_report(cases.real("circuit-packs")).wear[0]


def test_the_report_warns_of_few_failures_and_of_ages_never_seen():
    report = fit_report(cases.ONE_FAILURE)
    assert "cannot be ruled out" in report.wear[0]
    assert [warning.code for warning in report.warnings] == ["few-failures", "extrapolated"]


def test_one_look_gives_the_exponential_alone():
    report = fit_report([(0, 100, 15), (100, None, 5)], "exponential")
    assert report.fit.scale == pytest.approx(100 / math.log(4))
    assert report.wear == ["These rows cannot show whether the units wear out."]
    assert [warning.message[:16] for warning in report.warnings] == [
        "No Weibull fit. ",
        "No lognormal fit",
    ]
