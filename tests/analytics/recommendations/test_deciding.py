import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from analytics.models import Attention
from analytics.recommendations import deciding, requesting, selectors
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import Role
from fleet.selectors import groups_in, intervals, planned_change
from tests.analytics.steps import listed, month, seen, void, waiting


def test_the_reports_lamps_go_from_twelve_months_to_seven(pending, people):
    assert (pending.kind, pending.recommended_months) == ("first", 7)
    assert seen(pending.fleet).status.attention == Attention.DECISION

    deciding.approve(pending, people.manager)

    fleet = pending.fleet
    assert (pending.state, fleet.interval_months, fleet.status.stage) == ("approved", 7, "3")
    sizes = [group.size for group in groups_in(fleet, month("2023-01"))]
    assert sizes == [1714, 1714, 1714, 1715, 1714, 1714, 1715]
    assert groups_in(fleet, month("2022-12")).count() == 12
    assert fleet.status.next_review_month == month("2024-02")


def test_an_approval_waits_for_next_month_once_this_one_has_records(pending, fleet, people, log):
    log(fleet, "2023-01", (400, 60))

    decision = deciding.approve(pending, people.manager)

    assert decision.effective_month == month("2023-02")
    assert (fleet.interval_months, planned_change(fleet).interval_months) == (12, 7)
    log(fleet, "2023-01", (600, 90))
    assert (fleet.interval_months, planned_change(fleet), waiting(fleet)) == (7, None, None)


def test_a_planned_change_comes_into_force_with_nobody_writing(pending, fleet, people, clock):
    deciding.approve(pending, people.manager, effective_month=month("2023-03"))

    clock("2023-02-28")
    assert seen(fleet).interval_months == 12
    clock("2023-03-01")
    assert seen(fleet).interval_months == 7


@pytest.mark.parametrize(
    ("choice", "field"),
    [
        ({"effective_month": month("2022-12")}, "effective_month"),
        ({"interval_months": 0}, "interval_months"),
        ({"interval_months": 6.5}, "interval_months"),
        ({"interval_months": 61, "reason": "Cheaper."}, "interval_months"),
        ({"interval_months": 8, "reason": "  "}, "reason"),
        ({"reason": "x" * 2001}, "reason"),
    ],
)
def test_a_refused_approval_leaves_it_waiting(pending, fleet, people, choice, field):
    with pytest.raises(InputError) as refusal:
        deciding.approve(pending, people.manager, **choice)

    assert refusal.value.field == field
    assert waiting(fleet) == pending
    assert not fleet.decisions.exists()
    assert not hasattr(pending, "decision")


def test_a_recommendation_is_decided_once(approved, people):
    with pytest.raises(ConflictError, match="manager has already approved"):
        deciding.decline(approved, people.manager, reason="No.")


@pytest.mark.slow
def test_no_change_needs_nobody(steady, people):
    assert listed(steady) == [("first", 12, "no-change")]
    assert steady.status.attention == Attention.NONE
    with pytest.raises(ConflictError, match="needs no decision"):
        deciding.approve(steady.status.latest, people.manager)


@pytest.mark.slow
def test_declining_a_shortening_warns_until_a_review_agrees(pending, fleet, people, work):
    with pytest.raises(InputError, match="12 months is longer than the 7 recommended"):
        deciding.decline(pending, people.manager)
    decision = deciding.decline(pending, people.manager, reason="New lamps are coming.")
    assert (fleet.interval_months, fleet.status.attention) == (12, Attention.AGAINST_ADVICE)

    work(fleet, "2023-01", *[0.08] * 6)
    assert requesting.request_review(fleet, people.manager).recommended_months == 9
    assert fleet.status.standing_warning == decision

    work(fleet, "2023-07", *[0.08] * 6)
    assert fleet.status.standing_warning == decision
    assert requesting.request_review(fleet, people.manager).state == "no-change"
    assert fleet.status.standing_warning is None


def test_the_warning_ends_when_the_advice_is_in_force_after_all(pending, fleet, people, clock):
    decision = deciding.decline(pending, people.manager, reason="No budget.")
    deciding.set_interval(
        fleet, people.manager, interval_months=7, effective_month=month("2023-02"), reason="Found."
    )
    assert fleet.status.standing_warning == decision

    clock("2023-02-01")
    assert seen(fleet).status.standing_warning is None


@pytest.mark.slow
def test_declining_a_lengthening_needs_no_reason(fleet, log, people):
    log(fleet, "2022-01", *[(1000, 40)] * 12)

    deciding.decline(waiting(fleet), people.manager)

    assert listed(fleet) == [("first", 24, "declined")]
    assert seen(fleet).status.attention == Attention.NONE


@pytest.mark.parametrize(("months", "reason", "warns"), [(9, "Budget.", True), (6, "", False)])
def test_only_more_than_recommended_leaves_a_warning(pending, fleet, people, months, reason, warns):
    decision = deciding.approve(pending, people.manager, interval_months=months, reason=reason)

    assert fleet.interval_months == months
    assert fleet.status.standing_warning == (decision if warns else None)


def test_setting_an_interval_decides_what_is_waiting(pending, fleet, people):
    decision = deciding.set_interval(fleet, people.manager, interval_months=9, reason="Budget.")

    assert (decision.recommendation, decision.advised_months) == (pending, 7)
    assert (waiting(fleet), fleet.status.standing_warning) == (None, decision)


def test_a_void_does_not_let_a_long_interval_pass_unwarned(approved, fleet, people):
    void(fleet, "2022-12")

    decision = deciding.set_interval(fleet, people.manager, interval_months=24, reason="Budget.")

    assert fleet.status.standing_warning == decision


@pytest.mark.slow
def test_a_later_decision_cancels_a_planned_change(pending, fleet, people, clock):
    deciding.approve(pending, people.manager, effective_month=month("2023-03"))

    decision = deciding.set_interval(fleet, people.manager, interval_months=12, reason="No staff.")

    clock("2023-04-01")
    assert intervals(fleet) == {month("2022-01"): 12}
    assert fleet.interval_changes.get(interval_months=7).cancelled_at
    assert (seen(fleet).status.stage, seen(fleet).status.standing_warning) == ("2", decision)


@pytest.mark.slow
def test_a_planned_lengthening_is_questioned_by_a_later_review(steady, people, clock):
    deciding.set_interval(
        steady, people.manager, interval_months=18, effective_month=month("2023-06"), reason="Cost."
    )

    review = requesting.request_review(steady, people.manager)

    assert (review.recommended_months, review.state) == (12, "pending")
    deciding.approve(review, people.manager)
    assert (planned_change(steady), steady.status.standing_warning) == (None, None)


def test_a_recommendation_is_read_through_its_fleet(pending, people):
    with pytest.raises(Http404):
        selectors.get_recommendation(people.outsider, pending.pk)
    with pytest.raises(PermissionDenied):
        selectors.get_recommendation(people.staff, pending.pk, Role.MANAGER)

    found = selectors.get_recommendation(people.manager, pending.pk, Role.MANAGER)
    deciding.approve(found, people.manager)

    assert found.fleet.can_manage
