"""Results for each unit, and lists of units, brought into a fleet."""

from datetime import date

import pytest

from inspections.imports import services
from inspections.rosters import units
from tests.inspections.imports.steps import imported, refused, results, rounds, send
from tests.inspections.rosters.steps import assert_in_step, look


@pytest.fixture
def fleet(make_fleet):
    return make_fleet("2020-01", name="Carts", units=60, established=False)


def counts(fleet):
    return fleet.roster.live().count(), fleet.results.live().count()


@pytest.mark.slow
def test_the_same_or_an_overlapping_file_counts_nothing_twice(fleet, people):
    lines = rounds(60, 3)
    imported(fleet, people.manager, results(*lines[:120]))

    assert not imported(fleet, people.manager, results(*reversed(lines[:120]))).saved
    assert imported(fleet, people.manager, results(*lines[60:])).report["new"]["results"] == 60
    assert counts(fleet) == (60, 180)
    assert_in_step(fleet)


def test_a_new_id_that_looks_like_a_listed_one_is_pointed_out(fleet, people):
    imported(fleet, people.manager, results("007,2020-01-05,pass"))

    def warnings(unit):
        return send(fleet, people.manager, results(f"{unit},2021-01-05,pass")).report["warnings"]

    assert "“7” is taken as a new unit, though the roster has “007”" in warnings("7")[0]
    assert warnings("007") == warnings("8") == []


@pytest.mark.slow
def test_an_undo_leaves_the_fleet_as_it_was(fleet, people):
    before = list(fleet.rounds.values_list("month", "units", "due", "inspected", "by_unit"))
    upload = imported(fleet, people.manager, results(*rounds(48, 3)))
    assert fleet.recommendations.filter(withdrawn_at=None).exists()

    services.undo(upload, people.manager)

    fleet.refresh_from_db()
    assert (counts(fleet), fleet.roster_from, fleet.units) == ((0, 0), None, 60)
    assert list(fleet.rounds.values_list("month", "units", "due", "inspected", "by_unit")) == before
    assert not fleet.recommendations.filter(withdrawn_at=None).exists()
    imported(fleet, people.manager, results(*rounds(48, 3)))
    assert counts(fleet) == (48, 144)
    assert_in_step(fleet)


@pytest.mark.slow
def test_an_undo_keeps_what_people_have_added_since(fleet, people):
    upload = imported(fleet, people.manager, results(*rounds(12, 1)))
    look(fleet, people.staff, ["U3"], "2023-01-10")

    services.undo(upload, people.manager)

    assert counts(fleet) == (1, 1)
    assert_in_step(fleet)


def test_counts_are_kept_and_the_roster_follows_them(fleet, people, log):
    log(fleet, "2020-01", (5, 1), (5, 0))
    early, later = "A,2020-02-20,pass", "A,2020-03-20,fail"

    message = refused(send(fleet, people.manager, results(early, later)))
    assert "Line 2, column “date”: February 2020 is before the roster can begin" in message
    imported(fleet, people.manager, results(later))

    assert str(fleet.roster_from) == "2020-03"
    assert [done.inspected for done in fleet.rounds.order_by("month")[:3]] == [5, 5, 1]
    tallies = "month,inspected,failed\n2020-04,5,0\n"
    assert "keeps a roster" in refused(send(fleet, people.manager, tallies))


@pytest.mark.slow
def test_a_list_adds_its_new_units_in_its_order(fleet, people):
    imported(fleet, people.manager, "unit,location\n7,North\n007,South\n")
    upload = imported(fleet, people.manager, "unit,location\n7,East\nB,West\n")

    listed = list(fleet.roster.live().values_list("code", "location"))
    assert listed == [("7", "North"), ("007", "South"), ("B", "West")]
    assert "already on the roster" in upload.report["warnings"][0]
    assert fleet.units == 3


@pytest.mark.slow
def test_a_result_for_a_retired_unit_is_pointed_out(fleet, people):
    imported(fleet, people.manager, results("A,2020-01-05,pass", "B,2020-01-05,pass"))
    units.change_unit(fleet.roster.get(code="A"), people.manager, out_of_service=date(2020, 6, 1))

    upload = send(fleet, people.manager, results("A,2021-01-05,pass"))

    assert "had left service" in upload.report["warnings"][0]


@pytest.mark.slow
def test_an_interval_column_dates_the_fleets_interval(fleet, people):
    text = "unit,date,result,interval\nA,2020-01-05,pass,12\nA,2021-01-05,pass,6\n"

    upload = imported(fleet, people.manager, text)

    assert fleet.interval_months == 6
    services.undo(upload, people.manager)
    fleet.refresh_from_db()
    assert fleet.interval_months == 12
