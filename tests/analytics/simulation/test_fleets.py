"""Both kinds of simulated fleet, against sums by hand and against each other."""

import numpy as np
import pytest

from analytics.procedure import Settings
from analytics.simulation.fleets import BatchFleet, UnitFleet
from analytics.simulation.lifetime import keep_interval
from analytics.simulation.world import Jump, World
from tests.analytics.procedure import oracles

UNITS = 240_000
KINDS = pytest.mark.parametrize("kind", [UnitFleet, BatchFleet])
WAITS = np.linspace(0, 1, 2001)[1::2]


def play(kind, world, inspections):
    fleet = kind(world, np.random.default_rng(5))
    found = [fleet.pass_month(month, count) for month, count in enumerate(inspections)]
    return np.array(found), fleet.failed_in_service()


@KINDS
@pytest.mark.parametrize(
    ("stress", "in_service"),
    [
        ({}, 1 - (0.8**WAITS).mean()),
        ({"shape": 3}, 1 - (0.8 ** (WAITS**3)).mean()),
        ({"shape": 0.5}, 1 - (0.8 ** (WAITS**0.5)).mean()),
        ({"single_visit": True}, 1 - (0.8 ** (np.arange(1, 7) / 6)).mean()),
        # 40% are failed when inspected and 20% after it, so 3 in 4 working ones last a round.
        ({"overlooked": 0.5}, 1 - 0.8 * (0.75**WAITS).mean()),
    ],
)
def test_a_steady_fleet_shows_what_was_asked_whatever_the_stress(kind, stress, in_service):
    found, failed = play(kind, World(UNITS, 6, 0.2, 18, **stress), [UNITS // 6] * 18)
    assert found / (UNITS // 6) == pytest.approx(0.2, abs=0.008)
    assert failed / UNITS == pytest.approx(in_service, abs=0.003)


@KINDS
def test_a_jump_acts_only_on_the_time_after_it(kind):
    found, _ = play(kind, World(UNITS, 4, 0.1, 8, Jump(2, 3)), [UNITS // 4] * 8)
    after = np.clip(np.arange(8) + 0.5 - 2, 0, 4)
    assert found / (UNITS // 4) == pytest.approx(1 - 0.9 ** ((4 + 2 * after) / 4), abs=0.006)


@pytest.mark.parametrize("single_visit", [False, True])
def test_the_two_agree_under_every_stress_and_ragged_rounds(single_visit):
    world = World(UNITS, 5, 0.1, 12, Jump(4, 2), 1.8, overlooked=0.3, single_visit=single_visit)
    shares = [0.2, 0, 0, 0.6, 0.05, 1, 0.33, 0.33, 0, 0.9, 0.5, 0.1]
    inspections = [int(UNITS * share) for share in shares]
    for by_unit, by_batch in zip(
        play(UnitFleet, world, inspections), play(BatchFleet, world, inspections), strict=True
    ):
        assert (np.abs(by_unit - by_batch) <= 4 * np.sqrt(by_unit + by_batch)).all()


def test_a_unit_fails_at_the_same_moment_under_any_policy():
    world = World(500, 10, 0.2, 9)
    _, left_alone = play(UnitFleet, world, [0] * 9)
    found, inspected = play(UnitFleet, world, [0] * 8 + [500])
    assert (left_alone[:8] == inspected[:8]).all()
    assert left_alone[7] <= found[8] <= left_alone[8]


def test_an_unchanged_interval_makes_up_missed_months():
    world = World(10, 4, 0.1, 8)
    missed = [False, True, True, False, False, False, False, False]
    lifetime = keep_interval(world, UnitFleet(world, np.random.default_rng(1)), missed)
    assert lifetime.inspected == [2, 0, 0, 8, 2, 3, 2, 3]


@pytest.mark.parametrize(("units", "share"), [(40, 0.04), (300, 0.08), (300, 0.9)])
def test_the_best_interval_is_the_longest_that_meets_the_goal(units, share):
    exposures = -np.log1p(-share) / 12 * np.arange(1, 241)
    meeting = (oracles.chance_of_more_than(units // 20, units, exposures) <= 0.05).sum()
    assert World(units, 12, share, 48).best_interval(Settings()) == max(meeting, 1)
