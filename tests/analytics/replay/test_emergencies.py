import pytest

from analytics.models import Attention
from analytics.recommendations import deciding, requesting
from fleet.errors import ConflictError
from fleet.services.fleets import update_fleet
from tests.analytics.steps import correct, listed, month, seen, waiting


@pytest.mark.slow
def test_an_emergency_lasts_until_its_interval_is_in_force(emergency, fleet, people, clock):
    assert (emergency.kind, emergency.recommended_months) == ("emergency", 9)
    deciding.approve(emergency, people.manager, effective_month=month("2023-03"))
    status = seen(fleet).status
    assert (status.emergency, status.attention) == (emergency, Attention.EMERGENCY)

    clock("2023-03-01")

    status = seen(fleet).status
    assert status.emergency is None
    assert (status.next_review_kind, status.next_review_month) == ("follow-up", month("2023-07"))


@pytest.mark.slow
def test_firing_again_supersedes_it_and_restarts_the_six_months(emergency, fleet, people, work):
    work(fleet, "2023-02", 0.25)

    assert listed(fleet)[1:] == [("emergency", 9, "superseded"), ("emergency", 7, "pending")]
    assert fleet.status.emergency == waiting(fleet)
    assert fleet.status.next_review_month == month("2023-08")
    with pytest.raises(ConflictError, match="newer review has superseded"):
        deciding.approve(emergency, people.manager)


@pytest.mark.slow
def test_a_declined_emergency_lasts_until_the_follow_up_agrees(emergency, fleet, people, work):
    decision = deciding.decline(emergency, people.manager, reason="One bad batch.")

    work(fleet, "2023-02", *[0.06] * 5)
    assert (fleet.status.emergency, fleet.status.standing_warning) == (emergency, decision)

    work(fleet, "2023-07", 0.06)
    assert listed(fleet)[-1] == ("follow-up", 12, "no-change")
    assert (fleet.status.emergency, fleet.status.standing_warning) == (None, None)


@pytest.mark.slow
def test_a_follow_up_on_no_new_inspections_leaves_it_waiting(emergency, fleet, clock):
    clock("2023-08-08")

    assert waiting(fleet) == seen(fleet).status.emergency == emergency
    assert fleet.recommendations.get(kind="follow-up").beside == emergency


@pytest.mark.slow
def test_a_request_for_more_months_is_only_shown_beside_it(emergency, fleet, people):
    review = requesting.request_review(fleet, people.manager)

    assert (review.recommended_months, review.beside) == (10, emergency)
    assert waiting(fleet) == emergency
    with pytest.raises(ConflictError):
        deciding.approve(review, people.manager)

    decision = deciding.decline(emergency, people.manager, reason="One bad batch.")
    correct(fleet, "2022-12", failed=87)
    assert (waiting(fleet), seen(fleet).status.standing_warning) == (None, decision)


@pytest.mark.slow
def test_two_changes_of_goal_cannot_make_it_vanish(emergency, fleet, people):
    update_fleet(fleet, people.manager, target=0.03)
    assert (waiting(fleet).kind, fleet.status.emergency) == ("requested", emergency)

    update_fleet(fleet, people.manager, target=0.05)
    assert waiting(fleet) == fleet.status.emergency == emergency


@pytest.mark.slow
def test_a_review_after_the_approval_does_not_bring_it_back(emergency, fleet, people):
    deciding.approve(emergency, people.manager)

    update_fleet(fleet, people.manager, target=0.03)

    assert (fleet.status.emergency, fleet.status.attention) == (None, Attention.DECISION)


@pytest.mark.slow
def test_an_emergency_from_a_typing_slip_ends_with_its_correction(emergency, fleet):
    correct(fleet, "2023-01", failed=85)

    assert listed(fleet) == [("first", 12, "no-change")]
    assert seen(fleet).status.attention == Attention.NONE


@pytest.mark.slow
def test_failures_that_still_support_the_interval_are_only_noted(fleet, log, people, work):
    log(fleet, "2022-01", *[(1000, 40)] * 12)
    deciding.decline(waiting(fleet), people.manager)

    work(fleet, "2023-01", 0.12)

    assert (waiting(fleet), fleet.status.attention) == (None, Attention.FAILURES_UP)
