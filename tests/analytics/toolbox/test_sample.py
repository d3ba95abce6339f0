"""Against Lindsay's tables, SciPy's own tests, and sums in exact fractions."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analytics.toolbox.common import at_least, at_most, percent
from analytics.toolbox.sample import Usage, discovery_size, double_plan, sample_proof, sample_size
from analytics.toolbox.sample.inspection import Inspection
from fleet.limits import InputError

TABLE_2 = {
    1.00: (1.000, 0.900, 0.900),
    0.95: (0.955, 0.855, 0.860),
    0.90: (0.910, 0.810, 0.820),
    0.85: (0.865, 0.765, 0.780),
    0.80: (0.820, 0.720, 0.740),
}
TABLE_3 = {
    5: (0.44, 0.37, 0.29, 0.17, 0),
    4: (0.55, 0.50, 0.43, 0.33, 0.20),
    3: (0.66, 0.62, 0.57, 0.50, 0.40),
    2: (0.77, 0.75, 0.71, 0.67, 0.60),
    1: (0.89, 0.87, 0.86, 0.83, 0.80),
    0: (1, 1, 1, 1, 1),
}
# By the good units rejected: the first sample size printed, and the confidence from there on.
TABLE_4 = {
    15: (6, (0.871, 0.917, 0.949, 0.970, 0.984, 0.992)),
    16: (8, (0.898, 0.932, 0.957, 0.974, 0.986, 0.993)),
    17: (10, (0.895, 0.926, 0.951, 0.969, 0.982, 0.991)),
    18: (13, (0.889, 0.921, 0.947, 0.968, 0.984, 0.995)),
    19: (18, (0.900, 0.950)),
}
ERRORS = [(1, 0), (0.7, 0), (1, 0.1), (0.8, 0.05), (0.5, 0.4)]


def reported(inspected, defective, population, detection, false_alarm):
    """The chance of each count reported, by adding up every way that it can happen."""
    chances = np.zeros(inspected + 1)
    for bad in range(min(inspected, defective) + 1):
        good = inspected - bad
        ways = math.comb(defective, bad) * math.comb(population - defective, good)
        if ways:
            hits = stats.binom.pmf(range(bad + 1), bad, detection)
            alarms = stats.binom.pmf(range(good + 1), good, false_alarm)
            chances += ways / math.comb(population, inspected) * np.convolve(hits, alarms)
    return chances


@pytest.mark.parametrize(
    ("inspected", "detection", "bound"),
    [
        *[(10, 1, 0.741), (15, 1, 0.819), (20, 1, 0.861), (25, 1, 0.887), (30, 1, 0.905)],
        *[(100, 1, 0.970), (30, 0.8, 0.881), (10, 0.8, 0.676), (22, 0.7, 0.818), (11, 0.7, 0.659)],
    ],
)
def test_table_1_and_the_worked_bounds(inspected, detection, bound):
    proof = sample_proof(inspected, 0, detection=detection)
    assert (proof.estimate, proof.lower_bound) == (1, pytest.approx(bound, abs=5e-4))


def test_the_papers_13_3_percent_is_11_3():
    assert at_most(1 - sample_proof(25, 0).lower_bound) == "11.3%"


def test_table_2():
    inspections = Inspection(0.9, 0), Inspection(1, 0.1), Inspection(0.9, 0.1)
    for true, seen in TABLE_2.items():
        assert [1 - each.reported(1 - true) for each in inspections] == pytest.approx(seen)


def test_table_3():
    for found, printed in TABLE_3.items():
        ours = [sample_proof(10, found, detection=d).estimate for d in (0.9, 0.8, 0.7, 0.6, 0.5)]
        assert ours == pytest.approx(printed, abs=0.01)


def test_table_4():
    for good, (first, printed) in TABLE_4.items():
        for inspected, confidence in enumerate(printed, first):
            proof = sample_proof(inspected, 0, population=20, confidence=confidence - 0.001)
            assert proof.lower_bound == (good + 1) / 20
            assert proof.reached_confidence == pytest.approx(confidence, abs=0.001)


def test_none_in_30_of_300():
    proof = sample_proof(30, 0, population=300)
    # Equation 9, with (N − n)! where the paper has (N − m)!.
    f = math.factorial
    chance = Fraction(f(272) * f(300 - 30), f(272 - 30) * f(300))

    assert (proof.lower_bound, proof.most_defective) == (273 / 300, 27)
    assert proof.reached_confidence == pytest.approx(float(1 - chance), abs=1e-12)


def test_a_chance_equal_to_the_risk_rejects():
    assert sample_proof(19, 0, population=20).lower_bound == 1
    assert sample_size(1, population=20).inspected == 19
    assert (
        sample_size(0.93, population=100).inspected == sample_size(0.925, population=100).inspected
    )


@given(st.integers(1, 5000), st.floats(0, 1), st.sampled_from([0.5, 0.9, 0.95, 0.999]))
@settings(max_examples=40)
def test_the_bound_is_scipys_clopper_pearson(inspected, share, confidence):
    found = round(inspected * share)
    test = stats.binomtest(inspected - found, inspected, alternative="greater")
    ours = sample_proof(inspected, found, confidence=confidence).lower_bound
    assert ours == pytest.approx(test.proportion_ci(confidence).low, abs=1e-9)


@pytest.mark.parametrize(("detection", "false_alarm"), ERRORS)
def test_the_bound_covers_in_a_large_population(detection, false_alarm):
    errors = {"detection": detection, "false_alarm": false_alarm}
    bounds = np.array([sample_proof(40, found, **errors).lower_bound for found in range(41)])
    misses = [
        stats.binom.pmf(range(41), 40, detection * (1 - r) + false_alarm * r)[bounds > r].sum()
        for r in np.linspace(0, 1, 201)
    ]
    assert 0.045 < max(misses) <= 0.05


@pytest.mark.parametrize(("detection", "false_alarm"), ERRORS)
@pytest.mark.parametrize("inspected", [8, 24])
def test_a_finite_bound_covers_and_is_the_tightest(inspected, detection, false_alarm):
    errors = {"population": 24, "detection": detection, "false_alarm": false_alarm}
    most = np.array(
        [sample_proof(inspected, x, **errors).most_defective for x in range(inspected + 1)]
    )
    for defective in range(1, 25):
        chances = reported(inspected, defective, 24, detection, false_alarm)
        assert chances[most < defective].sum() <= 0.05 + 1e-9
        assert list(most < defective) == list(chances.cumsum() <= 0.05 + 1e-9)


@pytest.mark.parametrize(("detection", "false_alarm"), ERRORS)
def test_the_short_sums_match_the_long_ones(detection, false_alarm):
    long = reported(400, 300, 1000, detection, false_alarm).cumsum()
    inspection = Inspection(detection, false_alarm)
    short = [inspection.chance_of_count(found, 400, 300, 1000) for found in range(0, 401, 5)]
    assert short == pytest.approx(long[::5], abs=1e-11)


def test_lindsays_shortcut_would_call_a_careless_census_perfect():
    proof = sample_proof(20, 0, population=20, detection=0.5)
    # Four defects are all missed one time in 16, and five one time in 32.
    assert (proof.lindsay_bound, proof.lower_bound) == (1, 16 / 20)
    assert sample_proof(30, 0, population=300, detection=0.8).lindsay_bound == pytest.approx(0.8875)


@pytest.mark.parametrize(
    ("counts", "errors", "code", "estimate", "bound"),
    [
        ((100, 0), {"false_alarm": 0.1}, "bound-above-one", 1, 1),
        ((100, 0), {"false_alarm": 0.1, "population": 200}, "bound-above-one", 1, 1),
        ((20, 1), {"false_alarm": 0.1}, "estimate-above-one", 1, 0.871),
        ((10, 8), {"detection": 0.5}, "estimate-below-zero", 0, 0),
        ((3, 0), {"detection": 0.5}, "bound-below-zero", 1, 0),
    ],
)
def test_a_share_out_of_range_is_clamped_with_a_warning(counts, errors, code, estimate, bound):
    proof = sample_proof(*counts, **errors)
    assert [warning.code for warning in proof.warnings] == [code]
    assert (proof.estimate, proof.lower_bound) == pytest.approx((estimate, bound), abs=5e-4)


@pytest.mark.slow
@given(
    st.sampled_from([0.5, 0.8, 0.93, 0.95, 0.999, 1]),
    st.integers(0, 5),
    st.sampled_from([None, 7, 100, 12_000]),
    st.sampled_from(ERRORS[:4]),
)
def test_the_size_is_the_least_that_shows_the_bound(wanted, found, population, errors):
    given = {"population": population, "detection": errors[0], "false_alarm": errors[1]}
    size = sample_size(wanted, found=found, **given).inspected
    if size is None and population is None:
        assert wanted == 1
    elif size is None:
        assert sample_proof(population, found, **given).lower_bound < wanted
    else:
        assert sample_proof(size, found, **given).lower_bound >= wanted - 1e-12
        if size > found + 1:
            assert sample_proof(size - 1, found, **given).lower_bound < wanted


def test_sizes_that_are_well_known():
    assert [sample_size(0.95, found=found).inspected for found in range(3)] == [59, 93, 124]
    assert sample_size(0.999999).inspected == math.ceil(math.log(0.05) / math.log(0.999999))


def test_the_mcair_rule():
    assert discovery_size(0.1, 0.9).inspected == 22
    assert discovery_size(0.1, detection=0.7).inspected == math.ceil(math.log(0.1, 0.93))
    least = next(n for n in range(51) if math.comb(45, n) <= math.comb(50, n) / 10)
    assert discovery_size(0.1, population=50).inspected == least
    assert discovery_size(0.1, population=10, detection=0.5).inspected is None


def test_the_usaf_plan():
    chances = [double_plan(reliability).no_action for reliability in (1, 0.99, 0.95, 0.9, 0)]
    assert chances == pytest.approx([1, 0.9826, 0.7378, 0.4113, 0], abs=5e-5)


def test_a_double_plan_against_a_simulation():
    random = np.random.default_rng(1)
    bad = random.random((100_000, 13)) < 0.1
    flagged = random.random(bad.shape) < np.where(bad, 0.8, 0.02)
    first, both = flagged[:, :5].sum(axis=1), flagged.sum(axis=1)
    plan = double_plan(0.9, 5, 8, detection=0.8, false_alarm=0.02)

    assert plan.no_action == pytest.approx(np.mean((first == 0) | (both == 1)), abs=0.005)
    assert plan.expected_inspected == pytest.approx(5 + 8 * np.mean(first == 1), abs=0.04)


@pytest.mark.parametrize("found", [0, 400_000, 999_999, 1_000_000])
@pytest.mark.parametrize(("detection", "false_alarm"), [(1, 0), (0.01, 0), (0.9, 0.001)])
def test_the_largest_population_is_close_to_an_endless_one(found, detection, false_alarm):
    errors = {"detection": detection, "false_alarm": false_alarm, "confidence": 0.999999}
    endless = sample_proof(10**6, found, **errors).lower_bound
    finite = sample_proof(10**6, found, population=10**7, **errors).lower_bound
    assert endless - 1e-7 <= finite <= endless + 2e-4


def test_the_largest_sample():
    normal = 0.7 - stats.norm.ppf(0.95) * math.sqrt(0.21 / 1e12)
    assert sample_proof(10**12, 3 * 10**11).lower_bound == pytest.approx(normal, abs=1e-10)


@pytest.mark.parametrize(
    ("call", "field", "cause"),
    [
        (lambda: sample_proof(5, 6), "found", "more than the 5 inspected"),
        (lambda: sample_proof(0, 0), "inspected", "from 1"),
        (lambda: sample_proof(5, -1), "found", "negative"),
        (lambda: sample_proof(5, 0, population=4), "inspected", "population of 4"),
        (lambda: sample_proof(5, 0, detection=0.2, false_alarm=0.2), "detection", "false-alarm"),
        (lambda: sample_proof(5, 0, confidence=math.nan), "confidence", "number"),
        (lambda: Usage(900, 800), "usage_to", "below the least use, which is 900"),
        (lambda: Usage(-1, 800), "usage_from", "negative"),
        (lambda: sample_size(0), "wanted_bound", "1% to 100%"),
        (lambda: discovery_size(0.1, 1), "chance", "99.9999%"),
        (lambda: double_plan(0.9, 0), "first_sample", "from 1"),
    ],
)
def test_bad_input_names_its_cause(call, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        call()
    assert refusal.value.field == field


def test_shares_in_words_never_claim_more_than_was_shown():
    assert [at_least(x) for x in (0.90497, 0.91, 0.999996, 1, 0)] == [
        *("90.49%", "91%", "99.9996%", "100%", "0%")
    ]
    assert (at_most(0.09503), at_most(1 - 0.91), percent(0.7378)) == ("9.51%", "9%", "73.8%")
