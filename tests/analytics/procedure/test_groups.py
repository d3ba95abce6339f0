import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.procedure import Cut, Group, InputError, replay
from tests.analytics.procedure.fleets import START, fleet, history, lives, work


def owed(procedure, counts):
    """(due, late, remaining) for each month."""
    rounds = [procedure.step(count, None).round for count in counts]
    return [(done.opening.due, done.opening.late, done.remaining) for done in rounds]


@given(st.integers(1, 300) | st.integers(1, 10_000_000), st.integers(1, 240), st.floats(0, 1))
def test_groups_add_up_to_the_fleet_and_follow_one_another(units, interval, place):
    first = max(round(place * units), 1)
    groups = Cut(START, units, interval, first).groups
    sizes = [group.size for group in groups]
    assert (len(sizes), sum(sizes)) == (interval, units)
    assert max(sizes) - min(sizes) <= 1
    assert groups[0].first_position == first
    for group, following in zip(groups, groups[1:] + groups[:1], strict=True):
        assert (group.first_position + group.size - following.first_position) % units == 0


@pytest.mark.parametrize(
    ("units", "sizes"),
    [(12_000, [1714, 1714, 1714, 1715, 1714, 1714, 1715]), (3, [0, 0, 1, 0, 1, 0, 1])],
)
def test_each_month_its_group_is_due(units, sizes):
    closes = work(fleet(units, 7), [0] * 14)
    assert [close.round.inspected for close in closes] == sizes * 2
    assert [close.round.opening.group.number for close in closes] == [1, 2, 3, 4, 5, 6, 7] * 2


def test_a_change_cuts_new_groups_from_where_the_round_stands():
    procedure = fleet(600, 6)
    earlier = [procedure.step(count, 0) for count in (100, 130)]
    procedure.change_interval(3)
    groups = procedure.opening.cut.groups
    assert [(group.first_position, group.size) for group in groups] == [
        (231, 200),
        (431, 200),
        (31, 200),
    ]
    assert len(earlier[-1].round.opening.cut.groups) == 6


def test_units_not_done_stay_due_ahead_of_the_next_group():
    assert owed(fleet(600, 6), [60, 0, 240, 100]) == [
        (100, 0, 40),
        (140, 40, 140),
        (240, 140, 0),
        (100, 0, 0),
    ]


def test_entries_beyond_what_is_due_are_the_next_units_done_early():
    assert owed(fleet(600, 6), [230, 0, 70]) == [(100, 0, 0), (0, 0, 0), (70, 0, 0)]


def test_inspecting_the_whole_fleet_clears_any_backlog():
    months = owed(fleet(600, 6), [0] * 20 + [600, 100])
    assert months[-2:] == [(600, 600, 0), (100, 0, 0)]


@pytest.mark.parametrize("first", [0, 60, 99])
def test_a_monthly_fleet_recovers_from_a_short_month(first):
    months = owed(fleet(100, 1), [first, 100, 100, 100])
    assert months[1:] == [(100, 100 - first, 0), (100, 0, 0), (100, 0, 0)]


def test_whole_extra_rounds_earn_no_months_off():
    months = owed(fleet(600, 6), [600] * 7 + [0] * 6)
    assert [due for due, _, _ in months[7:]] == [0, 0, 0, 0, 0, 100]


@pytest.mark.parametrize(
    ("change", "to", "late", "size"),
    [("change_interval", 30, 20, 2), ("change_size", 30, 10, 5), ("change_size", 61, 20, 10)],
)
def test_the_groups_of_a_new_cut_follow_the_late_units(change, to, late, size):
    procedure = fleet(60, 6)
    owed(procedure, [0, 0])
    getattr(procedure, change)(to)
    assert procedure.opening.group == Group(1, size, late + 1)
    assert owed(procedure, [late, 2 * size]) == [(late + size, late, size), (2 * size, size, 0)]


@given(lives(named=False))
def test_whatever_came_before_doing_what_is_due_puts_the_fleet_back_on_schedule(life):
    units, interval, established, months = life
    procedure = fleet(units, interval, established=established)
    for units, interval, inspected, _ in months:
        procedure.change_size(units)
        procedure.change_interval(interval)
        [(due, late, remaining)] = owed(procedure, [inspected])
        assert 0 <= late <= due <= units
        assert remaining == max(due - inspected, 0)
    work(procedure, [None] * (interval + 1))
    rounds = [close.round for close in work(procedure, [None] * interval)]
    assert [(done.inspected, done.opening.late) for done in rounds] == [
        (done.opening.group.size, 0) for done in rounds
    ]


def test_a_month_cannot_hold_more_inspections_than_the_fleet_has_units():
    procedure = fleet(600, 6)
    with pytest.raises(InputError, match="601 inspected in 2020-01 is more than the 600 units"):
        procedure.step(601, 0)
    assert procedure.opening == fleet(600, 6).opening


@pytest.mark.parametrize("group", [0, 7])
def test_a_named_group_must_exist(group):
    with pytest.raises(InputError, match="group: Must be from 1 to 6"):
        replay(history([(100, 0, group)]))
