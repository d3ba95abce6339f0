"""Goals, starting rates and coverage through the API."""

import pytest

from fleet.models import Fleet
from inspections.services import Draft, record
from tests.api.client import answer, pick, refusal

VALVES = {"name": "Valves", "units": 8, "interval_months": 12}
PROOF_TESTED = {
    "method": "adaptive",
    "goal": "average",
    "confidence": 0.7,
    "starting_rate": 0.002,
    "coverage": 0.9,
    "overhaul_months": 120,
}


def test_the_defaults_are_as_they_were(api):
    made = answer(api.manager.post("fleets/", **VALVES), 201)

    assert pick(made, *PROOF_TESTED) == ("exact", "share", 0.95, None, None, None)


def test_the_settings_are_stored_dated_and_exported(api):
    made = answer(api.manager.post("fleets/", **VALVES | PROOF_TESTED), 201)

    path = f"fleets/{made['id']}/"
    [first] = api.manager.rows(f"{path}settings/")
    assert pick(made, *PROOF_TESTED) == pick(first, *PROOF_TESTED) == (*PROOF_TESTED.values(),)
    assert answer(api.manager.patch(path, **made)) == made
    assert "average,0.002,0.9,120" in api.manager.get("exports/?table=fleets").text
    assert (
        "The goal is 5% of the time failed at 70% confidence from January 2023. Adaptive method, "
        "at most 60 months. The starting rate is 0.002 failures a month. An inspection finds 90% "
        "of failures, and the rest stay until an overhaul every 120 months."
    ) in [event["summary"] for event in api.manager.read(f"{path}timeline/")["results"]]


def test_a_rate_may_be_sent_with_its_unit_and_taken_away(api, make_fleet):
    path = f"fleets/{make_fleet(method='adaptive').pk}/"

    rate = answer(api.manager.patch(path, starting_rate="2e-6/h"))["starting_rate"]

    assert rate == pytest.approx(2e-6 * 730.5)
    assert answer(api.manager.patch(path, starting_rate=None))["starting_rate"] is None


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"method": "formula"}, "goal", "needs the adaptive method"),
        ({"goal": "found"}, "coverage", "only under the goal “average”"),
        ({"goal": "share"}, "confidence", "from 80% to 99.9%"),
        ({"goal": "average", "confidence": 0.4}, "confidence", "from 50% to 99.9%"),
        ({"overhaul_months": None}, "overhaul_months", "Needed with a coverage"),
        ({"trigger": "published"}, "trigger", "does not go with the adaptive method"),
        ({"starting_rate": 0}, "starting_rate", "Must be positive"),
        ({"starting_rate": True}, "starting_rate", "Must be a number"),
        ({"starting_rate": "3/fortnight"}, "starting_rate", "not a known unit"),
    ],
)
def test_a_bad_combination_names_its_cause_and_saves_nothing(api, make_fleet, change, field, words):
    fleet = make_fleet(**VALVES | PROOF_TESTED)

    response = api.manager.patch(f"fleets/{fleet.pk}/", **change)

    assert refusal(response, field)
    assert words in response.json()[field][0]
    assert Fleet.objects.get().settings == fleet.settings


def test_a_rate_is_taken_only_from_a_fleet_that_one_can_see(api, fleet, pending):
    body = VALVES | {"method": "adaptive", "starting_rate_from": fleet.pk}

    made = answer(api.viewer.post("fleets/", **body), 201)

    # 15% found failed after a year is 0.163 failures a year.
    assert made["starting_rate"] * 12 == pytest.approx(0.163)
    unseen = api.outsider.post("fleets/", **body)
    missing = api.outsider.post("fleets/", **body | {"starting_rate_from": 999_999})
    assert refusal(unseen, "starting_rate_from") == refusal(missing, "starting_rate_from")
    assert refusal(api.viewer.post("fleets/", **body, starting_rate=0.1), "starting_rate")
    own = api.manager.patch(f"fleets/{fleet.pk}/", method="adaptive", starting_rate_from=fleet.pk)
    assert refusal(own, "starting_rate_from")


def test_a_fleet_lends_all_its_failures_and_never_a_bare_starting_rate(make_fleet, people):
    fleet = make_fleet(**PROOF_TESTED | {"coverage": 0.5})
    assert fleet.failure_rate is None

    record(fleet, people.staff, [Draft(fleet.start_month + at, 1000, 150) for at in range(12)])

    assert fleet.failure_rate * 12 == pytest.approx(2 * 0.1625, rel=0.03)


def test_the_calculator_answers_for_a_proof_test(api):
    query = (
        "units=400&failed=4&interval_months=24&method=adaptive&goal=average&target=0.01"
        "&confidence=0.7&starting_rate=1e-6/h&coverage=0.9&overhaul_months=120"
    )

    found = api.viewer.read(f"calculator/interval/?{query}")

    assert found["indicated_months"] == pytest.approx(17.53, rel=0.01)
    assert refusal(api.viewer.get("calculator/band/?units=40&method=adaptive"), "method")
    by_size = "calculator/interval/?units=8&failed=0&interval_months=12&goal=found"
    assert refusal(api.viewer.get(by_size), "goal")
