"""Records change under recommendations. December 2022 is 154 failed, and 190 makes 7 months 6."""

import pytest

from analytics.recommendations import deciding, requesting
from fleet.errors import ConflictError
from fleet.services.fleets import update_fleet
from tests.analytics.steps import correct, frozen, listed, month, seen, void, waiting


def is_marked(recommendation):
    recommendation.refresh_from_db(fields=["rests_on_corrected_records"])
    return recommendation.rests_on_corrected_records


def test_a_waiting_recommendation_is_withdrawn_and_raised_anew(pending, fleet, people):
    correct(fleet, "2022-12", failed=190)

    assert listed(fleet) == [("first", 6, "pending")]
    with pytest.raises(ConflictError, match="records under this recommendation changed"):
        deciding.approve(pending, people.manager)


def test_a_correction_that_lowers_an_approved_interval_raises_another(approved, fleet):
    before = frozen(approved)

    correct(fleet, "2022-12", failed=190)
    assert listed(fleet) == [("first", 7, "approved"), ("first", 6, "pending")]
    assert (waiting(fleet).corrects, is_marked(approved)) == (approved, True)
    assert (frozen(approved), seen(fleet).interval_months) == (before, 7)

    correct(fleet, "2022-12", failed=154)
    assert listed(fleet) == [("first", 7, "approved")]
    assert (frozen(approved), is_marked(approved)) == (before, False)


def test_a_correction_that_raises_an_approved_interval_raises_another(approved, fleet):
    before = frozen(approved)

    correct(fleet, "2022-12", failed=0)
    correct(fleet, "2022-11", failed=0)

    assert listed(fleet) == [("first", 7, "approved"), ("first", 8, "pending")]
    assert (frozen(approved), is_marked(approved)) == (before, True)


def test_a_correction_that_does_not_change_it_asks_for_nothing(approved, fleet):
    before = frozen(approved)

    correct(fleet, "2022-12", failed=155)
    correct(fleet, "2022-11", failed=0)

    assert listed(fleet) == [("first", 7, "approved")]
    assert (frozen(approved), is_marked(approved)) == (before, False)


def test_an_approved_correction_can_itself_be_corrected(approved, fleet, people):
    correct(fleet, "2022-12", failed=190)
    second = waiting(fleet)
    deciding.approve(second, people.manager)
    assert (seen(fleet).interval_months, waiting(fleet)) == (6, None)

    correct(fleet, "2022-12", failed=600)

    assert (waiting(fleet).corrects, waiting(fleet).recommended_months) == (second, 5)


def test_a_correction_asks_again_after_a_decline_only_if_it_asks_for_less(pending, fleet, people):
    decision = deciding.decline(
        requesting.request_review(fleet, people.manager), people.manager, reason="No."
    )

    correct(fleet, "2022-12", failed=155)
    assert (waiting(fleet), seen(fleet).status.standing_warning) == (None, decision)

    correct(fleet, "2022-12", failed=190)
    assert waiting(fleet).recommended_months == 6


@pytest.mark.slow
def test_a_request_made_before_a_correction_does_not_bury_it(approved, fleet, people):
    deciding_on = requesting.request_review(fleet, people.manager)
    assert deciding_on.recommended_months == 6
    correct(fleet, "2022-12", failed=50)
    correct(fleet, "2022-11", failed=100)
    assert listed(fleet)[-1] == ("requested", 7, "no-change")

    correct(fleet, "2022-01", failed=400)

    assert (waiting(fleet).corrects, waiting(fleet).recommended_months) == (approved, 6)
    requesting.request_review(fleet, people.manager)
    assert waiting(fleet).corrects == approved


def test_a_correction_under_the_old_goal_does_not_replace_the_new_goals_call(
    approved, fleet, people
):
    update_fleet(fleet, people.manager, target=0.03)

    correct(fleet, "2022-12", failed=190)

    assert (waiting(fleet).kind, waiting(fleet).recommended_months) == ("requested", 3)
    deciding.approve(waiting(fleet), people.manager)
    assert [row[1:] for row in listed(fleet) if row[0] == "first"] == [
        (7, "approved"),
        (6, "superseded"),
    ]


def test_a_void_withdraws_a_review_that_no_longer_has_its_round(pending, fleet, log):
    void(fleet, "2022-12")
    assert (listed(fleet), seen(fleet).status.inspections_needed) == ([], 1000)

    log(fleet, "2022-12", (1000, 154))
    assert listed(fleet) == [("first", 7, "pending")]


@pytest.mark.slow
def test_voiding_all_the_evidence_marks_the_decision_but_keeps_it(approved, fleet):
    before = frozen(approved)

    for done in month("2022-01").through(month("2022-12")):
        void(fleet, str(done))

    assert (frozen(approved), is_marked(approved)) == (before, True)
    assert (listed(fleet), seen(fleet).interval_months) == ([("first", 7, "approved")], 7)


@pytest.mark.slow
def test_a_request_outlives_the_reopening_of_its_month(steady, people, log):
    log(steady, "2023-01", (1000, 88))
    update_fleet(steady, people.manager, target=0.03)

    void(steady, "2023-01")
    assert (waiting(steady).recommended_months, waiting(steady).inspected) == (7, 12_000)
    assert requesting.request_review(steady, people.manager) == waiting(steady)

    log(steady, "2023-01", (1000, 90))
    assert listed(steady) == [("first", 12, "no-change"), ("requested", 7, "pending")]
    assert waiting(steady).failed == 11 * 88 + 90


@pytest.mark.slow
def test_a_late_emergency_outranks_a_request_approved_without_it(fleet, log, people, clock):
    clock("2023-03-15")
    log(fleet, "2022-01", *[(1000, 60)] * 14)
    deciding.approve(requesting.request_review(fleet, people.manager), people.manager)
    assert seen(fleet).interval_months == 15

    correct(fleet, "2023-01", failed=500)
    correct(fleet, "2023-02", failed=None)
    emergency = waiting(fleet)
    assert (emergency.kind, emergency.month) == ("emergency", month("2023-01"))

    deciding.decline(emergency, people.manager, reason="One bad batch.")
    assert (waiting(fleet), seen(fleet).status.emergency) == (None, emergency)


def test_a_backdated_size_that_lowers_an_approved_interval_raises_another(approved, fleet, people):
    update_fleet(fleet, people.manager, units=6000, effective_month=month("2022-01"))

    assert is_marked(approved)
    assert waiting(fleet).recommended_months < 7
