import random
from contextlib import suppress
from datetime import timedelta

import pytest

from fleet.limits import InputError
from inspections import selectors as entry_selectors
from inspections.rosters import bulk, publishing, results, units
from inspections.rosters.bulk import NewResult, NewUnit, Written
from tests.inspections.rosters.steps import assert_in_step, due, found, hidden_import, look, on


@pytest.mark.slow
def test_an_import_counts_only_while_it_is_live(under_way, people):
    rows = found("ABZ", "2023-01-05", "failed")
    source, written = hidden_import(under_way, people.manager, [NewUnit("Y")], rows)
    assert written == Written(units=2, results=3)
    for switch, shown in (None, "ABCD"), (bulk.publish, "CD"), (bulk.undo, "ABCD"):
        for _ in range(2 if switch else 0):
            switch(source)
        assert due(under_way) == shown
        assert under_way.units == under_way.roster.live().count() == (14 if source.live else 12)
        assert_in_step(under_way)
    assert under_way.roster.get(code="Z").in_service == on("2023-01-05")


@pytest.mark.slow
def test_an_overlapping_file_counts_nothing_twice_and_brings_nothing_back(under_way, people):
    rows = found("ABC", "2023-01-05", "failed")
    bulk.publish(hidden_import(under_way, people.manager, rows=rows)[0])
    first, second, _ = under_way.results.filter(outcome="failed")
    results.void(first, people.staff, reason="Wrong cart")
    results.correct(second, people.staff, outcome="passed", reason="Typo")

    rows += found("A", "2022-10-10") + found("D", "2023-01-06")
    assert bulk.preview(under_way, [], rows) == Written(results=1, skipped=4)
    source, written = hidden_import(under_way, people.manager, rows=rows)
    assert written == Written(results=1, skipped=4)
    assert bulk.write(source, [], rows) == Written(skipped=5)


@pytest.mark.slow
def test_a_file_can_be_imported_again_after_an_undo(roster, people):
    for name in "Old", "New":
        rows = found("Z", "2022-11-01")
        source, written = hidden_import(roster, people.manager, [NewUnit("Z", name)], rows)
        bulk.publish(source)
        assert (written, roster.roster.live().get(code="Z").name) == (Written(1, 1), name)
        assert_in_step(roster)
        bulk.undo(source)


@pytest.mark.slow
def test_an_undo_keeps_units_that_others_have_worked_on(roster, people):
    first, _ = hidden_import(roster, people.manager, [NewUnit(code) for code in "WXYZ"])
    bulk.publish(first)
    look(roster, people.staff, "W", "2023-01-02")
    units.change_unit(roster.roster.get(code="X"), people.manager, name="Spare")
    second, _ = hidden_import(roster, people.manager, rows=found("Y", "2023-01-03"))
    bulk.publish(second)
    for source, left in (first, "WXY"), (second, "WX"):
        bulk.undo(source)
        assert "".join(unit.code for unit in roster.roster.live())[12:] == left
        assert_in_step(roster)


def test_a_bad_row_stores_nothing(roster, people):
    rows = found("A", "2023-01-05") + found("B", "2022-09-30")
    with pytest.raises(InputError, match="Unit B: 30 September 2022 is before the roster began"):
        hidden_import(roster, people.manager, rows=rows)
    assert not roster.results.exists()


def test_undone_monthly_counts_are_ignored(fleet, people, log):
    [entry] = log(fleet, "2022-01", (1000, 10))
    entry.source = fleet.imports.create(file_name="old.csv", created_by=people.manager)
    entry.save()
    bulk.undo(entry.source)
    assert not entry_selectors.entries_with_history(fleet).exists()
    assert not fleet.rounds.filter(inspected__gt=0).exists()


def any_result(chance):
    day = on("2022-10-01") + timedelta(chance.randrange(106))
    return NewResult(chance.choice("ABWXYZ"), day, chance.choice(["passed", "failed", "skipped"]))


def do_anything(roster, by, chance):
    standing, imports = list(roster.results.standing()), list(roster.imports.order_by("id"))
    choice = chance.randrange(8)
    with suppress(InputError):
        if choice == 0:
            results.record(roster, by, [any_result(chance)])
        elif choice == 1 and standing:
            results.void(chance.choice(standing), by, reason="Slip")
        elif choice == 2:
            unit = chance.choice(list(roster.roster.live())[-3:])
            units.change_unit(unit, by, out_of_service=any_result(chance).date)
        elif choice == 3:
            units.add_units(roster, by, [NewUnit(chance.choice("WXYZ"))])
        elif choice == 4 or not imports:
            hidden_import(roster, by, rows=[any_result(chance) for _ in range(5)])
        else:
            source = chance.choice(imports[-3:])
            (bulk.undo if source.live else bulk.publish)(source)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_the_summaries_stay_right_whatever_happens_during_a_switch(
    roster, people, monkeypatch, seed
):
    chance, store, busy = random.Random(seed), publishing._Switch._store_hidden_standings, []

    def interrupt():
        if not busy and chance.random() < 0.7:
            busy.append(True)
            do_anything(roster, people.manager, chance)
            busy.pop()

    def interrupted(switch, ids):
        interrupt()
        store(switch, ids)
        interrupt()

    monkeypatch.setattr(publishing._Switch, "_store_hidden_standings", interrupted)
    for _ in range(20):
        do_anything(roster, people.manager, chance)
        assert_in_step(roster)
    assert roster.imports.exists()
