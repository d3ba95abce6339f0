"""Months open, fill and close, and the stored schedule follows."""

import logging
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from analytics.dashboard.selectors import fleets_by_attention
from analytics.models import Attention
from analytics.recommendations import deciding, requesting
from analytics.replay import replaying, status
from fleet.errors import ConflictError
from fleet.locking import changing
from fleet.models import Fleet
from fleet.selectors import groups_in
from fleet.services.fleets import set_archived, update_fleet
from inspections.services import Draft, record
from tests.analytics.steps import listed, month, seen, waiting
from tests.support import LAMP_FAILURES

ELEVEN_MONTHS = [(1000, failed) for failed in LAMP_FAILURES[:11]]


def round_in(fleet, text):
    return fleet.rounds.get(month=month(text))


@pytest.mark.slow
def test_last_month_typed_in_on_the_third(fleet, log, people, clock):
    clock("2022-12-03")
    log(fleet, "2022-01", *ELEVEN_MONTHS)
    in_december = fleet.status.upper_limit

    clock("2023-01-03")
    fleet = seen(fleet)
    assert (fleet.open_month, fleet.status.upper_limit) == (month("2022-12"), in_december)
    assert fleet.status.attention != Attention.LATE

    log(fleet, "2022-12", (1000, 154))
    assert deciding.approve(waiting(fleet), people.manager).effective_month == month("2023-01")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("time_zone", "last_moment", "lapse"),
    [
        ("Pacific/Kiritimati", "2023-02-07T09:59:00+00:00", "2023-02-07T10:00:00+00:00"),
        ("Etc/GMT+12", "2023-02-08T11:59:00+00:00", "2023-02-08T12:00:00+00:00"),
    ],
)
def test_a_short_month_lapses_on_the_eighth_with_nobody_writing(
    make_fleet, log, people, clock, time_zone, last_moment, lapse
):
    fleet = make_fleet(time_zone=time_zone)
    log(fleet, "2022-01", *[(1000, 88)] * 12, (900, 250))

    clock(last_moment)
    assert fleets_by_attention(people.viewer).get().status.attention == Attention.NONE
    clock(lapse)
    [shown] = fleets_by_attention(people.viewer)
    assert (shown.open_month, shown.status.pending.kind) == (month("2023-02"), "emergency")


@pytest.mark.slow
def test_missed_work_stays_due_and_raises_the_share_failed(steady, log, clock):
    on_time = steady.status.expected_failed

    clock("2023-02-08")
    fleet = seen(steady)
    assert (round_in(fleet, "2023-02").due, round_in(fleet, "2023-02").late) == (2000, 1000)
    assert fleet.status.expected_failed > on_time


def test_late_rounds_need_attention_until_they_are_caught_up(make_fleet, log):
    fleet = make_fleet("2022-12")
    assert fleet.status.attention == Attention.LATE

    log(fleet, "2023-01", (1000, 10))
    assert fleet.status.attention == Attention.NONE


@pytest.mark.slow
def test_entries_by_several_people_add_up_and_close_the_month(steady, people):
    record(steady, people.staff, [Draft(month("2023-01"), 600, 50)])
    assert not round_in(steady, "2023-01").closed

    record(steady, people.manager, [Draft(month("2023-01"), 400, 38)])
    done = round_in(steady, "2023-01")
    assert (done.inspected, done.failed, done.closed) == (1000, 88, True)
    assert steady.working_month == month("2023-02")


@pytest.mark.slow
def test_work_that_was_not_counted_moves_the_round_but_is_no_evidence(steady, people):
    january = month("2023-01")
    record(steady, people.staff, [Draft(january, 600, 600), Draft(january, 400, None)])

    done = round_in(steady, "2023-01")
    assert (done.remaining, done.failed, done.usable, waiting(steady)) == (0, None, False, None)


@pytest.mark.slow
def test_extras_change_nothing_but_early_work_lightens_next_month(steady, people, log):
    record(steady, people.staff, [Draft(month("2023-01"), 1000, 1000, extra=True)])
    assert (round_in(steady, "2023-01").remaining, waiting(steady)) == (1000, None)

    log(steady, "2023-01", (1300, 114))
    assert round_in(steady, "2023-02").due == 700


@pytest.mark.slow
def test_a_group_done_out_of_turn_leaves_this_months_due(steady, people, log, clock):
    record(steady, people.staff, [Draft(month("2023-01"), 1000, 80, group=2)])
    assert round_in(steady, "2023-01").remaining == 1000

    log(steady, "2023-01", (1000, 88))
    assert round_in(steady, "2023-02").due == 0


@pytest.mark.parametrize("units", [15_000, 9_000])
def test_a_new_size_cuts_new_groups_and_the_stage_goes_on(approved, fleet, people, work, units):
    work(fleet, "2023-01", 0.15)

    update_fleet(fleet, people.manager, units=units)

    assert (fleet.units, fleet.status.stage) == (units, "3")
    groups = groups_in(fleet, month("2023-02"))
    assert (len(groups), sum(group.size for group in groups)) == (7, units)
    assert round_in(fleet, "2023-01").units == 12_000
    assert listed(fleet) == [("first", 7, "approved")]


def test_a_backdated_size_replays_the_months_since(pending, fleet, people):
    update_fleet(fleet, people.manager, units=13_200, effective_month=month("2022-07"))

    assert (round_in(fleet, "2022-06").due, round_in(fleet, "2022-07").due) == (1000, 1100)
    assert (listed(fleet), fleet.status.inspections_needed) == ([], 1200)


def test_time_stands_still_for_an_archived_fleet(pending, fleet, people, log, clock):
    set_archived(fleet, people.manager, True)
    clock("2024-06-15")

    assert seen(fleet).rounds.first().month == month("2023-01")
    assert list(fleets_by_attention(people.manager)) == []
    assert list(fleets_by_attention(people.manager, archived=True)) == [fleet]
    for write in (
        lambda: log(fleet, "2023-01", (1, 0)),
        lambda: deciding.approve(pending, people.manager),
        lambda: requesting.request_review(fleet, people.manager),
        lambda: update_fleet(fleet, people.manager, name="Old"),
    ):
        with pytest.raises(ConflictError, match="archived"):
            write()

    set_archived(fleet, people.manager, False)
    assert (fleet.open_month, waiting(fleet)) == (month("2024-06"), pending)


@pytest.mark.slow
@pytest.mark.parametrize("next_step", ["read", "write", "read on a slower clock"])
def test_a_crash_before_the_replay_loses_nothing(steady, people, clock, next_step):
    with mock.patch("fleet.refreshing.refresh"):
        update_fleet(steady, people.manager, target=0.03)
    assert not steady.recommendations.filter(state="pending").exists()

    if next_step == "write":
        decision = deciding.set_interval(steady, people.manager, interval_months=9, reason="Cost.")
        assert decision.advised_months == 7
    else:
        clock("2023-01-15" if next_step == "read" else "2023-01-14")
        assert waiting(steady).recommended_months == 7


@pytest.mark.slow
def test_a_replay_that_fails_is_logged_and_the_entry_stands(fleet, log, caplog):
    log(fleet, "2022-01", *ELEVEN_MONTHS)

    with mock.patch.object(status, "store", side_effect=OSError("No space left")):
        log(fleet, "2022-12", (1000, 154))

    assert [entry.levelno for entry in caplog.records] == [logging.ERROR]
    caplog.clear()
    assert not fleet.recommendations.exists()
    assert listed(fleet) == [("first", 7, "pending")]


@pytest.mark.slow
def test_a_replay_overtaken_by_a_write_is_not_stored(fleet, log, monkeypatch):
    log(fleet, "2022-01", *ELEVEN_MONTHS)
    replay_fleet = replaying.replay_fleet

    def overtaken(*arguments):
        result = replay_fleet(*arguments)
        monkeypatch.undo()
        with mock.patch("fleet.refreshing.refresh"):
            log(fleet, "2022-12", (1000, 154))
        return result

    monkeypatch.setattr(replaying, "replay_fleet", overtaken)
    with changing(fleet):
        pass

    assert not Fleet.objects.get().is_stale
    assert listed(fleet) == [("first", 7, "pending")]


def test_the_list_of_fleets_puts_need_first_in_as_many_queries(pending, make_fleet, people):
    def shown():
        with CaptureQueriesContext(connection) as queries:
            fleets = fleets_by_attention(people.viewer)
            return [(fleet.name, fleet.status.pending) for fleet in fleets], len(queries)

    _, queries_for_one = shown()
    make_fleet("2023-01", name="Axles")
    make_fleet("2022-06", name="Brakes")

    assert shown() == ([("Lamps", pending), ("Brakes", None), ("Axles", None)], queries_for_one)
