import json

import numpy as np
import pytest

from analytics import study
from analytics.procedure import InputError, Settings
from analytics.simulation import PolicyStudy, ValidationStudy, simulate
from analytics.simulation.lifetime import Lifetime
from analytics.simulation.scores import Scores, score
from analytics.simulation.world import Jump, World
from benchmarks import policy_table
from tests.analytics.procedure import oracles

LAMPS = {"units": 12_000, "interval": 12, "found_failed": 0.15, "years": 6, "runs": 20, "seed": 1}


@pytest.mark.slow
@pytest.mark.parametrize("row", [policy_table.ROWS[index] for index in (1, 3, 5)])
def test_a_separate_implementation_agrees(row):
    result = policy_table.run(row, 20)
    for key in policy_table.MEANS:
        assert policy_table.agrees(row, result, key), (key, result[key])


@pytest.mark.slow
def test_an_unchanged_interval_is_over_target_as_often_as_the_sum_says():
    result = simulate(units=60, interval=6, found_failed=0.1, years=8, runs=30, seed=2)
    kept = result["policies"]["unchanged"]
    (chance,) = oracles.chance_of_more_than(3, 60, -np.log(0.9))
    assert abs(kept["months_over_target"] - chance) < 3 * kept["months_over_target_error"] < 0.11
    assert (kept["inspections_per_year"], kept["false_alarms_per_decade"]) == (120, 0)


@pytest.mark.slow
def test_a_large_fleet_notices_a_doubling_in_three_months():
    result = simulate(**LAMPS, jump="48:2")
    assert result["median_detection_months"] == pytest.approx(3, abs=1)
    assert result["policies"]["unchanged"]["median_detection_months"] is None
    intervals = result["policies"]["own"]["fan"]["interval"]["p50"]
    assert (intervals[0], intervals[-1]) == (12, 3)


@pytest.mark.slow
def test_single_visits_break_the_published_policy_and_not_the_fleets_own():
    result = simulate(**LAMPS | {"found_failed": 0.142}, single_visit=True)
    assert result["holds"] is True
    assert result["verdict"].startswith("The goal is met")
    assert result["policies"]["published"]["months_over_target"] > 3 * 0.05


@pytest.mark.slow
@pytest.mark.parametrize("stress", [{"overlooked": 0.3}, {"missed": 0.5}])
def test_careless_inspections_miss_the_goal(stress):
    result = simulate(**LAMPS, **stress)
    assert result["holds"] is False
    assert result["verdict"].startswith("The goal is missed")


def test_a_decided_change_is_phased_in_from_the_second_month():
    policies = simulate(**LAMPS | {"runs": 1}, adopt=5)["policies"]
    assert policies["own"]["fan"]["interval"]["p50"][:3] == [12, 5, 5]
    assert set(policies["unchanged"]["fan"]["interval"]["p50"]) == {12}


def test_each_figure_follows_its_definition():
    world = World(100, 12, 0.1, 60, Jump(48, 2))
    scores = Scores(world)
    for over, emergencies in (6, [12, 13, 48, 50, 55]), (0, [57]), (12, []):
        failed = np.array([99] * 36 + [6] * over + [5] * (24 - over))
        scores.add(score(world, Settings(), Lifetime([12] * 60, [10] * 60, failed, emergencies)))
    figures = scores.summary(inspections_needed=120)
    assert figures["months_over_target"] == 0.25
    assert figures["months_over_target_error"] == pytest.approx(0.25 / 3**0.5)
    assert figures["effort"] == 2
    assert figures["false_alarms_per_decade"] == pytest.approx(2 / 3 / 0.3)
    assert (figures["median_detection_months"], figures["detected"]) == (9, 2 / 3)
    assert figures["fan"]["failed"]["p50"][36:44] == [0.06] * 6 + [0.05] * 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "parameters"),
    [
        (PolicyStudy, LAMPS | {"years": 70, "runs": 3, "seed": None, "jump": "30:1.5"}),
        (ValidationStudy, {"preset": "E-3", "runs": 500}),
    ],
)
def test_chunks_may_run_anywhere_in_any_order(kind, parameters):
    first = kind(parameters)
    kept = json.dumps(first.parameters)
    assert first.chunks > 1
    parts = [
        json.dumps(kind(json.loads(kept)).run_chunk(index, lambda: None))
        for index in reversed(range(first.chunks))
    ]
    assert first.combine(map(json.loads, reversed(parts))) == study.run(first)
    assert kind(parameters).parameters["seed"] != first.parameters["seed"]


@pytest.mark.parametrize("units", [1, 2001, 10_000_000])
@pytest.mark.parametrize(
    "extreme",
    [
        {"interval": 240, "found_failed": 0.000001, "shape": 20, "missed": 0.9, "jump": "47:0.01"},
        {"interval": 1, "found_failed": 0.999, "shape": 20, "jump": "0:100", "missed": 0.5},
        {
            "interval": 1,
            "found_failed": 0.09,
            "overlooked": 0.9,
            "single_visit": True,
            "shape": 0.1,
        },
    ],
)
def test_the_extremes_give_numbers(units, extreme):
    result = simulate(units=units, years=4, runs=1, seed=1, **extreme)
    assert json.dumps(result, allow_nan=False)
    assert result["verdict"].startswith("Too few runs to say")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"years": 3}, "years: Must be from 4 to 100"),
        ({"runs": 10_001}, "runs: Must be from 1 to 10,000"),
        ({"runs": 10_000, "years": 11}, "at most 100,000, not 110,000"),
        ({"jump": "20"}, "MONTH:FACTOR"),
        ({"jump": 20}, "MONTH:FACTOR"),
        ({"jump": "72:2"}, "from 0 to 71"),
        ({"jump": "20:nan"}, "Its factor"),
        ({"single_visit": "no"}, "true or false"),
        ({"trigger": "none"}, "calibrated or published"),
        ({"overlooked": 0.85}, "less than 100%"),
    ],
)
def test_bad_parameters_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        PolicyStudy(LAMPS | change)
