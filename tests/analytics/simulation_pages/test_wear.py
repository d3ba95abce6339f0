"""Fitted wear, in “Test this” and in the form that a fit fills in."""

import pytest

from analytics.jobs import services
from analytics.jobs.models import Simulation
from analytics.recommendations import deciding
from analytics.simulation_pages.trials import SEED, Trial
from analytics.toolbox.life.wear_out import Life
from analytics.toolbox_pages.fit.page import FitForm
from analytics.toolbox_pages.fit.tool_links import tool_links
from fleet.services import fleets
from tests.analytics.steps import seen, waiting
from tests.pages import fields_of
from tests.support import text_of

FORM = "/simulations/policy/"


@pytest.fixture
def manager(as_person):
    return as_person("manager")


@pytest.mark.slow
def test_the_goal_is_not_met_beside_a_warning_that_wear_will_miss_it(lengthened, manager, work):
    row = waiting(lengthened(4, found=0.0042))
    warning = row.evidence["wear_out"]
    assert warning["failed_in_service"] > 0.05 > warning["failed_in_service_if_constant"]
    manager.post(f"{row.get_absolute_url()}test/")
    work()

    world = Trial(row.fleet, row).figures
    hazard = (18 / 9) ** world["shape"]
    found = 1 - (1 - world["found_failed"]) ** hazard
    assert found == pytest.approx(warning["found_failed"], rel=0.01)
    for subject in row, row.fleet:
        said = text_of(manager.get(f"{subject.get_absolute_url()}verdict/"))
        assert "The goal is missed at 18 months" in said
        assert f"with a Weibull shape of {warning['shape']:.3g}" in said
        assert "keeps its promise" not in said


@pytest.mark.slow
def test_the_fleets_own_test_uses_its_wear_and_a_steady_fleets_does_not(lengthened, people):
    worn = seen(lengthened(2))
    deciding.decline(waiting(worn), people.manager, reason="They wear")
    assert Trial(seen(worn)).figures["shape"] == pytest.approx(2, abs=0.3)
    assert Trial(seen(lengthened(1))).figures["shape"] == 1


def test_a_warning_with_no_best_shape_still_gives_its_curve(pending):
    life = Life(shape=2.5, scale=40)
    warning = {"shape": None, "scale": None, "least_shape": 2.5, "interval_months": 18}
    pending.evidence["wear_out"] = warning | {"found_failed": life.predicted(18).found_failed}
    found = Trial(pending.fleet, pending).life
    assert (found.shape, found.scale) == pytest.approx((2.5, 40))


@pytest.mark.slow
def test_a_verdict_that_took_no_account_of_wear_is_withdrawn(lengthened, people, manager, work):
    row = waiting(lengthened(4, found=0.0042))
    steady = Trial(row.fleet, row).figures | {"shape": 1, "seed": SEED}
    job = services.submit(people.manager, "policy", steady, recommendation=row)
    work()
    job.refresh_from_db()
    assert job.result["holds"]
    said = text_of(manager.get(row.get_absolute_url()))
    assert "The goal is met" not in said
    assert "took the failure rate as steady" in said
    assert "Test again" in said


@pytest.mark.slow
def test_the_wear_pages_link_carries_the_whole_fleet(lengthened, people, manager):
    fleet = lengthened(2)
    settings = {"method": "exact", "trigger": "published", "single_visit": True, "target": 0.04}
    fleets.update_fleet(seen(fleet), people.manager, ceiling_months=15, **settings)
    wear = manager.get(f"/fleets/{fleet.pk}/wear-out/").context["wear"]
    url = wear.tool_links[-1].url
    page = manager.get(url)
    assert "The fitted life and wear are filled in" in text_of(page)

    manager.post(url, fields_of(page, "units"))
    asked = Simulation.objects.get().parameters
    assert asked.items() >= (settings | {"ceiling": 15, "units": 12_000, "interval": 9}).items()
    assert asked["found_failed"] == pytest.approx(wear.found.predicted(9).found_failed, rel=1e-3)


@pytest.mark.parametrize(
    ("scale", "unit", "why"),
    [
        (5000, "hours", "63% fail by 5,000 hours. A simulation runs in months, and hours do not"),
        (5000, "", "63% fail by 5,000. The fit was not told the unit"),
        (1e9, "years", "too few or too many would be found failed"),
    ],
)
def test_a_life_that_cannot_be_carried_is_said_to_be_and_nothing_stands_in(
    manager, scale, unit, why
):
    url = tool_links(scale, 2, unit)[-1].url
    page = manager.get(url)
    assert "the fitted life could not be" in text_of(page)
    assert why in text_of(page)
    refused = manager.post(url, fields_of(page, "units"))
    assert list(refused.context["form"].errors) == ["found_failed"]


def test_changing_the_interval_does_not_change_the_life_unnoticed(manager):
    url = manager.get("/tools/fit/", FitForm.examples[0].values).context["tool_links"][-1].url
    fields = fields_of(manager.get(url), "units") | {"interval": "12"}
    # 1 − exp(−(365.25 / 445.521) ^ 1.86723)
    assert "every 12 months finds 49.8% failed" in text_of(manager.post(url, fields))
    assert not Simulation.objects.exists()
    assert manager.post(url, fields | {"found_failed": "50"}).status_code == 302


@pytest.mark.parametrize("life", ["nan", "-1", "1e999", "<b>", "1e-30", "1e30"])
def test_any_life_in_a_link_opens(manager, life):
    page = manager.get(FORM, {"life": life, "shape": "20", "life_unit": "days"})
    assert (
        manager.post(page.wsgi_request.get_full_path(), fields_of(page, "units")).status_code < 400
    )
    assert "<b>" not in page.text
