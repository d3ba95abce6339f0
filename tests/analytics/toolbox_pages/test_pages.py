import json
import math

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from analytics.toolbox_pages.checkout.page import CheckoutForm
from analytics.toolbox_pages.compliance.page import ComplianceForm
from analytics.toolbox_pages.sample.page import SampleForm
from tests.analytics.charts.drawn import traces

ANSWERS = {
    ("sample", SampleForm): [
        "At least 91% of units are good",
        "At least 88.1% of units are good",
        "Inspect 59 units in all and find none",
        "Inspect 22 units for a 90% chance",
        "no action 73.8% of the time",
    ],
    ("checkout", CheckoutForm): ["Check every 61.82 days.", "Check every 1.196 days."],
    ("compliance", ComplianceForm): [
        "They give 88.",
        "You need 72.8%.",
        "Limit that can be guaranteed",
        "79.5%",
    ],
}


@pytest.fixture
def ask(client, people):
    client.force_login(people.outsider)
    return lambda tool, **query: client.get(reverse(tool), query)


def words(response):
    return " ".join(strip_tags(response.text).split())


def charts(response):
    return {chart.slug: traces(chart) for chart in response.context["shown"].charts}


def at(trace, x):
    return trace["y"][list(trace["x"]).index(x)]


@pytest.mark.slow
@pytest.mark.parametrize(("tool", "form"), ANSWERS)
def test_each_example_is_one_click_away_and_its_link_repeats_it(ask, client, tool, form):
    blank = ask(tool)
    assert not blank.context["form"].errors
    for example, answer in zip(form.examples, ANSWERS[tool, form], strict=True):
        assert example.query.replace("&", "&amp;") in blank.text
        page = ask(tool, **example.values)
        assert answer in words(page)
        assert page.context["shown"].charts
    again = client.get(page.context["link"])
    assert again.context["shown"].sentences == page.context["shown"].sentences


def test_the_curves_are_lindsays(ask):
    drawn = charts(ask("sample", inspected=25, found=0))
    assert at(drawn["detection"]["100% spotted"], 10) == pytest.approx(0.741, abs=5e-4)
    assert at(drawn["detection"]["80% spotted"], 30) == pytest.approx(0.881, abs=5e-4)
    assert at(drawn["population"]["20 units"], 12) == 0.9
    assert at(drawn["population"]["20 units"], 22) is None
    assert drawn["population"]["This sample"]["y"] == [pytest.approx(0.887, abs=5e-4)]


def test_the_best_interval_is_the_top_of_the_curve(ask):
    drawn = charts(ask("checkout", hazard="0.001", damage="5", downtime="0.5"))["readiness"]
    assert drawn["Best"]["x"] == [pytest.approx(3.134, abs=5e-5)]
    assert drawn["Best"]["y"] == [max(drawn["Ready"]["y"])]


def test_the_confidence_falls_as_the_claim_grows(ask):
    drawn = charts(ask("compliance", **ComplianceForm.examples[0].values))
    exact = drawn["confidence"]["Exact"]["y"]
    assert list(exact) == sorted(exact, reverse=True)
    assert drawn["confidence"]["Your claim"]["y"] == [pytest.approx(0.88, abs=0.01)]
    assert drawn["weibull"]["Results"]["y"][-1] == pytest.approx(math.log(math.log(14.4 / 0.7)))


def test_a_link_from_a_fit_fills_in_the_checkout_with_no_complaint(ask):
    page = ask("checkout", scale="445.521", shape="1.86723")
    assert 'value="445.521"' in page.text
    assert 'value="1.86723"' in page.text
    assert not page.context["form"].errors


@pytest.mark.parametrize(
    ("tool", "query", "field", "cause"),
    [
        ("sample", {"inspected": "", "found": ""}, "inspected", "Say how many"),
        ("sample", {"wanted_bound": 9, "detection": 5, "false_alarm": 5}, "detection", "above"),
        ("checkout", {"scale": "6,000", "damage": 1, "downtime": 1}, "scale", "Write 6000"),
        ("compliance", {"values": "1 2", "side": "upper", "limit": 3}, "values", "Too few"),
        ("compliance", {"values": "1 2 3", "side": "upper"}, "reliability", "Give a limit"),
    ],
)
def test_a_refusal_shows_beside_its_field(ask, tool, query, field, cause):
    page = ask(tool, **query)
    assert list(page.context["form"].errors) == [field]
    assert cause in words(page)


def test_what_people_type_stays_text(ask):
    page = ask("sample", inspected=9, found=0, usage_from=1, usage_to=2, usage_measure="<b>laps")
    assert "1 to 2 &lt;b&gt;laps" in page.text
    assert "<b>laps" not in page.text


@pytest.mark.parametrize(
    ("tool", "query"),
    [
        ("sample", {"inspected": 1, "found": 1, "population": 1, "defective": 100}),
        ("sample", {"inspected": 10**12, "found": 0, "detection": 1, "reliability": 0}),
        ("sample", {"inspected": 4, "found": 0, "population": 7, "detection": 75, "defective": 1}),
        ("sample", {"wanted_bound": 100, "reliability": 100, "first_sample": 10**6}),
        ("checkout", {"hazard": "1e-100", "power": 0, "damage": 100, "downtime": "1e-6"}),
        ("checkout", {"scale": "1e-6", "shape": 1000, "damage": 0, "downtime": "1e12"}),
        ("compliance", {"values": "1e-12 1 1e14", "side": "lower", "reliability": "99.9999999"}),
        ("compliance", {"values": "1e-12 1 1e14", "side": "upper", "limit": 5, "reliability": 1}),
    ],
)
def test_extreme_input_is_drawn(ask, tool, query):
    shown = ask(tool, **query).context["shown"]
    assert shown.charts
    json.dumps([chart.spec for chart in shown.charts], allow_nan=False)
