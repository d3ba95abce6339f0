"""Requested reviews, and the changes of settings that run one."""

import pytest

from analytics.recommendations import deciding, requesting
from fleet.errors import ConflictError
from fleet.services.fleets import update_fleet
from tests.analytics.steps import correct, listed, month, seen, waiting


@pytest.fixture
def reliable(fleet, log):
    """A year that indicates 27 months."""
    log(fleet, "2022-01", *[(1000, 40)] * 12)
    return fleet


def test_there_is_nothing_to_review_without_records(fleet, people):
    with pytest.raises(ConflictError, match="nothing to review"):
        requesting.request_review(fleet, people.manager)


def test_before_the_first_calculation_it_is_provisional_and_never_lengthens(fleet, log, people):
    log(fleet, "2022-01", *[(1000, 40)] * 3)

    review = requesting.request_review(fleet, people.manager)

    assert review.evidence["provisional"]
    assert (review.recommended_months, review.state) == (12, "no-change")


@pytest.mark.slow
def test_asking_five_times_is_asking_once(reliable, people):
    reviews = {requesting.request_review(reliable, people.manager) for _ in range(5)}

    assert reviews == {waiting(reliable)}
    assert listed(reliable) == [("first", 24, "superseded"), ("requested", 19, "pending")]
    assert seen(reliable).status.next_review_month == month("2024-12")


@pytest.mark.slow
@pytest.mark.parametrize("begun", [False, True], ids=["at once", "from next month"])
def test_approving_five_requests_lengthens_once(reliable, people, log, clock, begun):
    if begun:
        log(reliable, "2023-01", (400, 16))

    for _ in range(5):
        review = requesting.request_review(reliable, people.manager)
        if review.state == "pending":
            deciding.approve(review, people.manager)

    clock("2023-02-01")
    assert (seen(reliable).interval_months, reliable.decisions.count()) == (19, 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "months"),
    [
        ({"target": 0.03}, 7),
        ({"confidence": 0.999}, 11),
        ({"ceiling_months": 10}, 10),
        ({"single_visit": True}, 11),
        ({"method": "exact"}, 12),
        ({"trigger": "published"}, 12),
    ],
)
def test_new_settings_run_a_review_and_leave_the_past_alone(steady, people, change, months):
    first = steady.status.latest

    update_fleet(steady, people.manager, **change)

    state = "no-change" if months == 12 else "pending"
    assert listed(steady) == [("first", 12, "no-change"), ("requested", months, state)]
    assert steady.recommendations.get(kind="first") == first
    assert steady.status.latest.requested_by == people.manager
    assert steady.settings_changes.first().effective_month == month("2023-01")


def test_other_changes_run_no_review(pending, fleet, people):
    update_fleet(fleet, people.manager, name="Signals", allowance=0.25, target=0.05)

    assert listed(fleet) == [("first", 7, "pending")]


@pytest.mark.slow
def test_a_goal_changed_back_supersedes_what_it_asked_for(steady, people):
    update_fleet(steady, people.manager, target=0.03)
    update_fleet(steady, people.manager, target=0.05)

    assert listed(steady)[1:] == [("requested", 7, "superseded"), ("requested", 12, "no-change")]


@pytest.mark.slow
def test_records_typed_in_after_a_new_goal_are_reviewed_under_it(fleet, log, people):
    log(fleet, "2022-01", (1000, None))
    update_fleet(fleet, people.manager, target=0.03)
    assert listed(fleet) == []

    log(fleet, "2022-02", *[(1000, 88)] * 11)
    correct(fleet, "2022-01", failed=88)

    assert listed(fleet) == [("first", 12, "no-change"), ("requested", 7, "pending")]
