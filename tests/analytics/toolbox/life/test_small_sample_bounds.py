"""Few failures make the likelihood lopsided, which is where a search for its bounds goes wrong."""

import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from analytics.toolbox.life import QUANTITIES, Distribution, NoMaximumError, fit, fit_report
from tests.analytics.toolbox.life.brute_force import Profile

AT = 30
# Past these a life is no longer a number, and a reliability reads as 0 or 1.
LOG_LIFE, SCORE = (-700, 700), (-7, 6)
# A slope of a millionth or less is an open end.
LOG_SHAPE = (-14, 14)


def small_sample(random):
    """Three to twenty units: all seen at a few looks, each seen once, or watched to a few ends."""
    lives = random.uniform(25, 90) * random.weibull(random.uniform(0.6, 6), random.integers(3, 21))
    looks = np.cumsum(random.choice([3, 6, 12, 12, 24], random.integers(2, 5))).astype(float)
    kind = random.choice(["looks", "looks", "once", "exact"])
    if kind == "looks":
        ends, places = [0, *looks, math.inf], np.searchsorted(looks, lives)
        rows = [(ends[place], ends[place + 1]) for place in places]
    elif kind == "once":
        seen = zip(lives, random.choice(looks[:3], len(lives)), strict=True)
        rows = [(0, age) if life < age else (age, math.inf) for life, age in seen]
    else:
        stop = min(np.sort(lives)[:4][-1], looks[-1])
        rows = [(math.ceil(life),) * 2 if life <= stop else (stop + 1, math.inf) for life in lives]
    return [(float(low), float(high), count) for (low, high), count in Counter(rows).items()]


def fitted_samples(distribution, confidence, wanted, seed):
    random, fits = np.random.default_rng(seed), {}
    while len(fits) < wanted:
        rows = tuple(sorted(small_sample(random)))
        try:
            fits[rows] = fit(rows, distribution, confidence=confidence)
        except NoMaximumError:
            continue
    return fits


def disagreements(distribution, confidence, wanted, seed):
    fits = fitted_samples(distribution, confidence, wanted, seed)
    samples, profile = list(fits), Profile(list(fits), distribution, confidence)
    law, wrong = stats.norm if distribution == "lognormal" else stats.gumbel_l, []
    for quantity in QUANTITIES:
        given = np.array([each.likelihood_bounds(quantity, AT) for each in fits.values()])
        with np.errstate(divide="ignore"):
            ours = law.isf(given[:, ::-1]) if quantity == "reliability" else np.log(given)
        reach = {"reliability": SCORE, "shape": LOG_SHAPE}.get(quantity, LOG_LIFE)
        ours, theirs = ours.clip(*reach), profile.bounds(quantity, AT).clip(*reach)
        # The grid is good to a small share of how far an end lies from the middle of the data.
        middle = 0 if quantity in ("shape", "reliability") else math.log(AT)
        differs = np.abs(ours - theirs) > 0.003 * (1 + np.abs(theirs - middle))
        for place in np.flatnonzero(differs.any(axis=1)):
            wrong.append((quantity, samples[place], ours[place], theirs[place]))
    return wrong


def test_four_failures_late_in_life_show_wear():
    report = fit_report([(24, 36, 1), (36, 48, 3), (48, None, 6)])
    assert report.estimates["shape"].likelihood_ratio == pytest.approx((1.832, 15.575), rel=1e-3)
    assert report.wear[0] == "These units wear out."


@pytest.mark.parametrize("distribution", Distribution)
def test_a_few_small_samples_agree_with_brute_force(distribution):
    assert disagreements(distribution, 0.95, 8, seed=1) == []


@pytest.mark.slow
@pytest.mark.parametrize("distribution", Distribution)
@pytest.mark.parametrize(("confidence", "samples"), [(0.95, 450), (0.8, 100), (0.999, 120)])
def test_many_small_samples_agree_with_brute_force(distribution, confidence, samples):
    assert disagreements(distribution, confidence, samples, seed=samples) == []
