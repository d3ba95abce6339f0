"""A correction that bears on more than one decision."""

import pytest

from analytics.models import Attention, Recommendation
from analytics.recommendations import deciding, requesting
from tests.analytics.steps import correct, seen, waiting

pytestmark = pytest.mark.slow


@pytest.fixture
def misled(make_fleet, log, people):
    """A fleet on 7 months went to 2, because January's 150 failed were typed as 1,500."""
    fleet = make_fleet("2022-06", units=11_998, interval_months=7)
    log(fleet, "2022-06", *[(1714, 150)] * 7, (1714, 1500))
    deciding.approve(waiting(fleet), people.manager)
    return fleet


def marks(fleet):
    decided = Recommendation.objects.filter(fleet=fleet, state="approved").order_by("id")
    return [(row.recommended_months, row.rests_on_corrected_records) for row in decided]


def test_the_emergency_returns_if_the_months_were_taken_back_on_a_wrong_correction(misled, people):
    correct(misled, "2023-01", failed=150)
    deciding.approve(waiting(misled), people.manager)

    correct(misled, "2023-01", failed=1500)

    row, status = waiting(misled), seen(misled).status
    assert (row.kind, row.recommended_months) == ("emergency", 2)
    assert status.attention == Attention.EMERGENCY
    assert misled.alerts.filter(kind="emergency", resolved_at=None).exists()
    assert marks(misled) == [(2, False), (7, True)]

    correct(misled, "2023-01", failed=150)

    assert (waiting(misled), marks(misled)) == (None, [(2, True), (7, False)])


def test_a_mistake_that_shortened_the_interval_twice_gives_all_the_months_back(misled, people):
    deciding.approve(requesting.request_review(misled, people.manager), people.manager)
    assert seen(misled).interval_months == 1

    correct(misled, "2023-01", failed=150)

    assert waiting(misled).recommended_months == 7
    assert marks(misled) == [(2, True), (1, True)]

    deciding.approve(waiting(misled), people.manager)

    assert (seen(misled).interval_months, waiting(misled)) == (7, None)
    assert seen(misled).status.attention == Attention.NONE
