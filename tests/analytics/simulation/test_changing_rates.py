"""Drift, seasons and scatter, against integrals and moments worked out apart from the product."""

import math

import numpy as np
import pytest
from scipy import integrate

from analytics.procedure import InputError, Settings
from analytics.simulation import PolicyStudy, simulate, tables
from analytics.simulation.fleets import BatchFleet, TogetherFleet, UnitFleet
from analytics.simulation.lifetime import Lifetime
from analytics.simulation.scores import Scores, score
from analytics.simulation.world import Jump, World
from tests.analytics.simulation.test_fleets import KINDS, UNITS, play

FLEET = {"units": 300, "interval": 12, "found_failed": 0.08, "years": 4, "runs": 1, "seed": 1}


@pytest.mark.parametrize("shape", [0.7, 1, 3])
@pytest.mark.parametrize(("seen", "now"), [(-7.3, 4.1), (20.5, 22), (25, 49.9), (41, 58)])
def test_exposure_is_the_integral_of_the_rate(shape, seen, now):
    def rate(time):
        calendar = (1 + 0.5 * math.sin(2 * math.pi * time / 12)) * 2 ** (max(time, 0) / 36)
        return shape * (time - seen) ** (shape - 1) * calendar * (3 if time > 40 else 1)

    world = World(10, 12, 0.1, 60, Jump(40, 3), shape, drift=3, season=0.5)
    total, _ = integrate.quad(rate, seen, now, points=[t for t in (0, 40) if seen < t < now])
    expected = -math.log(0.9) * total / 12**shape
    assert world.exposure(seen, now) == pytest.approx(expected, rel=0.003)
    assert world.exposure(np.full(2, seen), np.asarray(now)) == pytest.approx(expected, rel=0.003)


@KINDS
def test_seasons_show_in_what_is_found(kind):
    found, _ = play(kind, World(UNITS, 3, 0.1, 12, season=0.5), [UNITS // 3] * 12)
    now, turn = np.arange(12) + 0.5, 2 * np.pi / 12
    months = 3 + 0.5 / turn * (np.cos(turn * (now - 3)) - np.cos(turn * now))
    assert found / (UNITS // 3) == pytest.approx(1 - 0.9 ** (months / 3), abs=0.005)


@pytest.mark.parametrize("kind", [UnitFleet, BatchFleet, TogetherFleet])
def test_scatter_is_in_what_is_found_and_not_in_the_fleet(kind):
    units, months = 4000, 1000
    world = World(units, 1, 0.2, months, scatter=0.3, single_visit=True)
    found, failed = play(kind, world, [units] * months)
    # A gamma multiple g gives E[exp(-g·x)] = (1 + 0.09x)^(-1/0.09).
    once, twice = ((1 - 0.09 * times * math.log(0.8)) ** (-1 / 0.09) for times in (1, 2))
    assert found.mean() / units == pytest.approx(1 - once, abs=0.005)
    assert found.std() / units == pytest.approx(math.sqrt(twice - once**2), rel=0.08)
    assert failed.mean() / units == pytest.approx(0.2, abs=0.001)
    assert failed.std() == pytest.approx(math.sqrt(units * 0.16), rel=0.08)


def test_effort_follows_the_rate_of_the_time():
    world = World(300, 12, 0.08, 72, drift=2)
    factors = [world.rate_factor(month) for month in range(36, 72, 5)]
    assert factors[0] == pytest.approx(2 ** (36.5 / 24))
    each = {factor: world.best_interval(Settings(), factor) for factor in factors}
    assert world.best_intervals(Settings(), factors) == each
    assert len(set(each.values())) > 2


def test_changes_are_counted_after_the_first_three_years():
    world, intervals = World(100, 12, 0.1, 60), [12] * 5 + [9] * 31 + [7] * 10 + [8] * 14
    scores = Scores(world)
    scores.add(score(world, Settings(), Lifetime(intervals, [1] * 60, np.zeros(60, int), [])))
    assert scores.summary(1)["changes_per_decade"] == 2 / 0.2


def test_an_alarm_under_a_rising_rate_is_not_called_false():
    study = PolicyStudy(FLEET | {"drift": 10, "season": 0.5, "scatter": 0.3})
    labels = [row[0] for row in tables.by_policy(simulate(**study.parameters), study.parameters)]
    assert "Alarms a decade" in labels
    assert "doubles every 10 years; the failure rate swings 50%" in study.title


def test_a_seed_gives_what_it_gave_in_the_first_release():
    asked = {"interval": 6, "found_failed": 0.08, "years": 5, "runs": 2, "seed": 3}
    by_unit = simulate(**asked, units=40, jump="40:2", overlooked=0.2, missed=0.1)
    by_batch = simulate(**asked, units=5000, shape=2, jump="20:3", single_visit=True)
    found = [result[key] for result in (by_unit, by_batch) for key in ("effort", "mean_failed")]
    then = [0.875, 0.0203125, 1.0625, 0.029345833333333335]
    assert found == pytest.approx(then, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"drift": 0}, "drift: Must be from 1 to 1,000"),
        ({"season": 1.5}, "season: Must be from 0% to 100%"),
        ({"scatter": -0.1}, "scatter: .*negative"),
    ],
)
def test_bad_stresses_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        PolicyStudy(FLEET | change)
