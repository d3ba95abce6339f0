import math

import pytest

from analytics.procedure import (
    InputError,
    Settings,
    band,
    exact_upper_limit,
    indicated_interval,
    upper_limit,
)


def codes(indication):
    return [warning.code for warning in indication.warnings]


@pytest.mark.parametrize(("units", "low", "high"), [(12_000, 0.0781, 0.0907), (300, 0.045, 0.0537)])
def test_the_band(units, low, high):
    found = band(units)
    assert (found.low, found.high) == pytest.approx((low, high), abs=5e-5)


@pytest.mark.parametrize("method", ["formula", "exact"])
def test_the_bands_edges_indicate_the_same_interval_and_the_allowance_more(method):
    settings, inspected = Settings(method=method, allowance=0.25), 10**7
    found = band(80, settings=settings, inspected=inspected)
    ratios = [
        indicated_interval(
            80, round(r * inspected), 6, inspected=inspected, settings=settings
        ).ratio
        for r in (found.low, found.high)
    ]
    assert ratios == pytest.approx([1.25, 1], rel=1e-4)


def test_a_small_fleet_has_no_band_until_it_has_pooled_enough():
    assert band(20) is None
    assert band(20, inspected=200).high > 0


@pytest.mark.parametrize(("units", "method"), [(99, "exact"), (100, "formula")])
def test_the_default_method_goes_by_size(units, method):
    assert indicated_interval(units, 5, 12).method == method


@pytest.mark.parametrize(
    ("units", "failed", "warned"), [(99, 9, True), (100, 1, False), (700, 7, False), (700, 6, True)]
)
def test_outside_the_reports_range_the_exact_result_is_given_too(units, failed, warned):
    found = indicated_interval(units, failed, 12, settings=Settings(method="formula"))
    exact = indicated_interval(units, failed, 12, settings=Settings(method="exact"))
    assert codes(found) == (["outside-report-range"] if warned else [])
    assert found.exact_months == (exact.indicated_months if warned else None)
    assert codes(exact) == []


def test_it_says_when_the_goal_allows_no_failed_unit():
    assert "allows no failed unit at all" in indicated_interval(19, 0, 24).warnings[0].message
    assert codes(indicated_interval(20, 0, 24)) == []


def test_it_says_when_monthly_rounds_cannot_meet_the_goal():
    assert codes(indicated_interval(12_000, 1800, 1)) == ["goal-out-of-reach"]
    assert codes(indicated_interval(12_000, 1800, 2)) == []


@pytest.mark.parametrize(("interval", "months"), [(12, 6.063), (1, 0)])
def test_single_visits_take_a_month_off(interval, months):
    found = indicated_interval(12_000, 1800, interval, settings=Settings(single_visit=True))
    assert found.indicated_months == pytest.approx(months, abs=0.001)


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("units", lambda: upper_limit(0, 0, 1)),
        ("units", lambda: band(10_000_001)),
        ("failed", lambda: upper_limit(100, 101, 1)),
        ("failed", lambda: indicated_interval(100, 1.5, 12)),
        ("inspected", lambda: indicated_interval(100, 0, 12, inspected=0)),
        ("ratio", lambda: upper_limit(100, 1, math.nan)),
        ("ratio", lambda: exact_upper_limit(100, 1, 0)),
        ("ratio", lambda: band(100, ratio=-1)),
        ("confidence", lambda: upper_limit(100, 1, 1, confidence=1)),
        ("confidence", lambda: exact_upper_limit(100, 1, 1, confidence=0.5)),
        ("z_beta", lambda: upper_limit(100, 1, 1, z_beta=-1)),
        ("interval_months", lambda: indicated_interval(100, 1, 241)),
        ("target", lambda: Settings(target=0.51)),
        ("confidence", lambda: Settings(confidence=0.79)),
        ("method", lambda: Settings(method="guess")),
        ("trigger", lambda: Settings(trigger="never")),
        ("ceiling_months", lambda: Settings(ceiling_months=0)),
        ("allowance", lambda: Settings(allowance=0)),
    ],
)
def test_bad_input_names_its_field(field, call):
    with pytest.raises(InputError) as error:
        call()
    assert error.value.field == field
