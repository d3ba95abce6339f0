"""Which counts of failures are asked about."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.unusual import Tally, is_unusual

USUAL = [Tally(1714, 150, 7)] * 7


@pytest.mark.parametrize(
    ("failed", "asked"),
    [(1500, True), (1714, True), (15, True), (0, True), (150, False), (60, False), (400, False)],
)
@pytest.mark.parametrize("months", [1, 7])
def test_a_digit_too_many_or_too_few_is_asked_about(failed, asked, months):
    assert is_unusual(Tally(1714, failed, 7), USUAL[:months]) == asked


def test_a_real_jump_is_asked_about_once():
    jump = Tally(1714, 900, 7)

    assert is_unusual(jump, USUAL)
    assert not is_unusual(jump, [jump, *USUAL])


@pytest.mark.parametrize(("interval", "failed"), [(1, 22), (60, 930)])
def test_a_new_interval_explains_a_new_share(interval, failed):
    assert is_unusual(Tally(1714, failed, 7), USUAL)
    assert not is_unusual(Tally(1714, failed, interval), USUAL)


tallies = st.builds(
    lambda inspected, share, interval: Tally(inspected, round(inspected * share), interval),
    st.integers(1, 10_000_000),
    st.floats(0, 1),
    st.integers(1, 240),
)


@given(st.lists(tallies, min_size=1, max_size=12))
def test_the_same_as_last_month_is_never_asked_about(history):
    assert not is_unusual(history[0], history)


@pytest.mark.parametrize("inspected", [5, 50, 1714, 100_000])
def test_honest_counts_are_seldom_asked_about(inspected):
    """Made-up fleets, whose rate of failure swings by half with the seasons, and by chance."""
    random, asked, months = np.random.default_rng(inspected), 0, 0
    seasons = 1 + 0.5 * np.sin(np.arange(25) * np.pi / 6)
    for rate in np.geomspace(0.002, 1, 100):
        shares = -np.expm1(-rate * seasons * random.lognormal(0, 0.2, 25))
        counts = [Tally(inspected, int(each), 12) for each in random.binomial(inspected, shares)]
        for at in range(24):
            asked += is_unusual(counts[at], counts[at + 1 : at + 13])
            months += 1
    assert asked / months < 0.005
