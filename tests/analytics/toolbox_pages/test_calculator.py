import json
from math import log

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from tests.analytics.charts.drawn import traces

LAMPS = {"units": "12000", "failed": "1800", "interval": "12"}


@pytest.fixture
def ask(client, people):
    client.force_login(people.outsider)
    return lambda **query: client.get(reverse("calculator"), query)


def words(response):
    return " ".join(strip_tags(response.text).split())


def test_it_needs_a_sign_in(client):
    assert client.get(reverse("calculator")).url.startswith(reverse("sign-in"))


def test_it_opens_on_the_reports_lamps(ask):
    page = words(ask())
    assert "Inspect every 7 months instead of 12." in page
    assert "At 12 months, up to 8.2% could be failed in service; your goal is 5%." in page
    assert "7.06 months" in page
    assert "7.81% to 9.07%" in page


def test_the_curves_are_the_reports(ask):
    ratio, band = map(traces, ask().context["charts"])
    assert ratio["This fleet"]["y"] == [pytest.approx(0.5886, abs=5e-5)]
    small = ratio["300 units"]
    assert small["y"][small["x"].index(pytest.approx(0.1))] == pytest.approx(0.56255, abs=5e-6)
    for name, share in ("Lengthen below", 0.0781), ("Shorten above", 0.0907):
        assert band[name]["y"][band[name]["x"].index(12_000)] == pytest.approx(share, abs=5e-5)


def test_an_interval_to_try_gives_the_reports_first_example(ask):
    response = ask(units=1000, failed=50, interval=12, confidence=97, try_interval=18)
    tried = response.context["answer"].tried
    assert tried.upper_limit == pytest.approx(0.05432, abs=1e-5)
    assert tried.expected == pytest.approx(1 + (1 - 0.95**1.5) / (1.5 * log(0.95)))
    assert not tried.meets_goal
    assert "At 18 months, it would be up to 5.4%." in words(response)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "ratio"),
    [
        ({"units": 39, "failed": 4}, 0.1293),
        ({"units": 39, "failed": 4, "method": "formula"}, 0.1912),
        ({"units": 40, "inspected": 200, "failed": 8}, 0.8677),
        ({"units": 199, "failed": 2, "target": "1%", "method": "exact"}, 0.2160),
    ],
)
def test_the_method_the_sample_and_the_goal_are_used(ask, query, ratio):
    mark = traces(ask(interval=12, **query).context["charts"][0])["This fleet"]
    assert mark["y"] == [pytest.approx(ratio, rel=0.01)]


@pytest.mark.slow
def test_single_visits_cost_a_month(ask):
    spread = ask(**LAMPS, single_visit="0").context["answer"]
    single = ask(**LAMPS, single_visit="on").context["answer"]
    assert (spread.recommended_months, single.recommended_months) == (7, 6)
    assert single.outlooks[0].upper_limit == spread.outlooks[0].upper_limit
    assert single.band.high < spread.band.high


def test_the_band_ends_where_the_allowance_says(ask):
    band = ask(**LAMPS, allowance="1/3").context["answer"].band
    at_low_end = ask(**LAMPS | {"failed": round(band.low * 12_000)}).context["answer"]
    assert at_low_end.found.indicated_months == pytest.approx(16, rel=0.002)


@pytest.mark.parametrize(
    ("query", "sentences"),
    [
        ({"failed": 1050}, ["Keep inspecting every 12 months."]),
        ({"failed": 5000, "interval": 3}, ["Even monthly inspections", "every month cannot meet"]),
        ({"failed": 1800, "interval": 2}, ["Inspect every month instead of every 2 months."]),
        ({"failed": 0}, ["every 24 months instead of 12.", "doubles", "The exact method gives"]),
        ({"units": 10, "failed": 0}, ["allows no failed unit at all", "There is no band"]),
    ],
)
def test_the_answer_and_its_warnings_are_in_words(ask, query, sentences):
    page = words(ask(**LAMPS | query))
    assert [sentence for sentence in sentences if sentence not in page] == []


@pytest.mark.slow
@pytest.mark.parametrize("method", ["formula", "exact"])
@pytest.mark.parametrize(
    "query",
    [
        {"units": 1, "failed": 1, "interval": 1, "try_interval": 240, "single_visit": "on"},
        {"units": 1, "inspected": 10**12, "failed": 0, "target": 50, "confidence": 80},
        {"units": 10**7, "inspected": 1, "failed": 0, "interval": 240, "try_interval": 1},
        {"units": 10**7, "failed": 10**7, "target": 0.0001, "confidence": 99.9},
    ],
)
def test_the_ends_of_every_range_are_answered(ask, method, query):
    charts = ask(**LAMPS | query, method=method).context["charts"]
    assert len(charts) == 2
    for chart in charts:
        assert "This fleet" in json.dumps(chart.spec, allow_nan=False)


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("failed", "12001", "Found failed: 12,001 failed is more than the 12,000 inspected."),
        ("failed", "-1", "Found failed: Cannot be negative"),
        ("failed", "1.5", "Found failed: Must be a whole number"),
        ("units", "nan", "Units in the fleet: Must be a number"),
        ("units", "10000001", "Units in the fleet: Must be from 1 to 10,000,000"),
        ("inspected", "0", "Inspected: Must be from 1"),
        ("interval", "inf", "Present interval: Must be from 1 to 240"),
        ("try_interval", "0", "Interval to try (optional): Must be from 1 to 240"),
        ("target", "60", "Failed, at most: Must be from"),
        ("confidence", "0.95", "Confidence: Must be from 80% to 99.9%"),
    ],
)
def test_bad_input_names_the_field_and_keeps_what_was_typed(ask, field, typed, message):
    response = ask(**LAMPS | {field: typed})
    assert message in words(response)
    assert f'name="{field}" value="{typed}"' in response.text
    assert response.context["answer"] is None
    assert reverse("plotly-js") not in response.text


def test_a_partial_link_is_not_filled_in_with_the_lamps(ask):
    assert set(ask(units=300).context["form"].errors) == {"failed", "interval"}


@pytest.mark.parametrize("query", [{"method": "exact"}, {"allowance": "1/0"}])
def test_options_that_are_set_or_wrong_are_unfolded(ask, query):
    assert "<details open>" in ask(**LAMPS | query).text
    assert "<details open>" not in ask(**LAMPS).text
