import pytest
from scipy.stats import nbinom

from analytics.recommendations import deciding, requesting
from analytics.tasks import close_months
from fleet.months import Month
from fleet.services import fleets, team
from inspections import services
from tests.alerts.told import alerts, events, told
from tests.support import LAMP_FAILURES


@pytest.mark.slow
@pytest.mark.parametrize("failed", range(23, 29))
def test_an_early_warning_comes_exactly_when_the_emergency_would(make_fleet, log, failed):
    fleet = make_fleet("2022-07", units=1200, interval_months=6, target=0.035)
    log(fleet, "2022-07", *[(200, 8)] * 6)

    log(fleet, "2023-01", (50, failed))
    warned = events(fleet, "early-warning")
    log(fleet, "2023-01", (150, 0))

    # 48 failures in the baseline, 32 expected in four months, and 24 in the three before this.
    fires = nbinom.sf(24 + failed - 1, 48.5, 1 / (1 + 32 / 48)) < 0.02
    assert warned == events(fleet, "emergency") == (["raised"] if fires else [])
    assert not [alert for alert in alerts(fleet, "early-warning") if alert.is_standing]


def test_an_early_warning_follows_the_entries_and_a_void_withdraws_it(valves, log, people):
    (first,) = log(valves, "2023-01", (50, 45))
    log(valves, "2023-01", (50, 1))
    (alert,) = alerts(valves, "early-warning")
    assert alert.headline == "46 failed so far in January 2023"
    assert alert.cause.startswith("Even if the other 100 all pass")

    services.void(first, people.staff, reason="Wrong fleet")
    assert events(valves, "early-warning") == ["raised", "withdrawn"]


def test_a_decision_is_asked_for_once_until_it_is_made(pending, fleet, people):
    services.correct(fleet.entries.first(), people.staff, failed=150, reason="Typo")
    requesting.request_review(fleet, people.manager)
    waiting = fleet.recommendations.get(state="pending")
    (alert,) = alerts(fleet, "decision-needed")
    assert (alert.recommendation, alert.headline) == (
        waiting,
        "Inspect every 7 months instead of 12",
    )

    deciding.approve(waiting, people.manager)

    assert alerts(fleet, "decision-needed")[0].resolution == "It was decided."
    assert events(fleet, "decision-needed") == ["raised"]


def test_old_history_is_listed_but_sends_nothing_about_old_events(make_fleet, people, clock):
    fleet = make_fleet("2018-01")
    failures = [*LAMP_FAILURES, 400, 500]
    months = [services.Draft(Month.of(2018, 1) + n, 1000, d) for n, d in enumerate(failures)]
    services.record(fleet, people.manager, months)
    clock("2023-01-23")
    close_months()

    standing = fleet.alerts.filter(resolved_at=None)
    assert {alert.kind for alert in standing} == {
        "decision-needed",
        "over-target",
        "overdue",
        "due",
    }
    assert {alert.kind for alert in fleet.alerts.exclude(messages=None)} == {"due"}


@pytest.mark.parametrize(("failed", "sent"), [(4, []), (5, ["raised"])])
def test_over_target_needs_five_failures_and_no_baseline(make_fleet, log, failed, sent):
    fleet = make_fleet("2022-12", units=240)
    log(fleet, "2022-12", (20, failed))

    assert fleet.status.expected_failed > 0.05
    assert not fleet.recommendations.exists()
    assert events(fleet, "over-target") == sent


def test_over_target_goes_by_the_estimate_and_not_its_limit(make_fleet, log):
    fleet = make_fleet("2022-12", units=1200)
    log(fleet, "2022-12", (100, 8))

    assert fleet.status.expected_failed < 0.05 < fleet.status.upper_limit
    assert alerts(fleet, "over-target") == []


def test_an_estimate_that_wavers_about_the_goal_is_one_alert(make_fleet, log, clock):
    clock("2022-10-01")
    fleet = make_fleet("2022-10", units=1200)
    states = []
    for month, failed in ("2022-10", 12), ("2022-11", 2), ("2022-12", 30):
        clock(f"{month}-20")
        log(fleet, month, (100, failed))
        states += [alert.state for alert in alerts(fleet, "over-target")]

    assert states == ["open", "resolved", "open"]
    assert events(fleet, "over-target") == ["raised"]


def test_over_target_from_old_history_is_sent_once_new_records_bear_it_out(make_fleet, log, clock):
    fleet = make_fleet("2022-06", units=1200)
    log(fleet, "2022-06", (100, 20))
    clock("2023-01-23")
    close_months()
    assert (len(alerts(fleet, "over-target")), events(fleet, "over-target")) == (1, [])

    log(fleet, "2022-12", (100, 30), (600, 200))

    assert (len(alerts(fleet, "over-target")), events(fleet, "over-target")) == (1, ["raised"])


def test_past_months_typed_in_one_by_one_are_not_taken_for_late_rounds(make_fleet, log):
    fleet = make_fleet("2022-09", units=1200, interval_months=6)
    log(fleet, "2022-09", *[(200, 17)] * 3)
    assert fleet.status.over_target

    log(fleet, "2022-12", (200, 17))

    assert not fleet.status.over_target
    assert events(fleet, "over-target") == []


def test_over_target_is_sent_if_the_emergency_that_spoke_for_it_is_withdrawn(steady, log, people):
    fleet = steady(target=0.0205)
    deciding.decline(fleet.status.pending, people.manager, reason="No crew")
    (typo,) = log(fleet, "2023-01", (200, 120))
    assert events(fleet, "over-target") == []

    services.correct(typo, people.staff, failed=12, reason="Typo")

    assert events(fleet, "emergency") == ["raised", "withdrawn"]
    assert events(fleet, "over-target") == ["raised"]


@pytest.mark.parametrize(
    ("starts", "today"), [("2023-01", "2023-01-16"), ("2023-02", "2023-02-02")]
)
def test_a_new_interval_alone_does_not_end_being_over_the_goal(
    make_fleet, log, people, clock, starts, today
):
    fleet = make_fleet("2022-10", units=1200)
    log(fleet, "2022-10", (100, 40), (100, 2), (100, 2))
    choice = {"interval_months": 2, "effective_month": Month.parse(starts), "reason": "Wary"}
    deciding.set_interval(fleet, people.manager, **choice)
    clock(today)
    close_months()

    (alert,) = alerts(fleet, "over-target")
    assert (alert.state, events(fleet, "over-target")) == ("open", ["raised"])


def test_a_new_goal_is_not_taken_for_a_correction(valves, log, people):
    log(valves, "2023-01", (50, 45))
    fleets.update_fleet(valves, people.manager, target=0.3)

    (alert,) = alerts(valves, "early-warning")
    assert (alert.state, events(valves, "early-warning")) == ("resolved", ["raised"])


def test_due_then_overdue_then_done(valves, clock, log):
    assert told(valves, "due") == ["staff"]
    assert alerts(valves, "due")[0].headline == "200 to inspect in January 2023"
    log(valves, "2023-01", (150, 6))

    clock("2023-02-07")
    close_months()
    assert events(valves, "overdue") == []

    clock("2023-02-08")
    close_months()
    assert told(valves, "overdue") == ["manager", "staff"]
    assert alerts(valves, "overdue")[-1].headline == "50 not done by the end of January 2023"

    log(valves, "2023-02", (250, 10))
    assert not valves.alerts.filter(resolved_at=None).exists()
    assert events(valves, "due") == ["raised", "raised"]


def test_a_fleet_with_no_staff_reminds_its_managers(valves, people, clock):
    team.set_role(valves, people.manager, people.staff, None)
    clock("2023-02-01")
    close_months()

    assert told(valves, "due") == ["manager", "staff"]


def test_an_archived_fleet_asks_for_nothing(valves, jump, people, clock):
    fleets.set_archived(valves, people.manager, True)
    count = valves.alerts.count()
    clock("2023-06-01")
    close_months()

    assert valves.alerts.exclude(resolved_at=None).count() == valves.alerts.count() == count


@pytest.mark.parametrize(
    ("zone", "month", "begins", "lapses"),
    [
        ("Pacific/Kiritimati", "2023-01", "2023-01-31T10:00", "2023-02-07T10:00"),
        ("Pacific/Pago_Pago", "2023-01", "2023-02-01T11:00", "2023-02-08T11:00"),
        # The clocks go back on 5 November, between the two.
        ("America/New_York", "2023-10", "2023-11-01T04:00", "2023-11-08T05:00"),
        ("Pacific/Kiritimati", "2024-02", "2024-02-29T10:00", "2024-03-07T10:00"),
        ("UTC", "2024-02", "2024-03-01T00:00", "2024-03-08T00:00"),
    ],
)
def test_months_turn_in_the_fleets_own_zone(
    make_fleet, clock, time_machine, zone, month, begins, lapses
):
    clock(f"{month}-15")
    fleet = make_fleet(month, time_zone=zone)
    sent = []
    for moment in begins, lapses:
        for seconds in -2, 0, 3600:
            clock(f"{moment}:00Z")
            time_machine.shift(seconds)
            close_months()
            sent.append((len(events(fleet, "due")), len(events(fleet, "overdue"))))

    assert sent == [(1, 0), (2, 0), (2, 0), (2, 0), (2, 1), (2, 1)]
