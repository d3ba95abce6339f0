import re

import pytest

from fleet import selectors
from fleet.months import Month
from fleet.services import dated
from fleet.services.fleets import update_fleet
from inspections.imports import services
from inspections.imports import tallies as importing
from inspections.reading import read_tallies
from inspections.services import Draft, record
from tests.inspections.imports.steps import imported, refused, send

SPRING = ("2022-03,1000,150,12,", "2022-04,600,90,6,", "2022-04,400,,6,")


def file(*lines):
    return "\n".join(["month,inspected,failed,interval,units", *lines])


@pytest.fixture
def commit(fleet, people):
    return lambda *lines: imported(fleet, people.manager, file(*lines))


@pytest.fixture
def refusal(fleet, people):
    return lambda *lines: refused(send(fleet, people.manager, file(*lines), commit_at_once=True))


def history(changes):
    return {str(month): value for month, value in changes.items()}


def test_a_preview_says_what_would_happen_and_saves_nothing(fleet):
    months = importing.preview(fleet, read_tallies(file(*SPRING).encode()).rows)

    shown = [(one.inspected, one.failed, one.interval_months) for one in months]
    assert shown == [(1000, 150, None), (1000, None, 6)]
    assert not fleet.entries.exists()


def test_a_file_brings_entries_and_dated_changes(fleet, commit):
    commit(*SPRING, "2022-05,13000,9,,13000")

    assert fleet.imports.get().entries.count() == 4
    assert history(selectors.intervals(fleet)) == {"2022-01": 12, "2022-04": 6}
    assert history(selectors.sizes(fleet)) == {"2022-01": 12_000, "2022-05": 13_000}
    assert (fleet.units, fleet.interval_months) == (13_000, 6)


def test_the_first_month_replaces_the_starting_values(fleet, commit):
    commit("2022-01,100,1,6,600")

    assert (fleet.units, fleet.interval_months, fleet.status.stage) == (600, 6, "2")


def test_the_same_file_again_adds_nothing(fleet, commit):
    commit(*SPRING)

    assert not commit(*SPRING).saved
    assert (fleet.imports.count(), fleet.entries.count()) == (1, 3)


def test_an_overlapping_file_adds_only_its_new_months(fleet, commit):
    commit(*SPRING)

    months = commit("2022-04,1000,,6,", "2022-05,2000,9,4,").report["months"]

    assert [month["already_logged"] for month in months] == [True, False]
    assert (fleet.entries.count(), fleet.interval_months) == (4, 4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2022-03,1000,151,,", r"March 2022 is already logged .*1,000 inspected, 150 failed"),
        ("2022-02,1000,150,9,", "history says 12, and is settled up to April 2022"),
        ("2022-02,10,1,,900", "1,000 are logged for March 2022"),
        ("2021-12,1000,150,,", "before the fleet began"),
        ("2023-02,1000,150,,", "in the future"),
        ("2022-05,12001,150,,", "more than the 12,000 units"),
    ],
)
def test_one_problem_keeps_the_whole_file_out(fleet, commit, refusal, line, message):
    commit(*SPRING)

    assert re.search(message, refusal(line, "2022-06,100,1,,"))
    assert (fleet.imports.count(), fleet.entries.count()) == (1, 3)


def test_a_fleet_may_shrink_and_grow_again_before_a_logged_month(fleet, commit, log):
    log(fleet, "2022-06", (1000, 150))

    commit("2022-02,50,1,,600", "2022-04,1000,9,,12000")

    assert sorted(selectors.sizes(fleet).values()) == [600, 12_000, 12_000]


def test_a_file_cannot_renumber_a_group_that_was_named(fleet, people, refusal):
    record(fleet, people.staff, [Draft(Month.of(2022, 6), 1000, 150, group=12)])

    assert "settled up to June 2022" in refusal(*SPRING)


def test_a_file_cannot_cancel_a_later_change(fleet, people, refusal):
    dated.set_interval(fleet, people.manager, 7, Month.of(2023, 3), "Planned.")
    update_fleet(fleet, people.manager, units=13_000, effective_month=Month.of(2022, 9))

    for line in "2022-05,1000,9,6,", "2022-05,1000,9,,11000":
        assert "is settled up to" in refusal(line)


def test_a_running_log_adds_the_rest_of_a_month_imported_halfway(fleet, commit):
    commit("2022-01,400,60,,")
    commit("2022-01,400,60,,", "2022-01,400,60,,", "2022-01,200,21,,")

    assert (fleet.entries.count(), fleet.rounds.get(month="2022-01").failed) == (3, 141)


def test_an_undo_takes_back_the_counts_and_the_dated_changes(fleet, people, commit):
    services.undo(commit(*SPRING, "2022-05,13000,9,,13000"), people.manager)

    fleet.refresh_from_db()
    assert not fleet.rounds.filter(inspected__gt=0).exists()
    assert history(selectors.intervals(fleet)) == {"2022-01": 12}
    assert (fleet.units, fleet.interval_months) == (12_000, 12)
    assert commit(*SPRING).report["new"] == {"months": 2}


def test_an_undo_takes_the_interval_back_from_under_later_records(fleet, people, commit, log):
    upload = commit(*SPRING)
    log(fleet, "2022-05", (2000, 9))

    services.undo(upload, people.manager)

    assert history(selectors.intervals(fleet)) == {"2022-01": 12}
    assert "now due every 12 months, not every 6 months" in upload.report["warnings"][0]
    assert [done.inspected for done in fleet.rounds.filter(inspected__gt=0)] == [2000]
