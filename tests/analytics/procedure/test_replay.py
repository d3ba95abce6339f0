from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.procedure import InputError, Settings, Tally, replay
from tests.analytics.procedure.fleets import START, fleet, history, lives


@settings(max_examples=60)
@given(
    lives(named=False),
    st.sampled_from(["exact", "formula", "adaptive"]),
    st.randoms(use_true_random=False),
)
def test_stepping_equals_replay(life, method, random):
    units, interval, established, months = life
    goal = Settings(method=method)
    procedure = fleet(units, interval, established=established, method=method)
    log, closes, sizes, intervals, goals = [], [], {}, {}, {}
    for index, (size, every, inspected, _) in enumerate(months):
        sizes[START + index], intervals[START + index] = size, every
        goals[START + index] = replace(goal, target=random.choice([0.05, 0.2]))
        log.append((inspected, random.choice([None, 0, 0, inspected // 9, inspected // 2])))
        procedure.change_size(size)
        procedure.change_interval(every)
        procedure.change_settings(goals[START + index])
        closes.append(procedure.step(*log[-1]))

    changes = {"size_changes": sizes, "interval_changes": intervals, "settings_changes": goals}
    result = replay(history(log, units, interval, established=established, **changes))
    assert result.closes == tuple(closes)
    assert result.now == procedure.opening
    assert result.requested_review() == procedure.requested_review()
    assert result.failed_in_service() == procedure.failed_in_service()


@pytest.mark.parametrize("month", [START, START - 3])
def test_a_change_in_or_before_the_first_month_replaces_the_starting_value(month):
    changed = history(
        [],
        size_changes={month: 80},
        interval_changes={month: 4},
        settings_changes={month: Settings(target=0.1)},
    )
    assert replay(changed).now == fleet(80, 4, target=0.1).opening


def test_and_does_when_stepping():
    procedure = fleet(600, 6)
    procedure.change_interval(4)
    procedure.change_size(80)
    assert procedure.step(20, 1) == fleet(80, 4).step(20, 1)


def test_tallies_of_one_month_add_up_in_any_order():
    parts = [Tally(START + 1, 100, 2), Tally(START, 30, 1), Tally(START, 70, 4)]
    in_parts = replay(replace(history([]), tallies=parts))
    assert in_parts.closes == replay(history([(100, 5), (100, 2)])).closes


def test_one_uncounted_entry_makes_its_month_unusable():
    parts = [Tally(START, 30, None), Tally(START, 70, 4)]
    done = replay(replace(history([]), tallies=parts)).rounds[0]
    assert (done.inspected, done.usable, done.complete) == (100, False, True)


def test_extras_neither_move_the_round_nor_count_as_evidence():
    plain = history([(100, 5)] * 6)
    extras = [Tally(START + 2, 40, 40, extra=True), Tally(START + 9, 5, 0, extra=True)]
    assert replay(replace(plain, tallies=[*plain.tallies, *extras])).closes == replay(plain).closes


@pytest.mark.parametrize(
    ("months", "closed"),
    [
        ([(99, 0)], None),
        ([(100, 0)], 0),
        ([(100, 0), (99, 0)], 0),
        ([(60, 0), (100, 0)], None),
        ([(60, 0), (140, 0)], 1),
        ([(200, 0), (0, 0)], 0),
    ],
)
def test_a_month_closes_early_once_its_due_units_are_all_recorded(months, closed):
    result = replay(history(months), closed_through=START - 1)
    assert result.closed_through == (None if closed is None else START + closed)
    assert result.now.month == (START if closed is None else START + closed + 1)


def test_an_open_month_runs_no_review_and_one_closed_by_the_calendar_does():
    log = history([(100, 8)] * 6 + [(90, 60)])
    assert [review.kind for review in replay(log, closed_through=START + 5).reviews] == ["first"]
    later = replay(log, closed_through=START + 8)
    assert [review.kind for review in later.reviews] == ["first", "emergency"]
    assert (later.now.month, later.now.late) == (START + 9, 210)


def test_a_corrected_record_changes_only_what_follows_it():
    before = replay(history([(100, 8)] * 6 + [(100, 80)]))
    after = replay(history([(100, 8)] * 6 + [(100, 8)]))
    assert before.closes[:6] == after.closes[:6]
    assert (len(before.reviews), len(after.reviews)) == (2, 1)


def test_a_change_not_yet_in_force_changes_nothing():
    log = history([(100, 8)] * 6, interval_changes={START + 7: 4})
    assert replay(log).now.interval_months == 6
    assert replay(log, current_month=START + 7).now.interval_months == 4


@pytest.mark.parametrize("month", [START - 1, START + 2])
def test_only_closed_months_can_be_looked_up(month):
    with pytest.raises(IndexError, match="not a closed month"):
        replay(history([(100, 8)] * 2)).updates.at(month)


def test_impossible_tallies_are_refused():
    with pytest.raises(InputError, match="failed: 6 failed is more than the 5 inspected"):
        Tally(START, 5, 6)
    with pytest.raises(InputError, match="month: 2019-12 is before the fleet began"):
        replay(replace(history([]), tallies=[Tally(START - 1, 5, 0)]))
