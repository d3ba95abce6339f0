import itertools
import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.toolbox.life import QUANTITIES, NoMaximumError, PlanStudy, fit, plan, plan_study
from analytics.toolbox.life.errors import Errors
from analytics.toolbox.life.plan_results import recommendation
from analytics.toolbox.life.replicates import fit_runs
from fleet.limits import InputError

PAPER = {
    "scale": 6000,
    "shape": 1.4,
    "duration": 3000,
    "budget": 1200,
    "cost_round": 0.1,
    "seed": 1,
}


@pytest.fixture(scope="module")
def study():
    return plan(**PAPER, runs=40_000)


@pytest.mark.parametrize(
    ("ratio", "by_probability", "by_time", "inspections"),
    [
        (0.1, [174, 228, 340], [170, 225, 334], [1195, 1195, 1199]),
        (1, [173, 227, 339], [169, 224, 333], [1188, 1189, 1195]),
        (10, [162, 217, 329], [159, 214, 323], [1118, 1136, 1159]),
        (25, [145, 199, 312], [142, 197, 306], [998, 1046, 1098]),
        (100, [58, 114, 227], [56, 112, 222], [394, 595, 797]),
    ],
)
def test_table_1(ratio, by_probability, by_time, inspections):
    plans = PlanStudy(PAPER | {"cost_round": ratio}).plans
    assert [each.units for each in plans[:3]] == by_time
    assert [round(each.expected_inspections) for each in plans[:3]] == inspections
    assert [each.units for each in plans[3:]] == pytest.approx(by_probability, abs=2)


@pytest.mark.slow
def test_when_each_plan_looks(study):
    assert [each["units"] for each in study["plans"]] == [170, 225, 334, 173, 230, 340]
    assert study["plans"][2]["times"] == [750, 1500, 2250, 3000]
    failed = -np.expm1(-((np.array(study["plans"][5]["times"]) / 6000) ** 1.4))
    assert failed == pytest.approx(np.arange(1, 5) / 4 * -math.expm1(-(0.5**1.4)))


def test_table_2_and_the_papers_advice(study):
    best = study["plans"][study["recommended"]]
    assert (best["spacing"], best["looks"], best["no_maximum"]) == ("time", 4, 0)
    printed = [0.113, 0.106, 0.092, 0.131, 0.114, 0.279, 0.037]
    assert [best["rmse"][name] for name in QUANTITIES] == pytest.approx(printed, rel=0.05)
    assert min(best["variance_share"].values()) > 0.979
    assert recommendation(study)[0] == "Test 334 units and look 4 times, every 750 up to 3,000."
    assert study["warnings"] == []


def test_where_the_paper_is_wrong(study):
    best = study["plans"][2]
    assert best["expected_inspections"] == pytest.approx(1198.9, abs=0.05)
    assert best["mean_cost"] == pytest.approx(best["expected_cost"], abs=0.3)
    assert [round(best["asymptotic_width"][name], 3) for name in ("b10", "b1")] == [0.440, 1.062]
    assert [best["empirical_width"][name] for name in ("b10", "b1")] == pytest.approx(
        [0.436, 1.075], 0.03
    )


def test_theory_and_simulation_agree_for_a_large_test():
    more = {"budget": 1e6, "cost_unit": 5, "shape": 0.7, "looks": [3]}
    for each in plan(**PAPER | more, runs=20_000)["plans"]:
        assert each["empirical_width"] == pytest.approx(each["asymptotic_width"], rel=0.03)
        assert {name: 3.92 * rmse for name, rmse in each["rmse"].items()} == pytest.approx(
            each["asymptotic_width"], rel=0.03
        )


def test_the_scale_and_mean_are_unsteady_with_56_units():
    result = plan(**PAPER | {"cost_round": 100, "looks": [8, 4], "quantity": "mean"})
    small, large = result["plans"][:2]
    assert (small["units"], large["unsteady"]) == (56, [])
    assert {"scale", "mean"} <= set(small["unsteady"])
    assert "as the recommendation does" in result["warnings"][0]["message"]


def test_uneven_times_win_for_early_failures():
    result = plan(**PAPER | {"scale": 4000, "shape": 0.3, "quantity": "shape", "runs": 2000})
    assert result["plans"][result["recommended"]]["spacing"] == "probability"


@pytest.mark.parametrize(("looks", "units"), [(2, 7), (4, 4)])
def test_fitting_at_once_agrees_with_one_at_a_time_for_every_outcome(looks, units):
    times = [0, *(np.arange(1, looks + 1) / looks).tolist(), None]
    every = [c for c in itertools.product(range(units + 1), repeat=looks + 1) if sum(c) == units]
    levels, slopes = fit_runs(np.log(times[1:-1]), np.array(every, float).T, -1.0, 1.4)
    for counts, level, slope in zip(every, levels, slopes, strict=True):
        try:
            alone = fit(zip(times, times[1:], counts, strict=False))
        except NoMaximumError:
            assert math.isnan(slope)
        else:
            assert (math.exp(-level / slope), slope) == pytest.approx(
                (alone.scale, alone.shape), rel=1e-4
            )


def test_runs_with_no_maximum_are_counted_at_their_true_rate():
    result = plan(**PAPER | {"budget": 20, "looks": 2, "runs": 20_000})
    units, (first, second) = result["plans"][0]["units"], np.exp(-((np.array([0.25, 0.5])) ** 1.4))
    chances = [1 - first, first - second, second]
    # With two looks, a fit needs a unit in each of the three rows.
    without = sum((1 - chance) ** units - chance**units for chance in chances)
    assert result["plans"][0]["no_maximum"] / 20_000 == pytest.approx(without, abs=0.01)
    assert "Even the best plan ends with no fit" in result["warnings"][0]["message"]


def test_a_budget_that_buys_too_little():
    result = plan(**PAPER | {"budget": 5})
    assert [each["looks"] for each in result["plans"]] == [4, 4]
    assert "buys no unit with 8 looks by time, 6 looks" in result["warnings"][0]["message"]
    assert (result["recommended"], result["plans"][0]["rmse"]["b10"]) == (None, None)
    assert recommendation(result)[0] == "No plan on this budget can show a shape."


def test_summaries_give_the_figures_of_the_runs_themselves():
    logs, errors = np.random.default_rng(3).gumbel(size=30_000) * 0.2, Errors(0.25)
    for batch in np.split(logs, 3):
        part = Errors(0.25)
        part.add(batch)
        errors.merge(json.loads(json.dumps(part.as_json())))
    misses = np.expm1(logs)
    assert errors.rmse == pytest.approx(math.sqrt((misses**2).mean()))
    assert errors.variance_share == pytest.approx(misses.var() / (misses**2).mean())
    assert errors.width == pytest.approx(np.ptp(np.quantile(misses, [0.025, 0.975])), rel=2e-3)


def test_a_drawn_seed_is_kept_and_chunks_may_run_in_any_order(monkeypatch):
    monkeypatch.setattr(plan_study, "CHUNK_WORK", 1200)
    first = PlanStudy(PAPER | {"seed": None, "looks": "4, 3", "runs": 1000})
    again = PlanStudy(json.loads(json.dumps(first.parameters)))
    parts = [json.dumps(again.run_chunk(index, lambda: None)) for index in range(14)[::-1]]
    assert (again.chunks, len(set(parts))) == (14, 14)
    assert again.combine(map(json.loads, parts[::-1])) == plan(**first.parameters)
    assert first.seed != PlanStudy(PAPER | {"seed": None}).seed


def test_a_plans_figures_do_not_depend_on_its_rivals(study):
    assert plan(**PAPER, runs=40_000, looks=[4])["plans"][0] == study["plans"][2]


def test_a_chunk_can_be_stopped():
    def stop():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        PlanStudy(PAPER).run_chunk(0, stop)


@pytest.mark.slow
@settings(max_examples=60)
@given(
    st.floats(0.05, 50),
    st.floats(-20, 4.6),
    st.floats(0, 9),
    st.sampled_from([2, 3, 100]),
    st.booleans(),
)
def test_any_accepted_study_ends_in_plain_json(shape, level, size, looks, free):
    guess = {"scale": 1, "shape": shape, "duration": math.exp(max(min(level / shape, 60), -60))}
    costs = {
        "cost_unit": 1,
        "cost_inspection": 0 if free else 1,
        "budget": 10**size + 101 * (not free),
    }
    result = plan(**guess, **costs, looks=looks, runs=100, seed=0)
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    assert all(each["expected_cost"] <= costs["budget"] * (1 + 1e-9) for each in result["plans"])
    assert recommendation(result)


@pytest.mark.parametrize(
    ("change", "field", "says"),
    [
        ({"budget": 3}, "budget", "buys no unit: the cheapest plan costs 3.9"),
        ({"budget": 1e12}, "budget", "limit of 1,000,000,000 units"),
        ({"budget": None}, "budget", "required"),
        ({"cost_inspection": 0}, "cost_inspection", "cannot both be free"),
        ({"cost_unit": -1}, "cost_unit", "negative"),
        ({"duration": -5}, "duration", "negative"),
        ({"duration": 1e-6}, "duration", "no unit would fail"),
        ({"duration": 1e7}, "duration", "same unit of time"),
        ({"scale": "6000"}, "scale", "not the text"),
        ({"shape": True}, "shape", "Must be a number"),
        ({"shape": math.nan}, "shape", "Must be a number"),
        ({"looks": [1]}, "looks", "One look cannot show a shape"),
        ({"looks": [2.5]}, "looks", "whole"),
        ({"looks": "4,x"}, "looks", "such as 8,6,4"),
        ({"looks": {"a": 1}}, "looks", "Must be a number"),
        ({"looks": []}, "looks", "from 1 to 12"),
        ({"looks": [101]}, "looks", "2 to 100"),
        ({"looks": [100], "runs": 10**7}, "runs", "limit is 5,000,000 runs"),
        ({"quantity": ["b5"]}, "quantity", "one of"),
        ({"seed": -1}, "seed", "negative"),
        ({"colour": 1}, "colour", "not one of a plan’s inputs"),
    ],
)
def test_refusals(change, field, says):
    with pytest.raises(InputError, match=says) as caught:
        PlanStudy(PAPER | change)
    assert caught.value.field == field
