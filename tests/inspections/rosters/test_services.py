import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from analytics.models import Attention
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.months import Month
from fleet.services import fleets
from inspections.rosters import results, selectors, units
from inspections.rosters.drafts import NewUnit
from inspections.rosters.results import Rest
from inspections.selectors import current_work
from tests.inspections.rosters.steps import assert_in_step, due, found, look, on


def unit(fleet, code):
    return fleet.roster.get(code=code)


def rest(fleet, codes):
    return Rest(codes, on("2023-01-11"), fleet.revision)


def test_groups_hold_real_units_and_keep_them_as_the_month_goes_on(under_way, people):
    for codes in "B", "ACD":
        groups = [selectors.units(under_way, group=number) for number in (1, 2, 3)]
        assert ["".join(map(str, group)) for group in groups] == ["ABCD", "EFGH", "IJKL"]
        look(under_way, people.staff, codes, "2023-01-10")
    assert (due(under_way), under_way.open_month) == ("", Month.of(2023, 2))


def test_a_unit_that_could_not_be_inspected_stays_due_and_then_is_late(under_way, people, clock):
    look(under_way, people.staff, "B", "2023-01-10", "skipped")
    look(under_way, people.staff, "A", "2023-01-10", "failed", rest=rest(under_way, "CD"))
    assert due(under_way) == "B"
    clock("2023-02-09")
    look(under_way, people.staff, "EF", "2023-02-09")
    [work] = current_work([under_way])
    assert (due(under_way), work.due, work.late) == ("BGH", 3, 1)
    assert under_way.status.attention <= Attention.LATE
    assert_in_step(under_way)


def test_the_rest_leaves_out_what_was_recorded_since_it_was_shown(under_way, people):
    shown = rest(under_way, "ABCD")
    look(under_way, people.manager, "A", "2023-01-10", "failed")
    look(under_way, people.manager, "B", "2023-01-10", "skipped")
    assert results.record(under_way, people.staff, [], rest=shown).passed == 2
    assert (due(under_way), [*map(str, selectors.awaiting_repair(under_way))]) == ("B", ["A"])
    with pytest.raises(ConflictError, match="nothing was saved"):
        results.record(under_way, people.staff, [], rest=shown)


def test_a_repeated_request_saves_once(under_way, people):
    shown = {"rest": rest(under_way, "BCD"), "request_key": "k"}

    def send(outcome):
        return look(under_way, people.staff, "A", "2023-01-10", outcome, **shown)

    assert send("failed") == send("failed")
    assert under_way.results.count() == 16
    with pytest.raises(ConflictError, match="other results: 3 passed, 1 failed"):
        send("passed")


@pytest.mark.slow
def test_a_correction_keeps_the_old_result_and_replays(under_way, people):
    look(under_way, people.staff, "A", "2023-01-10")
    result = under_way.results.first()
    results.correct(result, people.manager, outcome="failed", reason="Misread")
    assert under_way.rounds.get(month=Month.of(2023, 1)).failed == 1
    results.void(result, people.manager, reason="Wrong cart")
    assert [(old.outcome, old.voids) for old in result.corrections.all()] == [
        ("failed", True),
        ("passed", False),
    ]
    assert due(under_way) == "ABCD"
    assert_in_step(under_way)
    with pytest.raises(ConflictError, match="voided"):
        results.void(result, people.manager, reason="Again")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "day", "cause"),
    [
        ("A", "2023-01-16", "16 January 2023 is in the future"),
        ("A", "2022-09-30", "before the roster began, in October 2022"),
        ("a", "2023-01-10", "Not on the roster: “a”"),
        ("M", "2023-01-14", "M entered service only on 15 January 2023"),
        ("L", "2023-01-14", "L left service on 2 January 2023"),
    ],
)
def test_an_impossible_result_saves_none_of_its_batch(under_way, people, code, day, cause):
    units.add_units(under_way, people.manager, [NewUnit("M")])
    units.change_unit(unit(under_way, "L"), people.manager, out_of_service=on("2023-01-02"))
    with pytest.raises(InputError, match=cause):
        results.record(under_way, people.staff, found("B", "2023-01-10") + found([code], day))
    assert under_way.results.count() == 12


def test_ids_are_text_and_past_months_keep_their_size(under_way, people):
    units.add_units(under_way, people.manager, [NewUnit("007"), NewUnit("7")])
    units.change_unit(unit(under_way, "B"), people.manager, out_of_service=on("2023-01-15"))
    assert [done.units for done in under_way.rounds.all()] == [13, 12, 12, 12]
    assert (due(under_way), unit(under_way, "B").changes.get().out_of_service) == ("ACD", None)
    assert_in_step(under_way)
    with pytest.raises(InputError, match="Already on the roster: “7”"):
        units.add_units(under_way, people.manager, [NewUnit("07"), NewUnit("7")])
    with pytest.raises(InputError, match="inspected after then, on 10 October 2022"):
        units.change_unit(unit(under_way, "A"), people.manager, out_of_service=on("2022-10-09"))
    with pytest.raises(InputError, match="size follows its list"):
        fleets.update_fleet(under_way, people.manager, units=20)


def test_reordering(roster, people):
    units.reorder(roster, people.manager, "LK")
    units.reorder(roster, people.manager, "JA", after="C")
    assert due(roster) == "".join(map(str, roster.roster.all())) == "LKBCJADEFGHI"


def test_a_tally_fleet_moves_to_a_roster_and_keeps_its_history(make_fleet, people, log):
    fleet = make_fleet("2022-07", units=6, interval_months=3)
    log(fleet, "2022-07", *[(2, 0)] * 6)
    before = list(fleet.recommendations.values_list("pk", "state"))
    listed = [NewUnit(code) for code in "ABCDEF"]
    with pytest.raises(InputError, match="Must be January 2023 or later"):
        units.start_roster(fleet, people.manager, Month.of(2022, 12), listed)
    units.start_roster(fleet, people.manager, Month.of(2023, 1), listed)
    assert list(fleet.recommendations.values_list("pk", "state")) == before != []
    assert (due(fleet), fleet.status.stage) == ("AB", "2")
    look(fleet, people.staff, "AB", "2023-01-10")
    assert fleet.rounds.get(month=Month.of(2023, 1)).usable
    with pytest.raises(InputError, match="keeps a roster"):
        log(fleet, "2023-01", (2, 0))
    with pytest.raises(ConflictError, match="since January 2023"):
        units.start_roster(fleet, people.manager, Month.of(2023, 2))


@pytest.mark.parametrize("month", [Month.of(2020, 1), Month.of(2023, 2)])
def test_a_roster_with_no_results_can_start_in_another_month(roster, people, month):
    units.start_roster(roster, people.manager, month)
    assert (roster.start_month, roster.roster_from, roster.units) == (month, month, 12)
    assert_in_step(roster)


def test_saving_a_result_reads_only_that_units_results(under_way, people):
    with CaptureQueriesContext(connection) as queries:
        look(under_way, people.staff, "A", "2023-01-10")
    reads = [query["sql"] for query in queries if 'FROM "inspections_result"' in query["sql"]]
    assert reads
    assert all('"unit_id" IN (' in sql for sql in reads)


def test_the_database_refuses_impossible_units_and_results(under_way):
    first, result = under_way.roster.filter(code="A"), under_way.results.all()
    for rows, values in [
        (first, {"code": "B"}),
        (first, {"code": ""}),
        (first, {"in_service": on("2023-01-02"), "out_of_service": on("2023-01-01")}),
        (result, {"outcome": "maybe"}),
    ]:
        with pytest.raises(IntegrityError), transaction.atomic():
            rows.update(**values)
