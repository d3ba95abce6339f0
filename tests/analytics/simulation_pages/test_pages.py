import csv
import html
import re

import pytest

from analytics.jobs import services
from analytics.jobs.kinds import kind_of
from analytics.jobs.models import Simulation
from analytics.simulation import simulate, validate
from analytics.simulation_pages.policy_charts import policy_charts
from analytics.simulation_pages.validation_charts import validation_charts
from tests.analytics.charts.drawn import traces
from tests.pages import fields_of, say_yes
from tests.support import text_of

POLICY = {
    "units": "12,000", "interval": "12", "found_failed": "15", "target": "5", "confidence": "95",
    "trigger": "calibrated", "ceiling": "60", "years": "4", "runs": "2", "seed": "0",
}  # fmt: skip
VALIDATION = {"ratio": "1", "confidence": "95", "method": "formula", "runs": "1000"}


@pytest.fixture
def viewer(as_person):
    return as_person("viewer")


def test_a_policy_study_runs_what_was_typed_and_can_be_run_again(viewer, work):
    stresses = {"jump_month": "20", "jump_factor": "1,5", "missed": "10", "single_visit": "on"}
    url = viewer.post("/simulations/policy/", POLICY | stresses).url
    work()
    expected = simulate(
        units=12_000, interval=12, found_failed=0.15, years=4, runs=2, seed=0,
        jump="20:1.5", missed=0.1, single_visit=True,
    )  # fmt: skip
    assert Simulation.objects.get().result == expected
    page = viewer.get(url)
    assert expected["verdict"] in text_of(page)
    assert "multiplied by 1.5 after month 20; 10% of months are missed" in text_of(page)
    rows = list(csv.DictReader(viewer.get(f"{url}result.csv").content.decode("utf-8-sig").split()))
    assert [row["policy"] for row in rows] == ["own", "published", "unchanged"]
    assert float(rows[0]["effort"]) == expected["effort"]

    again = html.unescape(re.search(r'href="(/simulations/policy/\?[^"]+)"', page.text)[1])
    form = viewer.get(again).context["form"]
    viewer.post(again, {field.name: field.value() for field in form if field.value()})
    first, second = Simulation.objects.all()
    assert first.parameters == second.parameters


def test_a_link_fills_in_the_form_and_stays_text(viewer):
    page = viewer.get("/simulations/policy/", {"shape": "2.31", "units": '"><b>'})
    assert 'name="shape" value="2.31"' in page.text
    assert '"><b>' not in page.text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"jump_factor": "2"}, "After month: A jump needs both"),
        ({"jump_factor": "2", "jump_month": "48"}, "The study ends with month 48"),
        ({"runs": "10000", "years": "20"}, "Runs × years may be at most 100,000"),
    ],
)
def test_a_refusal_keeps_what_was_typed(viewer, change, message):
    page = viewer.post("/simulations/policy/", POLICY | change)
    assert message in text_of(page)
    assert 'value="12,000"' in page.text
    assert not Simulation.objects.exists()


@pytest.mark.parametrize(("name", "said"), [("interval", "present"), ("adopt", "new")])
def test_an_interval_above_the_ceiling_is_asked_about_on_the_page_alone(viewer, name, said):
    page = viewer.post("/simulations/policy/", POLICY | {"ceiling": "12", name: "24"})
    assert f"The {said} interval, 24 months, is above the ceiling of 12 months" in text_of(page)
    assert "Yes, start it" in text_of(page)
    assert not Simulation.objects.exists()
    say_yes(viewer, page)
    asked = Simulation.objects.get().parameters
    assert asked[name] == 24
    assert simulate(**asked)["runs"] == 2


@pytest.mark.parametrize(
    ("kind", "parameters", "said"),
    [
        (
            "policy",
            {"units": 12_000, "interval": 1, "found_failed": 0.08, "jump": "6:1.5", "seed": 12345},
            [
                "Units in the fleet 12,000",
                "interval 1 month ",
                "found failed 8%",
                "Seed 12345",
                "jumps 1.5 times",
                "After month 6",
                "Emergency trigger Calibrated",
            ],
        ),
        (
            "validation",
            {"units": [100, 3000], "found_failed": 0.025, "ratio": 1, "method": "both"},
            ["Units in the fleet 100; 3,000", "found failed 2.5%", "Method Both"],
        ),
        ("validation", {"preset": "E-1"}, ["report’s table E-1", "Confidence 98%"]),
        (
            "plan",
            {"scale": 6000, "shape": 1.4, "duration": 3000, "budget": 1200},
            ["Life (scale) 6,000", "Looks to compare 8; 6; 4", "want to know 10% life"],
        ),
    ],
)
def test_a_cancelled_job_says_what_it_was_and_fills_in_its_form(
    viewer, people, kind, parameters, said
):
    job = services.submit(people.viewer, kind, parameters)
    services.cancel(job)
    page = viewer.get(job.get_absolute_url())
    assert [words for words in said if words not in text_of(page)] == []
    assert "_" not in text_of(page)
    assert bool(page.context["again"]) == ("preset" not in parameters)
    if again := page.context["again"]:
        viewer.post(again, fields_of(viewer.get(again), "runs"))
        assert [each.parameters for each in Simulation.objects.all()] == [job.parameters] * 2


@pytest.mark.parametrize(
    ("kind", "start", "changes"),
    [
        (
            "policy",
            {"units": 3000, "interval": 12, "found_failed": 0.08},
            {"interval": 6, "adopt": 9, "jump": "6:6", "shape": 2, "missed": 0.1, "target": 0.04}
            | {"overlooked": 0.1, "single_visit": True, "confidence": 0.9, "method": "exact"}
            | {"trigger": "published", "ceiling": 24},
        ),
        (
            "validation",
            {"units": [100, 300], "found_failed": 0.05, "ratio": 1},
            {"units": [100, 900], "ratio": 2, "method": "exact", "confidence": 0.9},
        ),
    ],
)
def test_studies_of_different_things_have_different_titles(kind, start, changes):
    study = kind_of(Simulation(kind=kind)).study
    titles = {study(start | {name: value}).title for name, value in changes.items()}
    assert len(titles - {study(start).title}) == len(changes)


def test_lists_make_a_grid_and_a_lone_setting_gets_neighbours(viewer):
    lists = {"units": "100, 1,000;300", "found_failed": "2 % 7,5"}
    viewer.post("/simulations/validation/", VALIDATION | lists)
    viewer.post("/simulations/validation/", VALIDATION | {"units": "300", "found_failed": "2"})
    lone, grid = (job.parameters for job in Simulation.objects.all())
    assert (grid["units"], grid["found_failed"]) == ([100, 1000, 300], [0.02, 0.075])
    assert (lone["nearby"], grid["nearby"]) == (True, False)


def test_a_preset_is_one_press_and_shows_the_printed_figures(viewer, work):
    url = viewer.post("/simulations/validation/", {"preset": "E-1"}).url
    work()
    assert "6 rows of this table are wrong" in text_of(viewer.get(url))
    lines = viewer.get(f"{url}result.csv").content.decode("utf-8-sig").split()
    assert [row["printed_exceedance"] for row in csv.DictReader(lines)].count("0.02405") == 1
    refused = viewer.post("/simulations/validation/", {"preset": "Z"}, follow=True)
    assert "It was not started. Must be D-1" in text_of(refused)


def test_the_exceedance_chart_follows_the_worst_setting_at_each_size():
    result = validate(units=[200, 100], found_failed=[0.01, 0.2], ratio=1, runs=1000, seed=1)
    distribution, by_size, by_share = validation_charts(result)
    line = traces(by_size)["The formula"]
    worst = [
        max(r["exact_exceedance"] for r in result["rows"] if r["units"] == n) for n in line["x"]
    ]
    assert (list(line["x"]), list(line["y"])) == ([100, 200], worst)
    assert traces(by_share)["Promised"]["y"] == pytest.approx([0.05, 0.05])
    failed = traces(distribution)["Really failed"]
    mean = sum(x * y for x, y in zip(failed["x"], failed["y"], strict=True))
    assert mean == pytest.approx(result["mean_failed"] * result["units"])


def test_the_policy_charts_show_each_policy():
    parameters = {"units": 12_000, "interval": 12, "found_failed": 0.15, "years": 4}
    parameters |= {"target": 0.05, "confidence": 0.95}
    effort, failed, interval = policy_charts(simulate(**parameters, runs=1, seed=1), parameters)
    kept = "No change"
    assert (list(traces(effort)[kept]["x"]), list(traces(effort)[kept]["y"])) == ([12_000], [1])
    assert traces(failed)[kept]["y"] == pytest.approx([0.077] * 48, abs=0.01)
    assert traces(interval)["These settings"]["y"][-1] in (6, 7)
