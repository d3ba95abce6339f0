import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.procedure import Ages, Settings, replay
from analytics.toolbox.seasons.warning import season_warning
from analytics.toolbox.seasons.wave import Findings, Wave, wave_in, yearly_wave
from analytics.toolbox.seasons.worst_season import worst_season_months
from benchmarks import season_rates
from benchmarks.made_up_seasons import START, Story, months_over_target, season
from benchmarks.made_up_wear import replayed_roster

approx = pytest.approx
SEASONAL = Story(12_000, 7, 36, factor=season(0.5))


def lived(story, **choices):
    return replay(story.history(story.failures(1, 1)[0], Settings(**choices)))


@pytest.mark.parametrize(("interval", "changes"), [(1, {}), (7, {}), (12, {12: 5}), (18, {})])
def test_the_wave_is_the_rates_own_whatever_the_wait(interval, changes):
    """Findings peak half a wait later than the rate does, and after 18 months are upside down."""
    story = replace(SEASONAL, units=1_000_000, interval=interval, changes=changes)
    wave = yearly_wave(lived(story))

    assert (wave.swing, wave.peak) == (approx(0.5, abs=0.03), approx(3, abs=0.15))
    assert wave.rate == approx(story.rate, rel=0.06)


def test_it_waits_for_24_usable_months():
    result = lived(SEASONAL)

    assert yearly_wave(result, START + 22) is None
    assert yearly_wave(result, START + 23).months == 24


def test_a_bad_group_that_comes_round_every_january_is_no_season():
    ages = (Ages(1000, 12.0, 0.0),)
    counts = (round(150 + 100 * math.cos(math.pi * month / 6)) for month in range(60))

    assert wave_in(tuple(Findings(START + n, d, ages) for n, d in enumerate(counts))) is None


def test_after_a_jump_the_wave_rides_on_the_new_rate():
    story = replace(SEASONAL, months=48, factor=lambda t: season(0.5)(t) * (1 + (t > 30)))

    assert yearly_wave(lived(story)).rate == approx(2 * story.rate, rel=0.12)


@pytest.mark.parametrize("factor", [0.6, 1.4])
def test_one_odd_last_month_does_not_stand_for_a_vast_jump(factor):
    failures = SEASONAL.failures(1, 1)[0]
    failures[-1] *= factor
    wave = yearly_wave(replay(SEASONAL.history(failures)))

    assert worst_season_months(wave, SEASONAL.units, Settings()) > 2.5


def test_a_roster_shows_it_at_the_units_own_ages():
    random = np.random.default_rng(3)
    days = np.cumsum(random.integers(40, 200, (500, 16)), axis=1)
    months = days / 30.4375
    hazard = 0.03 * (months - 0.6 * 6 / np.pi * np.cos(np.pi * months / 6))
    failed = random.exponential(size=days.shape) < np.diff(hazard, prepend=hazard[:, :1])
    dates = (np.datetime64(START.first_day) + days).tolist()
    rows = [(u, dates[u][n], bool(failed[u, n])) for u, n in np.argwhere(days < 1400).tolist()]
    wave = yearly_wave(replayed_roster(rows, interval=4))

    assert (wave.swing, wave.peak) == (approx(0.6, abs=0.15), approx(3, abs=0.6))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(st.integers(1, 10**7), st.floats(0, 1), st.floats(0.03, 240), st.integers(1, 14)),
        min_size=24,
        max_size=30,
    )
)
def test_any_records_give_a_finite_wave_or_none(rows):
    months = np.cumsum([gap for *_, gap in rows]).tolist()
    wave = wave_in(
        tuple(
            Findings(START + month, round(size * share), (Ages(size, age, 0.0),))
            for month, (size, share, age, _) in zip(months, rows, strict=True)
        )
    )

    assert wave is None or math.isfinite(worst_season_months(wave, 100, Settings()))


def worst_of_the_year(rate, months, *, whole_wait):
    """The share failed, by adding the rate up over small steps of age."""
    step = months / 2000
    ages = (np.arange(2000) + 0.5) * step
    rates = rate * season(0.5)(np.arange(0, 12, 0.05)[:, None] - ages)
    failed = 1 - np.exp(-(rates.cumsum(1) - rates / 2) * step)
    return failed[:, -1] if whole_wait else failed.mean(1)


@pytest.mark.parametrize("rate", [0.002, 0.008, 0.05])
@pytest.mark.parametrize(
    ("choices", "whole_wait"),
    [
        ({}, False),
        ({"together": True}, True),
        ({"goal": "average"}, False),
        ({"goal": "found"}, True),
    ],
)
def test_a_known_wave_just_meets_each_goal_at_its_worst(rate, choices, whole_wait):
    wave = Wave(60, rate, rate * 1e-4, 0.5, 1e-4, 3, 0)
    months = worst_season_months(wave, 10**7, Settings(method="adaptive", **choices))

    assert worst_of_the_year(rate, months, whole_wait=whole_wait).max() == approx(0.049, abs=0.0011)


def test_failures_that_wait_for_an_overhaul_have_seasons_too():
    goal = Settings(method="adaptive", goal="average", coverage=0.7, overhaul_months=24)
    months = worst_season_months(Wave(60, 0.005, 1e-6, 0.5, 1e-4, 3, 0), 8, goal)
    found = worst_of_the_year(0.005, months, whole_wait=False)
    missed = worst_of_the_year(0.005 * 3 / 7, 24, whole_wait=False)

    assert (1 - (1 - found) * (1 - missed)).max() == approx(0.049, abs=0.0011)
    assert worst_season_months(Wave(60, 0.05, 1e-6, 0.5, 1e-4, 3, 0), 8, goal) == 0


def test_doubt_and_single_visits_shorten_it():
    wave = Wave(60, 0.01, 0.0002, 0.5, 0.02, 3, 0)
    months = worst_season_months(wave, 5000, Settings())

    assert worst_season_months(wave, 5000, Settings(single_visit=True)) == approx(months - 1)
    for doubt in ({"rate_error": 0.002}, {"swing_error": 0.3}):
        assert worst_season_months(replace(wave, **doubt), 5000, Settings()) < 0.9 * months


@pytest.mark.parametrize("method", ["formula", "exact", "adaptive"])
def test_every_method_warns_with_an_interval_that_keeps_the_promise(method):
    result = lived(SEASONAL, method=method)
    review = result.requested_review()
    warning = season_warning(review, result)

    assert warning.worst_month in (3, 4)
    assert months_over_target(SEASONAL, warning.interval_months) <= 0.05
    assert months_over_target(SEASONAL, review.interval_months) > 0.05
    assert f"every {warning.interval_months} months" in warning.message
    assert ("does not allow for that" in warning.message) == (
        warning.interval_months < review.recommended_months
    )
    assert season_warning(result.reviews[0], result) is None


def test_it_never_offers_more_than_was_recommended_nor_promises_what_monthly_work_cannot_do():
    result = lived(SEASONAL)
    short = season_warning(replace(result.requested_review(), recommended_months=2), result)

    assert "every 2 months, as recommended, meets the goal even then" in short.message
    result = lived(SEASONAL, target=0.005)
    assert "cannot meet the goal" in season_warning(result.requested_review(), result).message


@pytest.mark.slow
@pytest.mark.parametrize("title", season_rates.NO_SEASONS)
def test_few_fleets_are_warned_falsely(title):
    assert season_rates.warned(replace(season_rates.NO_SEASONS[title], months=36), 100) <= 0.05


@pytest.mark.slow
def test_a_large_fleet_finds_its_seasons_and_is_given_a_safe_interval():
    story = replace(season_rates.SEASONAL, months=36)
    given = season_rates.advised(story, 60)

    assert given.total() >= 57
    assert min(given) >= 3
    assert season_rates.over_target(story, given) <= 0.05
