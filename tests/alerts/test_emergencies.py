import pytest

from alerts.models import Alert, Message
from alerts.services import lifecycle
from analytics.recommendations import deciding
from analytics.replay import replaying
from analytics.tasks import close_months
from fleet.errors import ConflictError
from fleet.locking import ALREADY_STALE
from fleet.models import Fleet
from fleet.months import Month
from fleet.services import fleets
from inspections import services
from tests.alerts.told import alerts, events, told


def pending(fleet):
    return fleet.recommendations.get(state="pending")


def test_a_jump_is_one_alert_with_its_numbers(valves, jump):
    (alert,) = alerts(valves, "emergency")

    # The four months hold 8 + 8 + 8 + 60 of 800, against a baseline of 4%.
    assert (alert.figures["failed"], alert.figures["inspected"]) == (84, 800)
    assert alert.figures["expected"] == pytest.approx(0.04)
    assert "84 of 800 inspections found a failed unit (10.5%). 4.00% was expected" in alert.cause
    assert alert.action_path == pending(valves).get_absolute_url()
    assert told(valves, "emergency") == ["manager"]
    assert events(valves, "decision-needed") == events(valves, "over-target") == []


def test_a_replay_says_nothing_again(valves, jump, people):
    before = list(Alert.objects.values()), Message.objects.count()

    Fleet.objects.update(stale_from=ALREADY_STALE)
    close_months()
    fleets.update_fleet(valves, people.manager, name="Renamed")

    assert (list(Alert.objects.values()), Message.objects.count()) == before


@pytest.mark.slow
def test_it_ends_only_when_the_shorter_interval_is_in_force(valves, jump, people, clock, log):
    clock("2023-03-02")
    log(valves, "2023-02", (200, 8))
    assert not replaying.replay_fleet(valves).closes[-1].trigger.fired
    assert alerts(valves, "emergency")[0].state == "open"

    deciding.approve(pending(valves), people.manager, effective_month=Month.of(2023, 4))
    assert alerts(valves, "emergency")[0].state == "acknowledged"

    clock("2023-04-01")
    close_months()
    assert [alert.state for alert in alerts(valves, "emergency")] == ["resolved"]
    assert events(valves, "emergency") == ["raised"]


def test_declining_does_not_end_it(valves, jump, people):
    deciding.decline(pending(valves), people.manager, reason="No crew")

    (alert,) = alerts(valves, "emergency")
    assert (alert.state, events(valves, "emergency")) == ("acknowledged", ["raised"])
    assert alert.action.startswith("It lasts until an interval of 3 months or less")


@pytest.mark.slow
def test_it_is_sent_again_only_if_the_interval_drops_further(valves, jump, people, clock, log):
    lifecycle.acknowledge(alerts(valves, "emergency")[0], people.manager, "On it")
    services.correct(jump, people.staff, failed=61, reason="Miscounted")
    (alert,) = alerts(valves, "emergency")
    assert (alert.state, alert.figures["failed"]) == ("acknowledged", 85)

    clock("2023-02-20")
    log(valves, "2023-02", (200, 120))

    (alert,) = alerts(valves, "emergency")
    assert (alert.state, alert.told_months, alert.month) == ("open", 1, Month.of(2023, 2))
    assert events(valves, "emergency") == ["raised", "worsened"]


def test_a_correction_withdraws_it_and_its_return_is_news(valves, jump, people):
    services.correct(jump, people.staff, failed=6, reason="Typo")
    (alert,) = alerts(valves, "emergency")
    assert (alert.state, alert.withdrawn) == ("resolved", True)
    assert told(valves, "emergency", "withdrawn") == ["manager"]

    services.correct(jump, people.staff, failed=60, reason="It was right")
    assert events(valves, "emergency") == ["raised", "withdrawn", "raised"]


@pytest.mark.slow
def test_a_mistaken_relapse_is_taken_back(smtp, valves, jump, people, clock, log, deliver):
    deciding.approve(pending(valves), people.manager)
    clock("2023-02-20")
    deliver()
    (typo,) = log(valves, "2023-02", (400, 300))
    deliver()
    services.correct(typo, people.staff, failed=30, reason="Typo")
    services.correct(typo, people.staff, failed=31, reason="Another")
    deliver()

    (alert,) = alerts(valves, "emergency")
    assert (alert.state, alert.withdrawn, alert.month) == ("resolved", False, jump.month)
    assert [mail["Subject"] for mail in smtp.mail if "jumped" in mail["Subject"]] == [
        "Emergency: Valves. Failures jumped in January 2023",
        "Emergency: Valves. Failures jumped in February 2023",
        "Withdrawn: Valves. Failures jumped in February 2023",
    ]
    assert people.manager.notices.filter(message__event="withdrawn", unread=True).exists()


@pytest.mark.slow
def test_a_mistaken_worsening_does_not_hide_a_true_one(valves, jump, people, clock, log):
    clock("2023-02-20")
    (typo,) = log(valves, "2023-02", (200, 120))
    services.correct(typo, people.staff, failed=12, reason="Typo")
    assert events(valves, "emergency") == ["raised", "worsened", "changed"]

    clock("2023-03-20")
    log(valves, "2023-03", (200, 120))

    assert pending(valves).recommended_months == 1
    assert events(valves, "emergency") == ["raised", "worsened", "changed", "worsened"]


@pytest.mark.slow
def test_an_old_jump_that_was_never_sent_does_not_keep_it_standing(valves, people, clock, log):
    clock("2023-04-20")
    close_months()
    log(valves, "2023-01", (200, 60), (200, 8), (200, 8))
    (typo,) = log(valves, "2023-04", (200, 180))
    services.correct(typo, people.staff, failed=8, reason="Typo")

    assert events(valves, "emergency") == ["raised", "withdrawn"]


@pytest.mark.slow
def test_restoring_a_fleet_does_not_claim_that_it_got_worse(valves, jump, people):
    fleets.set_archived(valves, people.manager, True)
    fleets.set_archived(valves, people.manager, False)

    assert [alert.state for alert in alerts(valves, "emergency")] == ["open"]
    assert events(valves, "emergency") == ["raised", "raised"]


@pytest.mark.parametrize(("today", "sent"), [("2023-03-31", ["raised"]), ("2023-04-01", [])])
def test_late_records_are_news_for_two_months(valves, clock, log, today, sent):
    clock(today)
    close_months()
    log(valves, "2023-01", (200, 60))

    assert events(valves, "emergency") == sent
    assert valves.status.emergency
    assert events(valves, "decision-needed") == []


def test_it_is_sent_even_if_it_asks_for_no_change(valves, people, clock, log):
    deciding.set_interval(
        valves, people.manager, interval_months=2, effective_month=Month.of(2023, 2), reason="Wary"
    )
    clock("2023-02-03")
    log(valves, "2023-01", (200, 60))

    (alert,) = alerts(valves, "emergency")
    assert (alert.state, told(valves, "emergency")) == ("resolved", ["manager"])
    assert people.manager.notices.filter(message__alert=alert, unread=True).exists()
    assert "already inspected every 2 months" in alert.action


def test_downtime_does_not_make_it_too_old_to_send(valves, clock, log):
    log(valves, "2023-01", (150, 60))
    assert alerts(valves, "emergency") == []

    clock("2023-05-20")
    close_months()
    close_months()

    assert events(valves, "emergency") == ["raised"]
    assert events(valves, "overdue") == ["raised"]
    assert alerts(valves, "overdue")[-1].month == Month.of(2023, 4)


def test_unanswered_it_goes_to_managers_again_then_administrators(valves, jump, clock):
    for moment, sent in [
        ("2023-01-15T13:59:00Z", ["raised"]),
        ("2023-01-15T14:01:00Z", ["raised", "repeated"]),
        ("2023-01-15T16:02:00Z", ["raised", "repeated", "escalated"]),
        ("2023-01-20", ["raised", "repeated", "escalated"]),
    ]:
        clock(moment)
        lifecycle.escalate_unanswered()
        lifecycle.escalate_unanswered()
        assert events(valves, "emergency") == sent

    assert told(valves, "emergency", "repeated") == ["manager"]
    assert told(valves, "emergency", "escalated") == ["admin"]


def test_acknowledging_stops_that_and_happens_once(valves, jump, people, clock):
    (alert,) = alerts(valves, "emergency")
    lifecycle.acknowledge(alert, people.manager, " On it ")
    lifecycle.acknowledge(alert, people.manager, "On it")
    with pytest.raises(ConflictError, match="manager has already"):
        lifecycle.acknowledge(alert, people.admin)

    clock("2023-01-20")
    lifecycle.escalate_unanswered()
    assert (alert.note, events(valves, "emergency")) == ("On it", ["raised"])


def test_with_no_manager_left_it_goes_straight_to_administrators(valves, people, log):
    people.manager.is_active = False
    people.manager.save()
    log(valves, "2023-01", (200, 60))

    assert told(valves, "emergency") == ["admin"]


def test_a_crash_before_the_replay_leaves_it_to_the_tick(valves, log, monkeypatch):
    with monkeypatch.context() as crashed:
        crashed.setattr("fleet.refreshing.refresh", lambda fleet: None)
        log(valves, "2023-01", (200, 60))
    assert alerts(valves, "emergency") == []

    close_months()
    assert events(valves, "emergency") == ["raised"]
