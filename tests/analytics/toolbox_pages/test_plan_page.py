import csv
import json

import pytest

from analytics.jobs import tasks
from analytics.jobs.models import Simulation
from analytics.toolbox.life import plan
from analytics.toolbox_pages.plan.page import PlanForm
from tests.analytics.charts.drawn import traces
from tests.api.client import Client, answer, refusal
from tests.support import text_of

PLAN = "/tools/plan/"
PAPER = PlanForm.examples[0].values | {"runs": "1000"}


@pytest.fixture
def visitor(as_person):
    return as_person("outsider")


def finished(visitor, typed):
    started = visitor.post(PLAN, typed)
    tasks.run_chunks()
    return visitor.get(started.url)


@pytest.mark.slow
def test_the_example_runs_as_a_job_and_its_link_repeats_it(visitor):
    page = finished(visitor, PAPER)
    assert "Test 334 units and look 4 times, every 750 up to 3,000." in text_of(page)
    errors, looks = map(traces, page.context["charts"])
    assert list(errors["Best"]["x"]) == [4]
    assert list(looks["Looks"]["x"]) == [750, 1500, 2250, 3000]

    filled = visitor.get(page.context["again"]).context["form"]
    assert Simulation.objects.count() == 1
    again = finished(visitor, {field.name: field.value() for field in filled})
    assert again.context["result"] == page.context["result"]

    table = visitor.get(f"/simulations/{page.context['simulation'].pk}/result.csv").getvalue()
    rows = list(csv.DictReader(table.decode("utf-8-sig").splitlines()))
    assert [row["units"] for row in rows] == ["170", "225", "334", "173", "230", "340"]
    assert float(rows[2]["rmse_b10"]) == pytest.approx(0.114, rel=0.1)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"budget": "5", "looks": "4"}, "No plan on this budget can show a shape."),
        ({"budget": "30", "quantity": "mean"}, "ends with no fit in"),
    ],
)
def test_a_poor_budget_still_gives_a_page(visitor, change, says):
    page = finished(visitor, PAPER | change)
    assert says in text_of(page)
    json.dumps([chart.spec for chart in page.context["charts"]], allow_nan=False)


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [("budget", "1", "buys no unit"), ("looks", "1", "One look"), ("scale", "-5", "negative")],
)
def test_a_refusal_shows_beside_its_field(visitor, field, value, cause):
    errors = visitor.post(PLAN, PAPER | {field: value}).context["form"].errors
    assert list(errors) == [field]
    assert cause in errors[field][0]
    assert not Simulation.objects.exists()


def test_the_api_gives_the_commands_result(people):
    api = Client.of(people.outsider)
    given = {"scale": 6000, "shape": 1.4, "duration": 3000, "budget": 1200, "runs": 500, "seed": 3}
    job = answer(api.post("simulations/", kind="plan", parameters=given), 201)
    tasks.run_chunks()

    assert api.read(f"simulations/{job['id']}/")["result"] == plan(**given)
    poor = api.post("simulations/", kind="plan", parameters=given | {"budget": 1})
    assert "buys no unit" in refusal(poor, "parameters")
