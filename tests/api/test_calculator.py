"""The expected figures are those of DOT/FRA/ORD-96/04, section 8 and its examples."""

import pytest

from tests.api.client import refusal


def test_limit(api):
    found = api.outsider.read("calculator/limit/?units=1000&failed=50&ratio=1.5&confidence=0.97")

    assert found["upper_limit"] == pytest.approx(0.05432, abs=1e-5)
    assert (found["exact_upper_limit"], found["warnings"]) == (None, [])


def test_a_limit_outside_the_reports_range_says_so(api):
    found = api.outsider.read("calculator/limit/?units=40&failed=2&ratio=1&z_beta=2")

    assert found["warnings"][0]["code"] == "outside-report-range"
    assert found["exact_upper_limit"] * 40 == pytest.approx(round(found["exact_upper_limit"] * 40))


def test_interval(api):
    path = "calculator/interval/?units=12000&failed=1800&interval_months=12"

    assert api.outsider.read(path)["indicated_months"] == pytest.approx(7.06, abs=0.005)
    single = api.outsider.read(f"{path}&single_visit=true")
    assert single["indicated_months"] == pytest.approx(6.06, abs=0.005)


def test_band(api):
    found = api.outsider.read("calculator/band/?units=300")

    assert found == pytest.approx({"low": 0.045, "high": 0.0537}, abs=1e-4)
    assert api.outsider.read("calculator/band/?units=5") == {"low": None, "high": None}


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("failed=101", "failed"),
        ("failed=nan", "failed"),
        ("failed=1.5", "failed"),
        ("failed=", "failed"),
        ("failed=1&failed=2", "failed"),
        ("failed=1&confidence=95", "confidence"),
        ("failed=1&confidnce=0.9", "confidnce"),
    ],
)
def test_a_bad_question_names_its_field(api, query, field):
    assert refusal(api.outsider.get(f"calculator/limit/?units=100&ratio=1&{query}"), field)
