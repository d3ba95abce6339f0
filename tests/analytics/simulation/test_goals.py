"""The simulated truth under each goal, and for a fleet that is inspected all together."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from analytics.procedure import InputError, Settings
from analytics.simulation import PolicyStudy, simulate, validate
from analytics.simulation.fleets import new_fleet
from analytics.simulation.lifetime import follow_procedure, keep_interval
from analytics.simulation.world import PARTS, Jump, World

FLEET = {"units": 40, "interval": 12, "found_failed": 0.04, "years": 4, "runs": 1, "seed": 1}
ADAPTIVE = FLEET | {"method": "adaptive"}
EXPOSURE = -math.log(0.9)


def unavailable(exposure):
    return 1 + math.expm1(-exposure) / exposure


def left_alone(world, missed=()):
    fleet = new_fleet(world, np.random.default_rng(1))
    return keep_interval(world, fleet, [month in missed for month in range(world.months)])


@pytest.mark.parametrize("units", [1, 8, 5000])
@pytest.mark.parametrize("work", [{}, {"single_visit": True}, {"together": True}])
@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ({"goal": "found"}, 0.1),
        ({"goal": "average"}, unavailable(EXPOSURE)),
        (
            {"goal": "average", "coverage": 0.8, "overhaul_months": 120},
            1 - (1 - unavailable(EXPOSURE)) * (1 - unavailable(10 * EXPOSURE / 4)),
        ),
    ],
)
def test_a_steady_fleet_shows_its_goals_formula_in_every_month(units, work, goal, expected):
    failed = left_alone(World(units, 12, 0.1, 50, **work, **goal)).failed
    assert failed / PARTS == pytest.approx([expected] * 50, rel=1e-6)


def test_average_agrees_with_the_units_that_are_really_failed():
    stress = {"shape": 2, "overlooked": 0.3, "season": 0.5}
    chances = left_alone(World(10**6, 12, 0.1, 48, goal="average", **stress)).failed[12:]
    counts = left_alone(World(10**6, 12, 0.1, 48, **stress)).failed[12:]
    assert chances.mean() / PARTS == pytest.approx(counts.mean() / 10**6, rel=0.01)


def test_a_late_round_counts_for_every_month_of_its_wait():
    failed = left_alone(World(8, 12, 0.1, 30, together=True, goal="found"), {12, 13}).failed
    waits = [12] + [14] * 14 + [10] * 10 + [12] * 5
    assert failed / PARTS == pytest.approx([1 - 0.9 ** (wait / 12) for wait in waits])


def test_a_fleet_done_together_is_measured_at_its_peak():
    lifetime = left_alone(World(10**6, 12, 0.1, 30, Jump(25, 2), together=True))
    assert [month for month, count in enumerate(lifetime.inspected) if count] == [0, 12, 24]
    assert lifetime.failed / 10**6 == pytest.approx([0.1] * 25 + [0.19] * 5, abs=0.002)


@pytest.mark.parametrize(
    ("choice", "meets"),
    [
        ({"goal": "found"}, lambda x: -math.expm1(-x) <= 0.05),
        ({"goal": "average"}, lambda x: unavailable(x) <= 0.05),
        ({"together": True}, lambda x: stats.binom.sf(15, 300, -math.expm1(-x)) <= 0.05),
    ],
)
def test_the_best_interval_is_the_longest_that_meets_that_goal(choice, meets):
    best = sum(meets(-2 * math.log(0.99) * months / 12) for months in range(1, 241))
    assert World(300, 12, 0.01, 48, **choice).best_interval(Settings(), 2) == best


def test_the_engine_learns_the_true_rate_from_the_first_round():
    world = World(10**6, 12, 0.03, 48, together=True, goal="found")
    settings = Settings(method="adaptive", goal="found", together=True, confidence=0.5)
    fleet = new_fleet(world, np.random.default_rng(1))
    lifetime = follow_procedure(world, fleet, [False] * 48, settings, None)
    # 3% at 12 months is 5% at 20.2. Taken as evenly spread, the units would seem to allow 10.
    chosen = lifetime.intervals[1]
    assert 18 <= chosen <= 20
    assert [month for month, count in enumerate(lifetime.inspected) if count][:2] == [0, chosen]


@pytest.mark.slow
def test_advice_for_even_groups_fails_a_fleet_done_together():
    asked = {"units": 300, "found_failed": 0.08, "years": 12, "runs": 20, "together": True}
    policies = simulate(**ADAPTIVE | asked)["policies"]
    assert (
        policies["own"]["months_over_target"] < 0.05 < policies["published"]["months_over_target"]
    )


@pytest.mark.slow
@pytest.mark.parametrize("units", [1, 10_000_000])
@pytest.mark.parametrize(
    "extreme",
    [
        {"interval": 240, "found_failed": 1e-6, "together": True, "missed": 0.9, "scatter": 1e-300},
        {"interval": 1, "found_failed": 0.999, "drift": 1, "season": 1, "scatter": 2, "shape": 0.1},
        {"goal": "found", "confidence": 0.5, "shape": 20, "drift": 1, "jump": "0:100"},
        {"goal": "average", "coverage": 0.01, "overhaul": 1200, "season": 1, "overlooked": 0.9},
    ],
)
def test_the_extremes_give_numbers(units, extreme):
    assert json.dumps(simulate(**ADAPTIVE | extreme | {"units": units}), allow_nan=False)


def test_the_parameters_make_the_same_study_again():
    asked = {"goal": "average", "coverage": 0.9, "overhaul": 60, "starting_rate": "0.12/year"}
    kept = PolicyStudy(ADAPTIVE | asked).parameters
    assert kept["starting_rate"] == pytest.approx(0.01)
    assert PolicyStudy(json.loads(json.dumps(kept))).parameters == kept


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"method": "exact", "goal": "found"}, "^goal: .*needs the adaptive method"),
        ({"method": None, "together": True}, "^together: .*needs the adaptive method"),
        ({"goal": "average", "coverage": 0.9}, "^overhaul: Needed with a coverage"),
        ({"goal": "average", "coverage": "most"}, "^coverage: Must be a number"),
        ({"starting_rate": 0}, "^starting_rate: Must be positive"),
        ({"starting_rate": "3/furlong"}, "not a known unit"),
        ({"starting_rate": [1]}, "^starting_rate: Must be a number"),
        ({"confidence": 0.6}, "Only the goals"),
        ({"trigger": "published"}, "does not go with the adaptive method"),
    ],
)
def test_bad_choices_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        PolicyStudy(ADAPTIVE | change)


def test_a_validation_says_where_to_test_the_adaptive_method():
    with pytest.raises(InputError, match=r"formula, exact or both\. .* “simulate”"):
        validate(units=40, found_failed=0.04, ratio=1, method="adaptive")
