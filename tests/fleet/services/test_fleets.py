import pytest

from fleet import selectors
from fleet.limits import InputError
from fleet.months import Month
from fleet.services import dated
from fleet.services.fleets import create_fleet, update_fleet

START, NOW = Month.of(2022, 1), Month.of(2023, 1)


@pytest.mark.parametrize(("units", "method"), [(99, "exact"), (100, "formula")])
def test_a_new_fleet_begins_now_under_its_creator(people, clock, units, method):
    fleet = create_fleet(people.staff, name=" Cars ", units=units, interval_months=4)

    assert (fleet.name, fleet.method, fleet.start_month) == ("Cars", method, NOW)
    assert (fleet.can_manage, selectors.team(fleet).get().user) == (True, people.staff)
    assert (fleet.status.stage, fleet.status.stage_remaining) == ("1", units)
    assert selectors.groups_in(fleet, NOW).count() == 4


def test_bad_values_are_named_whether_creating_or_changing(fleet, people):
    for field, value in [
        ("name", " "),
        ("name", "x" * 121),
        ("units", 0),
        ("units", 10.5),
        ("interval_months", 241),
        ("target", float("nan")),
        ("confidence", 1),
        ("ceiling_months", 0),
        ("method", "guess"),
        ("trigger", "guess"),
        ("time_zone", "Mars/Olympus"),
        ("start_month", NOW + 2),
    ]:
        values = {"name": "Cars", "units": 10, "interval_months": 4, field: value}
        with pytest.raises(InputError, match=f"^{field}:"):
            create_fleet(people.manager, **values)
        with pytest.raises(InputError, match=f"^{field}:"):
            update_fleet(fleet, people.manager, **{field: value})


@pytest.mark.parametrize("start", [START - 6, START, NOW + 1])
def test_before_any_records_a_change_corrects_how_the_fleet_began(fleet, people, start):
    update_fleet(fleet, people.manager, start_month=start, units=600, interval_months=6, target=0.1)

    assert (selectors.sizes(fleet), selectors.intervals(fleet)) == ({start: 600}, {start: 6})
    assert fleet.settings_changes.get(cancelled_at=None).effective_month == start
    assert (fleet.rounds.last().month, fleet.rounds.last().due) == (start, 100)


def test_correcting_one_beginning_leaves_the_history_of_the_others(fleet, people):
    dated.set_interval(fleet, people.manager, 7, NOW, "Policy.")
    update_fleet(fleet, people.manager, units=13_000, effective_month=NOW, established=False)

    update_fleet(fleet, people.manager, target=0.1)

    assert selectors.intervals(fleet) == {START: 12, NOW: 7}
    assert selectors.sizes(fleet) == {START: 12_000, NOW: 13_000}


@pytest.mark.parametrize(
    ("field", "value"), [("start_month", NOW), ("established", False), ("interval_months", 6)]
)
def test_the_first_record_fixes_how_the_fleet_began(fleet, people, log, field, value):
    log(fleet, "2022-01", (1000, 141))

    with pytest.raises(InputError, match=f"^{field}:"):
        update_fleet(fleet, people.manager, **{field: value})


def test_a_new_size_holds_from_now_or_from_its_date(fleet, people, log):
    log(fleet, "2022-01", (1000, 141))

    update_fleet(fleet, people.manager, units=13_000)
    update_fleet(fleet, people.manager, units=14_000, effective_month=NOW + 1)
    assert selectors.sizes(fleet) == {START: 12_000, NOW: 13_000, NOW + 1: 14_000}
    assert fleet.units == 13_000

    update_fleet(fleet, people.manager, units=13_000, effective_month=NOW - 3)
    assert selectors.sizes(fleet) == {START: 12_000, NOW - 3: 13_000}


@pytest.mark.parametrize(
    ("units", "month", "message"),
    [
        (999, START, "units: 1,000 were inspected in January 2022.* from February 2022"),
        (5000, START - 1, "effective_month: Must be from January 2022 to February 2023"),
        (5000, NOW + 2, "effective_month"),
    ],
)
def test_a_size_must_fit_the_records(fleet, people, log, units, month, message):
    log(fleet, "2022-01", (1000, 141))

    with pytest.raises(InputError, match=message):
        update_fleet(fleet, people.manager, name="Cars", units=units, effective_month=month)

    fleet.refresh_from_db()
    assert (fleet.name, fleet.units) == ("Lamps", 12_000)
