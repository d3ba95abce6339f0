import math

import pytest
from hypothesis import given, settings

from analytics.procedure import Settings, replay
from analytics.procedure.rounds import Rounds
from tests.analytics.procedure.fleets import START, fleet, history, lives, work
from tests.analytics.procedure.oracles import each_age
from tests.analytics.procedure.plain_fleet import PlainFleet


def ages(close):
    return sorted(each_age(close.round.ages))


def compare_with_a_plain_array(units, interval, established, months):
    rounds = Rounds(units, interval, START, established=established, settings=Settings())
    plain = PlainFleet(units, interval, established)
    for units, interval, inspected, named in months:
        rounds.change_size(units)
        rounds.change_interval(interval)
        if units != len(plain.units):
            plain.resize(units)
        plain.interval = interval
        if (opening := rounds.opening).cut.month == opening.month:
            plain.cut_at = opening.cut.first_position - 1
            assert opening.late == plain.waiting_before_the_cut(or_all=opening.late > 0)
        unseen = sum(math.isnan(unit.seen) for unit in plain.units)
        assert (rounds.opening.stage_remaining if rounds.opening.stage == "1" else 0) == unseen

        done = rounds.record(inspected, 0, named)
        expected, slack = plain.inspect(inspected, named)
        expected = [] if any(map(math.isnan, expected)) else sorted(expected)
        assert sorted(each_age(done.ages)) == pytest.approx(expected, abs=slack)
        mean_age = plain.month - sum(unit.seen for unit in plain.units) / units
        slack = sum(unit.slack for unit in plain.units) / units
        assert done.mean_age == (
            None if math.isnan(mean_age) else pytest.approx(mean_age, abs=slack)
        )


@settings(max_examples=200)
@given(lives(shrinking=False))
def test_runs_equal_a_plain_array_of_units(life):
    compare_with_a_plain_array(*life)


@given(lives(most_units=400))
def test_and_after_removals_they_do_to_within_the_gap_between_neighbours(life):
    compare_with_a_plain_array(*life)


def test_removals_can_bring_a_group_done_out_of_turn_to_the_front():
    compare_with_a_plain_array(600, 6, True, [(600, 6, 199, {2: 100}), (60, 6, 10, {})])


def test_an_established_fleet_on_schedule_has_always_waited_its_interval():
    for close in work(fleet(600, 6), [0] * 14):
        assert ages(close) == pytest.approx([6] * 100)
        assert close.round.mean_age == pytest.approx(3)


def test_a_new_fleet_has_no_ages_until_each_unit_has_been_seen():
    procedure = fleet(600, 6, established=False)
    closes = [procedure.step(count, 1) for count in (500, 150, 100)]
    assert [close.round.usable for close in closes] == [False, False, True]
    assert closes[0].round.mean_age is None


def test_during_the_reports_phase_in_ages_fall_from_12_months_to_7():
    procedure = fleet(840, 12)
    work(procedure, [0])
    procedure.change_interval(7)
    closes = work(procedure, [0] * 8)
    means = [sum(ages(close)) / 120 for close in closes]
    assert means == pytest.approx([12 - 5 / 7 * (month + 0.5) for month in range(7)] + [7])


def test_a_missed_month_makes_the_next_units_a_month_older():
    procedure = fleet(600, 6)
    procedure.step(0, 0)
    assert ages(procedure.step(100, 0)) == pytest.approx([7] * 100)


def test_work_done_but_not_counted_moves_the_round_and_is_not_evidence():
    procedure = fleet(600, 6)
    assert not procedure.step(100, None).round.usable
    assert ages(procedure.step(100, 0)) == pytest.approx([6] * 100)


def test_a_named_group_has_its_own_ages_and_is_passed_over_in_its_turn():
    rounds = replay(history([(100, 0, 2), (100, 0), (100, 0)])).rounds
    assert [each_age(done.ages) for done in rounds[:3]] == [
        pytest.approx([age] * 100) for age in (5, 7, 6)
    ]
    assert [done.opening.due for done in rounds[:3]] == [100, 100, 100]
    assert [done.remaining for done in rounds[:3]] == [100, 0, 0]


def test_new_units_join_at_the_back_as_just_inspected():
    procedure = fleet(600, 6)
    work(procedure, [0])
    procedure.change_size(700)
    procedure.step(600, 0)
    assert ages(procedure.step(100, 0)) == pytest.approx([1 + (r + 0.5) / 100 for r in range(100)])


def test_removed_units_leave_evenly():
    procedure = fleet(600, 6)
    work(procedure, [0, 0])
    procedure.change_size(300)
    for close in work(procedure, [0] * 7):
        assert ages(close) == pytest.approx([6] * 50)


def test_the_runs_do_not_multiply_over_the_years():
    procedure = fleet(10_000_000, 12)
    closes = [procedure.step(800_000 + 7919 * (month % 11), None) for month in range(240)]
    assert max(len(close.round.ages) for close in closes) <= 3
