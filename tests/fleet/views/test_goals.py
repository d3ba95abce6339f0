"""Choosing a goal at set-up and in Settings, and what the page says that it will mean."""

import pytest

from fleet.models import Fleet
from fleet.wording import every
from inspections.services import Draft, record
from tests.api.client import Client
from tests.pages import fields_of, say_yes
from tests.support import text_of

VALVES = {"name": "Valves", "units": "8", "interval_months": "12", "established": "True"}
AVERAGE = {"goal": "average", "confidence": "70", "coverage": "90", "overhaul_months": "120"}
CLASH = "while your page was open"


@pytest.fixture
def manager(as_person, clock):
    return as_person("manager")


@pytest.fixture
def set_up(manager):
    blank = fields_of(manager.get("/fleets/new/"), "target")
    return lambda **typed: manager.post("/fleets/new/", blank | VALVES | typed)


@pytest.fixture
def preview(manager):
    blank = fields_of(manager.get("/fleets/new/"), "target")
    return lambda **typed: text_of(manager.get("/fleets/new/preview/", blank | VALVES | typed))


def settings_of(client, fleet):
    """Opens Settings, and gives the function that saves it."""
    url = f"/fleets/{fleet.pk}/settings/"
    shown = fields_of(client.get(url), "target")
    return lambda **typed: client.post(url, shown | typed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "method", "goal"),
    [
        ({"units": "999"}, "adaptive", "share"),
        ({"units": "1000"}, "formula", "share"),
        ({"units": "1000", "goal": "found"}, "adaptive", "found"),
        ({"units": "1000", "starting_rate": "0.1"}, "adaptive", "share"),
        ({"units": "40", "method": "exact"}, "exact", "share"),
        ({"units": "19", "goal": ""}, "adaptive", "average"),
        ({"units": "20", "goal": ""}, "adaptive", "share"),
    ],
)
def test_what_is_not_chosen_is_proposed(set_up, typed, method, goal):
    set_up(**typed)

    assert Fleet.objects.values_list("method", "goal").get() == (method, goal)


@pytest.mark.slow
def test_a_goal_that_allows_no_failed_unit_is_asked_about(manager, set_up):
    asked = set_up()

    assert "In a fleet of 8, a goal of 5% at any one time allows no failed unit" in text_of(asked)
    assert not Fleet.objects.exists()
    say_yes(manager, asked)
    assert Fleet.objects.get().goal == "share"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "unit", "a_month"),
    [
        ("2e-6", "/hour", 2e-6 * 730.5),
        ("0,024", "/year", 0.002),
        ("50", "years", 1 / 600),
        ("100,000", "hours", 730.5 / 100_000),
        ("2E-6 per hour", "/year", 2e-6 * 730.5),
    ],
)
def test_a_starting_rate_in_any_unit_is_stored_and_saves_again_unchanged(
    manager, set_up, number, unit, a_month
):
    set_up(**AVERAGE, starting_rate=number, starting_rate_unit=unit)
    fleet = Fleet.objects.get()

    assert fleet.starting_rate == pytest.approx(a_month)
    assert (fleet.confidence, fleet.coverage, fleet.overhaul_months) == (0.7, 0.9, 120)
    assert settings_of(manager, fleet)().status_code == 302
    assert fleet.settings_changes.count() == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"starting_rate": "-1"}, "Starting rate: Must be positive"),
        ({"starting_rate": "3 a fortnight"}, "Starting rate: “fortnight” is not a known unit"),
        ({"overhaul_months": ""}, "Overhauled every: Needed with a coverage under 100%"),
        ({"confidence": "40"}, "Confidence: Must be from 50% to 99.9%"),
        ({"goal": "share"}, "Confidence: Must be from 80% to 99.9%"),
        ({"method": "exact"}, "The goal “average” needs the adaptive method."),
        ({"starting_rate_from": "12345"}, "Must be another of your fleets"),
        ({"goal": "guess", "confidence": "95"}, "Select a valid choice"),
    ],
)
def test_bad_input_names_its_cause_on_saving_and_in_the_preview(set_up, preview, typed, message):
    response = set_up(**AVERAGE | typed)

    assert message in text_of(response)
    assert message.split(": ")[-1] in preview(**AVERAGE | typed)
    assert fields_of(response, "target")["coverage"] == "90"
    assert not Fleet.objects.exists()


def test_coverage_that_another_goal_hides_is_dropped(set_up):
    set_up(goal="found", coverage="ninety", overhaul_months="120")

    assert Fleet.objects.values_list("coverage", "overhaul_months").get() == (None, None)


def test_a_rate_is_offered_and_taken_only_from_ones_own_fleets(fleet, pending, set_up, as_person):
    assert "Lamps: 0.163 failures a year" in text_of(as_person("viewer").get("/fleets/new/"))
    assert "Lamps" not in text_of(as_person("outsider").get("/fleets/new/"))

    set_up(goal="average", starting_rate="9", starting_rate_from=fleet.pk)

    assert Fleet.objects.get(units=8).starting_rate == pytest.approx(0.163 / 12)


def test_the_preview_says_what_then_happens_to_a_fleet_with_no_failures(
    manager, set_up, preview, people, clock
):
    said = preview()
    say_yes(manager, set_up(start_month="2022-01"))
    fleet = Fleet.objects.get()
    groups = fleet.groups.order_by("number")
    record(
        fleet,
        people.staff,
        [Draft(fleet.start_month + g.number - 1, g.size, 0) for g in groups if g.size],
    )

    months = fleet.status.pending.recommended_months
    assert months < 6
    assert "With 8 units, 5% allows no failed unit" in said
    assert f"Even with no failures you would inspect {every(months)} for" in said


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"units": ""}, "Fill in the units and the interval"),
        ({"units": "300"}, "With 300 units, 5% allows 15 failed units at any one time."),
        ({"goal": "average"}, "That is about 18 days a year for each unit."),
        ({"goal": "average", "target": "0.1"}, "That is about 9 hours a year"),
        ({"goal": "found"}, "1 inspection in 20."),
        ({"starting_rate": "4", "starting_rate_unit": "years"}, "would have 2 failures a year"),
        (AVERAGE | {"starting_rate": "1", "overhaul_months": "600"}, "overhaul is what must"),
        # The formula doubles the interval after months 1, 5, 13, 29 and 61.
        ({"units": "10000000", "interval_months": "1"}, "inspect every 16 months after 5 years"),
        ({"units": "1", "interval_months": "240", "established": ""}, "With 1 unit,"),
    ],
)
def test_the_preview_follows_what_is_typed(preview, typed, words):
    assert words in preview(**typed)


def test_with_no_script_a_button_shows_the_same_and_saves_nothing(set_up, preview, people):
    said = preview(goal="average")

    assert said.strip() in text_of(set_up(goal="average", preview=""))
    assert not Fleet.objects.exists()
    api = Client.of(people.viewer).read("calculator/goal/?units=8&interval_months=12&established=1")
    assert (api["goal"], api["method"]) == ("average", "adaptive")
    assert " ".join(api["sentences"]) == said.strip()


@pytest.mark.slow
def test_settings_foresee_the_review_and_ask_before_they_switch_the_method(
    manager, make_fleet, log
):
    fleet = make_fleet(trigger="published", units=1200)
    log(fleet, "2022-01", *[(100, 15)] * 12)
    url, typed = f"/fleets/{fleet.pk}/settings/", {"goal": "found", "target": "10"}
    said = text_of(manager.get(f"{url}preview/", fields_of(manager.get(url), "target") | typed))

    asked = settings_of(manager, fleet)(**typed)
    assert "saving also switches the fleet" in text_of(asked)
    assert Fleet.objects.get().method == "formula"
    say_yes(manager, asked)

    fleet = Fleet.objects.get()
    assert (fleet.method, fleet.goal, fleet.trigger) == ("adaptive", "found", "calibrated")
    assert f"would recommend inspecting every {fleet.status.pending.recommended_months} " in said
    history = text_of(manager.get(f"/fleets/{fleet.pk}/history/"))
    assert "10% found failed at 95% confidence from January 2023" in history


@pytest.mark.slow
@pytest.mark.parametrize(
    ("theirs", "mine"),
    [
        ({"goal": "found"}, {"target": "4"}),
        ({"starting_rate_unit": "years"}, {"starting_rate": "0.3"}),
    ],
)
def test_half_of_another_persons_statement_is_never_merged(manager, make_fleet, theirs, mine):
    fleet = make_fleet(method="adaptive", starting_rate=0.7 / 12)
    first, second, third = (settings_of(manager, fleet) for _ in range(3))
    first(**theirs)
    saved = Fleet.objects.get().settings

    assert CLASH in text_of(second(**mine))
    assert third(name="Renamed").status_code == 302
    assert Fleet.objects.get().settings == saved != fleet.settings
