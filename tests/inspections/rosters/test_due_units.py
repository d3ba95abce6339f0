"""What is due is a set of units: nothing that happens to one of them lets another off."""

import pytest

from analytics.recommendations import deciding
from fleet.months import Month
from inspections.rosters import bulk, results, selectors, units
from inspections.rosters.drafts import NewUnit
from inspections.selectors import current_work
from tests.analytics.steps import seen
from tests.inspections.rosters.steps import assert_in_step, due, found, hidden_import, look, on
from tests.support import text_of

CODES = [f"U{number:03}" for number in range(300)]
SKIPPED = CODES[24]


def listed(fleet, **chosen):
    return [unit.code for unit in selectors.units(seen(fleet), **chosen or {"show": "due"})]


def work(fleet):
    [found] = current_work([seen(fleet)])
    return found


def retire(fleet, by, code, day):
    units.change_unit(fleet.roster.get(code=code), by, out_of_service=on(day))


@pytest.fixture
def new_roster(make_fleet, people):
    def make(codes, interval_months):
        fleet = make_fleet("2023-01", interval_months=interval_months, established=False)
        units.start_roster(fleet, people.manager, fleet.start_month, [*map(NewUnit, codes)])
        return fleet

    return make


@pytest.fixture
def one_skipped(new_roster, people):
    fleet = new_roster(CODES, 12)
    look(fleet, people.staff, [SKIPPED], "2023-01-10", "skipped")
    look(fleet, people.staff, CODES[:24], "2023-01-10")
    return fleet


EVENTS = {
    "retired": lambda fleet, by: retire(fleet, by, "U200", "2023-01-15"),
    "inspected early": lambda fleet, by: look(fleet, by, ["U200"], "2023-01-15"),
    "moved to the front": lambda fleet, by: units.reorder(fleet, by, ["U200"]),
    "added": lambda fleet, by: units.add_units(fleet, by, [*map(NewUnit, "ABCDEFGHIJKLM")]),
}


@pytest.mark.slow
@pytest.mark.parametrize("event", EVENTS)
def test_a_skipped_unit_stays_due_when_another_is(event, one_skipped, people, as_person, clock):
    fleet, staff = one_skipped, as_person("staff")
    EVENTS[event](fleet, people.manager)

    assert listed(fleet) == [SKIPPED]
    assert "Not due" not in text_of(staff.get(fleet.roster.get(code=SKIPPED).get_absolute_url()))
    page = text_of(staff.get("/due/"))
    assert ("1 still due in January" in page, "Done" in page) == (True, False)
    assert fleet.open_month == Month.of(2023, 1)

    clock("2023-02-08")
    assert (SKIPPED in listed(fleet), work(fleet).late) == (True, 1)
    look(fleet, people.staff, [SKIPPED], "2023-02-08")
    assert (SKIPPED in listed(fleet), work(fleet).late) == (False, 0)
    assert_in_step(fleet)


@pytest.mark.slow
def test_a_voided_result_makes_that_unit_due_again_and_no_other(one_skipped, people):
    look(one_skipped, people.staff, ["U025"], "2023-01-15")
    results.void(one_skipped.results.get(unit__code="U003"), people.manager, reason="Wrong cart")
    assert listed(one_skipped) == ["U003", SKIPPED]
    assert_in_step(one_skipped)


def test_a_new_order_decides_the_later_groups_and_leaves_the_past_alone(new_roster, people, clock):
    fleet = new_roster("ABCDEFGH", 4)
    units.reorder(fleet, people.manager, "C")
    assert due(fleet) == "CA"
    look(fleet, people.staff, "CA", "2023-01-10")
    clock("2023-02-10")
    units.reorder(fleet, people.manager, "HG")
    assert ["".join(listed(fleet, group=n)) for n in (1, 2, 3, 4)] == ["CA", "BD", "HG", "EF"]
    assert (due(fleet), fleet.rounds.get(month=Month.of(2023, 1)).remaining) == ("BD", 0)
    assert_in_step(fleet)


@pytest.mark.parametrize(("months", "wanted"), [(12, "ABCDE"), (2, "ABCDEFGHIJ")])
def test_a_new_interval_leaves_late_units_late_and_first(under_way, people, clock, months, wanted):
    clock("2023-02-10")
    assert (due(seen(under_way)), work(under_way).late) == ("ABCDEFGH", 4)
    deciding.set_interval(under_way, people.manager, interval_months=months, reason="Policy")
    late = selectors.front(under_way, selectors.this_round(under_way), late=True)
    assert (due(under_way), "".join(map(str, late)), work(under_way).late) == (wanted, "ABCD", 4)
    assert_in_step(under_way)


def test_a_move_to_a_roster_keeps_late_work_late(make_fleet, log, people):
    fleet = make_fleet("2022-11", units=6, interval_months=3)
    log(fleet, "2022-11", (2, 0), (1, 0))
    assert (work(fleet).due, work(fleet).late) == (3, 1)
    units.start_roster(fleet, people.manager, Month.of(2023, 1), [*map(NewUnit, "ABCDEF")])
    assert (due(fleet), work(fleet).late) == ("ABC", 1)


def test_an_imported_past_is_not_held_to_the_order_of_the_list(roster, people):
    days = {"KCGE": "2022-10-10", "LAJH": "2022-11-10", "BDF": "2022-12-10", "KC": "2023-01-10"}
    past = [result for codes, day in days.items() for result in found(codes, day)]
    source, _ = hidden_import(roster, people.manager, rows=past)
    bulk.publish(source)
    assert [done.remaining for done in roster.rounds.reverse()] == [0, 0, 1, 3]
    assert (due(roster), work(roster).late) == ("IEG", 1)
    assert_in_step(roster)
    bulk.undo(source)
    assert (due(roster), work(roster).late) == ("ABCDEFGHIJKL", 12)
    assert_in_step(roster)


def test_a_file_of_this_months_results_lets_no_unit_off(one_skipped, people):
    source, _ = hidden_import(one_skipped, people.manager, rows=found(["U200"], "2023-01-02"))
    bulk.publish(source)
    assert listed(one_skipped) == [SKIPPED]


def test_until_last_month_closes_its_units_are_told_from_the_late_ones(under_way, people, clock):
    look(under_way, people.staff, "BCD", "2023-01-10")
    clock("2023-03-03")
    assert (work(under_way).late, work(under_way).unlogged, work(under_way).due) == (1, 5, 4)
    look(under_way, people.staff, "AE", "2023-03-03")
    assert (work(under_way).late, work(under_way).unlogged, work(under_way).due) == (0, 3, 4)


@pytest.mark.slow
@pytest.mark.parametrize(("founders", "interval"), [("AB", 1), ("ABC", 3), ("AB", 6)])
@pytest.mark.parametrize("added_in", [1, 2])
def test_added_units_are_first_due_an_interval_later_and_move_no_other(
    new_roster, people, clock, founders, interval, added_in
):
    fleet, alone = new_roster(founders, interval), new_roster(founders, interval)
    for each in fleet, alone:
        look(each, people.staff, "A", "2023-01-10")
    for month in range(1, added_in + interval + 1):
        clock(today := f"2023-{month:02}-20")
        if month == added_in:
            units.add_units(fleet, people.manager, [*map(NewUnit, "WXYZ")])
        wanted = listed(alone)
        assert sorted(listed(fleet)) == sorted(wanted) + [*"WXYZ"] * (month == added_in + interval)
        for each in (fleet, alone) if wanted else ():
            look(each, people.staff, wanted, today)
    assert_in_step(fleet)
