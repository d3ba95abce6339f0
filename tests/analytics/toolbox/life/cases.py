"""Rows with known answers, random rows, and SciPy's likelihood to hold ours against."""

import numpy as np
from hypothesis import strategies as st
from scipy import stats

from analytics.toolbox.life import read_life_data
from tests.support import real_data

READOUTS = [(0, 100, 3), (100, 200, 7), (200, 300, 9), (300, None, 31)]
ONE_FAILURE = [(100, 200, 1), (300, None, 39)]
SEEN_ONCE = [(0, 10, 1), (10, None, 19), (0, 20, 4), (20, None, 16), (0, 40, 11), (40, None, 9)]
MIXED = [(0, 40, 2), (30, 70, 4), (55, 55, 3), (60, 120, 5), (90, None, 6), (130, 130, 1)]
SCIPY = {"weibull": stats.weibull_min, "exponential": stats.weibull_min, "lognormal": stats.lognorm}


def real(name):
    return read_life_data(real_data(f"life/{name}.csv").read_bytes()).data.rows


def in_other_units(rows, factor):
    return [(lower * factor, upper and upper * factor, count) for lower, upper, count in rows]


def columns(rows):
    return np.array([(lower, upper or np.inf, count) for lower, upper, count in rows], float).T


def scipy_log_likelihood(rows, distribution, scale, shape):
    law, (lower, upper, count) = SCIPY[distribution], columns(rows)
    given = shape, 0, scale
    with np.errstate(all="ignore"):
        above = law.sf(lower, *given)
        chance = np.where(
            above < 0.5,
            above - law.sf(upper, *given),
            law.cdf(upper, *given) - law.cdf(lower, *given),
        )
        return float(count @ np.where(lower == upper, law.logpdf(lower, *given), np.log(chance)))


def scipy_fit(rows, distribution):
    """(scale, shape), by SciPy's own search."""
    lower, upper, count = columns(rows)
    ends = np.repeat([np.where(lower, lower, -np.inf), upper], count.astype(int), axis=1)
    fixed = {"f0": 1} if distribution == "exponential" else {}
    with np.errstate(all="ignore"):
        data = stats.CensoredData.interval_censored(*ends)
        shape, _, scale = SCIPY[distribution].fit(data, floc=0, **fixed)
    return scale, shape


@st.composite
def any_row(draw):
    age, more = draw(st.integers(1, 60)), draw(st.integers(1, 40))
    bounds = draw(st.sampled_from([(0, age), (age, None), (age, age + more), (age, age)]))
    return *bounds, draw(st.integers(1, 20))


any_rows = st.lists(any_row(), min_size=2, max_size=10)
