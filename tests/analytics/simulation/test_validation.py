import csv
import doctest
import json

import numpy as np
import pytest
from scipy import stats

from analytics import simulation
from analytics.procedure import InputError, exact_upper_limit
from analytics.simulation import ValidationStudy, validate
from analytics.simulation.presets import presets
from tests.analytics.procedure import oracles
from tests.support import REFERENCE

ONE = {"units": 300, "found_failed": 0.08, "ratio": 1}


@pytest.fixture(scope="module")
def tables():
    """Each of the report's rows: as rerun, and as in the reference file."""
    lines = (REFERENCE / "fra-simulation-tables.csv").read_text().splitlines()
    rows = [row for name in presets() for row in validate(preset=name, seed=1996)["rows"]]
    assert len(rows) == 216
    return list(zip(rows, csv.DictReader(lines), strict=True))


@pytest.mark.slow
def test_every_row_matches_its_exact_columns(tables):
    for row, known in tables:
        assert row["exact_exceedance"] == pytest.approx(float(known["exact_exceedance"]), abs=5e-6)
        assert row["exact_mean_limit"] == pytest.approx(float(known["exact_mean_limit"]), abs=7e-6)
        assert row["printed"]["exceedance"] == float(known["printed_exceedance"])


def test_sampling_scatters_round_the_sum_as_its_error_says(tables):
    scores = [(r["exceedance"] - r["exact_exceedance"]) / r["exceedance_error"] for r, _ in tables]
    assert np.abs(scores).max() < 4
    assert 0.75 < np.std(scores) < 1.25


def test_the_wrong_rows_are_named_and_the_others_match_in_every_column(tables):
    for row, known in tables:
        printed = row["printed"]
        wrong = known["table"][0] == "E" and row["ratio"] == 0.5 and row["units"] > 100
        assert printed["sound"] == (not wrong) == (known["printed_row_is_sound"] == "yes")
        if not wrong:
            assert row["mean_limit"] == pytest.approx(printed["mean_limit"], rel=0.015)
            assert row["mean_margin"] == pytest.approx(printed["mean_margin"], rel=0.02)
    # A quantile moves in steps, so a few rows land a step away.
    gaps = [
        abs(r["quantile"] - r["printed"]["quantile"]) for r, _ in tables if r["printed"]["sound"]
    ]
    assert np.median(gaps) < 2e-5


@pytest.mark.parametrize(
    ("method", "units", "share", "ratio"), [("formula", 120, 0.2, 2), ("exact", 8, 0.3, 1.5)]
)
def test_a_plain_draw_for_each_unit_agrees(method, units, share, ratio):
    random, runs = np.random.default_rng(7), 40_000
    limit_for = {
        "formula": lambda failed: oracles.formula_limit(units, units, failed, ratio)[1],
        "exact": lambda failed: exact_upper_limit(units, failed, ratio),
    }[method]
    limits = np.array([limit_for(failed) for failed in range(units + 1)])
    limits = limits[(random.random((runs, units)) < share).sum(axis=1)]
    waits = (np.arange(1, units + 1) - random.random((runs, 1))) / units
    failed = (random.random((runs, units)) > (1 - share) ** (ratio * waits)).mean(axis=1)

    result = validate(units=units, found_failed=share, ratio=ratio, method=method, seed=3)
    breaches = stats.binomtest(int((failed > limits).sum()), runs, result["exact_exceedance"])
    assert breaches.pvalue > 0.001
    assert result["mean_failed"] == pytest.approx(failed.mean(), rel=0.02)
    assert result["mean_limit"] == pytest.approx(limits.mean(), rel=0.01)
    assert result["quantile"] == pytest.approx(np.quantile(limits - failed, 0.05), abs=0.003)


def test_a_grid_is_headed_by_its_worst_row():
    result = validate(units=[20, 40], found_failed=[0.01, 0.1], ratio=1, method="both", runs=1000)
    assert len(result["rows"]) == 8
    assert result["exact_exceedance"] == max(row["exact_exceedance"] for row in result["rows"])
    assert "the exact method keeps its promise at all 4 settings" in result["verdict"]
    assert sum(result["distribution"]["failed"]) == pytest.approx(1)
    assert sum(result["distribution"]["limit"]) == pytest.approx(1)


def test_neighbours_change_nothing_about_the_setting_itself():
    alone, among = (validate(**ONE, nearby=nearby, runs=1000, seed=1) for nearby in (False, True))
    assert {row["units"] for row in among["nearby"]} == {75, 150, 300, 600, 1200}
    assert among | {"nearby": []} == alone


def test_a_broken_promise_is_said():
    result = validate(units=200, found_failed=0.01, ratio=1)
    assert result["holds"] is False
    assert result["verdict"] == (
        "The formula falls short of its promise: its upper limit is exceeded 5.8% of the time, "
        "where 5% is allowed."
    )


@pytest.mark.parametrize("units", [1, 10_000_000])
@pytest.mark.parametrize(("share", "ratio"), [(0.000001, 0.001), (0.999, 1000)])
def test_the_extremes_give_numbers(units, share, ratio):
    result = validate(units=units, found_failed=share, ratio=ratio, method="both", runs=1)
    assert json.dumps(result, allow_nan=False)
    assert 0 <= result["exact_exceedance"] <= 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"unit": 3}, "unit: Is not a parameter"),
        ({"units": None}, "units: Is required"),
        ({"units": "300"}, "units: Must be a number"),
        ({"units": [[300]]}, "units: Must be a number"),
        ({"units": []}, "from 1 to 400 values"),
        ({"ratio": float("nan")}, "ratio: Must be a number"),
        ({"found_failed": 1}, "to 99.9%"),
        ({"runs": 10**400}, "runs: Must be from 1 to 10,000,000"),
        ({"seed": -1}, "seed: Cannot be negative"),
        ({"method": ["exact"]}, "Must be formula, exact or both"),
        ({"nearby": True, "ratio": [1, 2]}, "Needs a single setting"),
        ({"preset": "D-1"}, "table D-1 sets it"),
        ({"preset": "F-1"}, "E-5 or E-6"),
        ({"units": [*range(1, 202)], "ratio": [1, 2]}, "at most 400 settings, not 402"),
        ({"units": [*range(1, 102)], "method": "both"}, "at most 100 settings"),
        ({"units": [*range(1, 102)], "runs": 10**7}, "at most 1,000,000,000"),
    ],
)
def test_bad_parameters_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        ValidationStudy(ONE | change)


def test_the_packages_docstring():
    assert doctest.testmod(simulation) == (0, 1)
