"""A decision that was made on a mistake, and the correction that follows it."""

import pytest

from alerts.models import Message
from analytics.models import Attention
from analytics.recommendations import deciding, requesting
from fleet.services.fleets import update_fleet
from tests.alerts.told import events
from tests.analytics.steps import correct, listed, seen, void, waiting
from tests.support import text_of


@pytest.fixture
def mistyped(make_fleet, log):
    """A fleet on 7 months, in which January's 150 failed were typed as 1,500."""
    fleet = make_fleet("2022-06", units=11_998, interval_months=7)
    log(fleet, "2022-06", *[(1714, 150)] * 7, (1714, 1500))
    assert listed(fleet) == [("first", 7, "no-change"), ("emergency", 2, "pending")]
    return fleet


@pytest.fixture
def misled(mistyped, people):
    emergency = waiting(mistyped)
    deciding.approve(emergency, people.manager)
    assert seen(mistyped).interval_months == 2
    return emergency


@pytest.mark.slow
def test_the_decision_is_marked_and_the_interval_is_offered_back(misled, people, as_person):
    fleet = misled.fleet
    correct(fleet, "2023-01", failed=150)

    misled.refresh_from_db()
    offer = waiting(fleet)
    assert misled.rests_on_corrected_records
    assert (offer.recommended_months, offer.corrects) == (7, misled)
    assert seen(fleet).status.emergency is None
    page = text_of(as_person("manager").get(fleet.get_absolute_url()))
    assert "Inspect every 7 months instead of 2" in page
    assert "Emergency:" not in page
    withdrawal, asking = Message.objects.order_by("-id").exclude(alert__kind="due")[:2][::-1]
    assert "Nothing needs doing" not in withdrawal.body
    assert "“Inspect every 7 months instead of 2”" in withdrawal.body
    assert asking.headline == "Inspect every 7 months instead of 2"

    assert requesting.request_review(fleet, people.manager) == offer
    decision = deciding.set_interval(fleet, people.manager, interval_months=7, reason="Typo.")

    assert not decision.against_advice
    assert (fleet.interval_months, fleet.status.stage) == (7, "2")
    assert fleet.status.attention == Attention.NONE


@pytest.mark.slow
def test_the_offer_goes_if_the_correction_was_the_mistake(misled):
    correct(misled.fleet, "2023-01", failed=150)
    correct(misled.fleet, "2023-01", failed=1500)

    misled.refresh_from_db()
    assert (misled.rests_on_corrected_records, waiting(misled.fleet)) == (False, None)


@pytest.mark.slow
def test_a_request_made_before_the_correction_does_not_bury_the_offer(misled, people):
    requesting.request_review(misled.fleet, people.manager)

    correct(misled.fleet, "2023-01", failed=150)

    assert waiting(misled.fleet).recommended_months == 7


@pytest.mark.slow
@pytest.mark.parametrize(("monthly_rate", "offered"), [(0.012, 7), (0.02, 4), (0.08, 1)])
def test_months_later_it_offers_what_the_newer_records_support(
    misled, people, clock, log, monthly_rate, offered
):
    fleet = misled.fleet
    # Ages fall from 7 months to 2 over the first round at the new pace.
    for later, age in enumerate([5.75, 3.25, 2, 2, 2, 2, 2, 2], start=1):
        clock(f"{misled.month + later + 1}-03")
        log(fleet, str(misled.month + later), (5999, round(5999 * monthly_rate * age)))

    correct(fleet, "2023-01", failed=150)

    assert waiting(fleet).recommended_months == offered
    assert requesting.request_review(fleet, people.manager).recommended_months == offered
    assert waiting(fleet).recommended_months == offered


@pytest.mark.slow
def test_a_void_marks_it_at_once_and_offers_nothing_until_the_month_is_logged(
    misled, log, as_person
):
    fleet = misled.fleet
    void(fleet, "2023-01")

    assert waiting(fleet) is None
    assert "no longer support it" in text_of(as_person("viewer").get(fleet.get_absolute_url()))
    assert "look at the fleet’s interval again" in Message.objects.get(event="withdrawn").body

    log(fleet, "2023-01", (1714, 150))
    assert waiting(fleet).recommended_months == 7


@pytest.mark.slow
def test_the_offer_follows_a_new_goal(misled, people):
    correct(misled.fleet, "2023-01", failed=150)

    update_fleet(misled.fleet, people.manager, target=0.03)
    assert waiting(misled.fleet).recommended_months == 4

    update_fleet(misled.fleet, people.manager, target=0.05)
    assert waiting(misled.fleet).recommended_months == 7


@pytest.mark.slow
def test_a_planned_change_is_offered_to_be_called_off(mistyped, people):
    emergency = waiting(mistyped)
    deciding.approve(emergency, people.manager, effective_month=emergency.month + 2)
    correct(mistyped, "2023-01", failed=150)

    deciding.approve(waiting(mistyped), people.manager)

    assert mistyped.interval_changes.filter(cancelled_at=None).get().interval_months == 7


@pytest.mark.slow
def test_the_warning_for_declining_ends_with_the_mistake(mistyped, people):
    deciding.decline(waiting(mistyped), people.manager, reason="That cannot be right.")
    assert seen(mistyped).status.standing_warning

    correct(mistyped, "2023-01", failed=150)

    status = seen(mistyped).status
    assert (status.standing_warning, status.attention) == (None, Attention.NONE)


@pytest.mark.slow
def test_a_correction_that_lengthens_mailed_advice_is_mailed_too(fleet, log):
    log(fleet, "2022-01", *[(1000, 72)] * 11, (1000, 760))
    assert waiting(fleet).recommended_months == 8

    correct(fleet, "2022-12", failed=76)

    assert events(fleet, "decision-needed") == ["raised", "changed"]
    said = Message.objects.filter(alert__kind="decision-needed").values_list("headline", flat=True)
    assert list(said) == [f"Inspect every {months} months instead of 12" for months in (8, 15)]


@pytest.mark.slow
def test_a_correction_that_eases_an_emergency_is_mailed_once(mistyped):
    correct(mistyped, "2023-01", failed=500)
    correct(mistyped, "2023-01", failed=501)

    assert waiting(mistyped).recommended_months == 4
    assert events(mistyped, "emergency") == ["raised", "changed"]
