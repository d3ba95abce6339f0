"""The policy form and “Test this” under the adaptive method, and what release 0.1.0 stored."""

import html
import json
import re

import pytest

from analytics.jobs.models import Simulation
from analytics.simulation import bounds, simulate
from fleet.services import fleets
from tests.analytics.simulation_pages.test_pages import POLICY
from tests.analytics.simulation_pages.test_trials import card, press
from tests.api.client import Client
from tests.support import text_of

ADDED_SINCE = (
    *("goal", "starting_rate", "together", "coverage", "overhaul"),
    *("drift", "season", "scatter"),
)
OPTIONS = {
    "goal": "average", "starting_rate": "2e-6/h", "coverage": "95", "overhaul": "24",
    "together": "on", "drift": "10", "season": "50", "scatter": "30",
}  # fmt: skip


@pytest.fixture
def manager(as_person, monkeypatch):
    monkeypatch.setattr(bounds, "DEFAULT_POLICY_RUNS", 2)
    return as_person("manager")


@pytest.mark.slow
def test_the_form_takes_every_option_and_picks_the_method_that_they_need(manager, work):
    url = manager.post("/simulations/policy/", POLICY | OPTIONS | {"confidence": "70"}).url
    work()
    assert Simulation.objects.get().result == simulate(
        units=12_000, interval=12, found_failed=0.15, years=4, runs=2, seed=0, confidence=0.7,
        method="adaptive", goal="average", starting_rate="2e-6/h", coverage=0.95, overhaul=24,
        together=True, drift=10, season=0.5, scatter=0.3,
    )  # fmt: skip
    page = manager.get(url)
    for said in (
        "A unit is failed no more than 5% of the time, with 70% confidence",
        "the rest stay until an overhaul every 24 months",
        "2e-6 failures an hour",
        "Time that a unit is failed, on average",
    ):
        assert said in text_of(page)

    again = html.unescape(re.search(r'href="(/simulations/policy/\?[^"]+)"', page.text)[1])
    form = manager.get(again).context["form"]
    assert form.shows_adaptive
    manager.post(again, {field.name: field.value() for field in form if field.value()})
    first, second = Simulation.objects.all()
    assert first.parameters == second.parameters


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"goal": "found", "method": "formula"}, "goal", "needs the adaptive method"),
        ({"goal": "average", "coverage": "90"}, "overhaul", "give the months between overhauls"),
        ({"starting_rate": "3/mile"}, "starting_rate", "not a known unit"),
    ],
)
def test_a_refusal_shows_beside_its_field(manager, change, field, message):
    form = manager.post("/simulations/policy/", POLICY | change).context["form"]
    assert message in form.errors[field][0]
    assert form.shows_adaptive


@pytest.mark.slow
def test_options_that_were_not_used_stay_out_of_the_way(manager, work):
    url = manager.post("/simulations/policy/", POLICY | {"goal": "share"}).url
    work()
    page = manager.get(url)
    assert Simulation.objects.get().parameters["method"] == "formula"
    assert not re.search("goal=|season=|What the goal measures|Scatter", page.text)


@pytest.mark.slow
@pytest.mark.parametrize(
    "goal",
    [
        {"goal": "share", "starting_rate": 0.01},
        {"goal": "found", "confidence": 0.6},
        {"goal": "average", "coverage": 0.9, "overhaul_months": 36},
    ],
)
def test_a_fleet_is_tested_under_its_own_goal(manager, make_fleet, log, people, work, goal):
    fleet = make_fleet(units=1200, method="adaptive", **goal)
    log(fleet, "2022-01", *[(100, 8)] * 12)
    for subject in fleet, fleet.recommendations.first():
        manager.post(f"{subject.get_absolute_url()}test/")
        work()
        job = subject.simulations.first()
        assert (job.kind, job.state, job.parameters["method"]) == ("policy", "done", "adaptive")
        assert job.parameters["found_failed"] == pytest.approx(0.08, rel=0.1)
        assert all(job.parameters[name.removesuffix("_months")] == goal[name] for name in goal)
        said = card(manager, subject)
        published = job.result["policies"]["published"]["inspections_per_year"]
        assert "Under the FRA report’s formula and trigger" in said
        assert f"with {published:,.0f} inspections a year against the adaptive method’s" in said
        assert "Test" not in said
    trial = Client.of(people.manager).read(f"fleets/{fleet.pk}/test/")
    assert (trial["validation"], trial["outdated"]) == (None, False)


@pytest.mark.slow
def test_a_change_of_method_leaves_the_old_check_of_the_upper_limit_behind(
    manager, pending, people, work
):
    press(manager, pending.fleet)
    work()
    fleets.update_fleet(pending.fleet, people.manager, method="adaptive")
    assert "Out of date" in card(manager, pending.fleet)
    press(manager, pending.fleet)
    work()
    assert not re.search("Out of date|upper limit|Test again", card(manager, pending.fleet))


@pytest.mark.slow
def test_a_job_stored_without_the_newer_parameters_ends_opens_and_is_current(
    manager, pending, work
):
    press(manager, pending.fleet)
    job = Simulation.objects.get(kind="policy")
    older = {name: value for name, value in job.parameters.items() if name not in ADDED_SINCE}
    Simulation.objects.filter(pk=job.pk).update(parameters=older)
    work()
    job.refresh_from_db()
    result = job.result
    for figures in result, *result["policies"].values():
        del figures["changes_per_decade"], figures["changes_per_decade_error"]
    job.result_json = json.dumps(result)
    job.save()
    page = text_of(manager.get(job.get_absolute_url()))
    assert re.search(r"Changes of interval a decade\W+± is", page)
    assert not re.search("Out of date|Test again", card(manager, pending.fleet))
