"""Against the bulletin's six examples, SciPy's fits, and tests of known populations."""

import json
import math
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analytics.toolbox.compliance import Side, assess_compliance, required_evidence, words
from analytics.toolbox.compliance.bulletin import weibull_skewness
from analytics.toolbox.compliance.exact import Exact, fit_logs
from analytics.toolbox.compliance.typed import read_values
from fleet.limits import InputError

NINE_LIVES = [1500, 3101, 4752, 6206, 8103, 10_400, 12_850, 16_020, 21_509]
PADDING = [53.2, 56.0, 57.5, 59.5, 61.3, 62.1, 63.4, 64.9]
NOISE = [61, 63, 65, 66, 67, 68, 68.5, 69, 70, 70.5, 71, 71.5, 72, 74]
BRAKING = [23.5, 25.0, 25.8, 26.3, 27.0, 27.8]
SIX_LIVES = [1970, 2350, 2700, 3040, 3210, 3490]
NOX = [0.87, 0.93, 0.97, 0.99, 1.02, 1.11, 1.21, 1.27, 1.29, 1.35, 1.47, 1.61]


def near(value, within):
    return pytest.approx(value, abs=within)


def codes(found):
    return [warning.code for warning in found.warnings]


def test_nine_lives():
    claim = {"lower_limit": 500, "reliability": 50 / 51, "profit": 28e6, "loss": 7.5e6, "odds": 10}
    theirs = assess_compliance(NINE_LIVES, slope=1.32, **claim)
    ours = assess_compliance(NINE_LIVES, **claim)

    assert required_evidence(profit=28e6, loss=7.5e6, odds=10) == near(0.98528, 5e-6)
    assert (ours.required_evidence, ours.required_confidence) == near((0.985, 0.728), 5e-4)
    assert (theirs.evidence, theirs.confidence) == near((0.474, 0.616), 5e-4)
    assert (ours.slope, ours.confidence) == near((1.310, 0.602), 5e-4)
    assert theirs.exact_confidence == ours.exact_confidence == near(0.60, 0.01)
    assert (ours.complies, codes(ours)) == (False, [])


@pytest.mark.parametrize(
    ("values", "reliability", "theirs", "ours", "exact"),
    [
        (PADDING, 0.999999, (16.23, 8.616, 0.9998), (16.200, 8.583), 0.94),
        (NOISE, 0.9999, (21.22967, 3.674, 0.975), (21.174, 3.644), 0.88),
    ],
)
def test_the_bulletin_passes_what_the_exact_method_does_not(
    values, reliability, theirs, ours, exact
):
    found = assess_compliance(values, upper_limit=80, reliability=reliability, slope=theirs[0])
    assert (found.slope, found.evidence, found.confidence) == near(theirs, 5e-4)
    found = assess_compliance(values, upper_limit=80, reliability=reliability)
    assert (found.slope, found.evidence) == near(ours, 5e-4)
    assert found.exact_confidence == near(exact, 0.01)
    assert (found.complies, codes(found)) == (False, ["bulletin-too-sure"])


def test_braking():
    theirs = assess_compliance(BRAKING, side="upper", reliability=0.9999, slope=17.82103)
    ours = assess_compliance(BRAKING, side="upper", reliability=0.9999)
    there = assess_compliance(BRAKING, upper_limit=ours.guaranteed_limit, reliability=0.9999)

    assert theirs.guaranteed_limit == near(31.257, 5e-4)
    assert (ours.slope, ours.guaranteed_limit) == near((17.801, 31.261), 5e-4)
    assert (ours.evidence, ours.complies, ours.shown_reliability) == (None,) * 3
    assert there.exact_confidence == near(0.79, 0.01)


def test_six_lives_where_the_bulletin_has_the_sign_wrong():
    claim = {"lower_limit": 1200, "reliability": 0.99, "method": "moments"}
    theirs = assess_compliance(SIX_LIVES, score=-2.14, **claim)
    ours = assess_compliance(SIX_LIVES, skewness=-0.25, **claim)

    assert (theirs.mean, theirs.deviation) == near((2793.33, 566.20), 5e-3)
    assert (theirs.evidence, theirs.confidence) == near((2.995, 0.952), 5e-4)
    assert (ours.score, ours.confidence) == near((-2.508, 0.795), 5e-4)
    assert ours.exact_confidence == near(0.59, 0.01)
    assert assess_compliance(SIX_LIVES, skewness=0.25, **claim).score == near(-2.14, 5e-3)
    assert assess_compliance(SIX_LIVES, slope=5, **claim).skewness == near(-0.25, 5e-3)


def test_nox():
    claim = {"upper_limit": 2, "reliability": 0.999, "method": "moments"}
    theirs = assess_compliance(NOX, score=2.7, **claim)
    ours = assess_compliance(NOX, skewness=-0.28, **claim)

    assert (theirs.evidence, theirs.confidence) == (near(5.48, 5e-3), near(0.996, 5e-4))
    assert (ours.score, ours.exact_confidence) == (near(2.697, 5e-4), near(0.78, 0.01))


@pytest.mark.parametrize("slope", [0.1, 0.5, 1, 3.6, 20, 300])
def test_the_skewness_is_scipys(slope):
    assert weibull_skewness(slope) == pytest.approx(stats.weibull_min.stats(slope, moments="s"))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["log-parametric", "moments"])
@pytest.mark.parametrize(("side", "limit"), [("lower", 55), ("upper", 76)])
def test_the_four_questions_and_the_guarantee_undo_each_other(method, side, limit):
    def ask(limit, reliability):
        claim = {f"{side}_limit": limit, "reliability": reliability}
        return assess_compliance(NOISE, evidence=2, method=method, **claim)

    found = ask(limit, 0.99)
    assert found.required_confidence == pytest.approx(1 / (1 + math.exp(-2)))
    assert ask(limit, found.shown_reliability).evidence == pytest.approx(2)
    assert ask(found.guaranteed_limit, 0.99).evidence == pytest.approx(2)
    at_share = ask(limit, found.exact_shown_reliability)
    at_limit = ask(found.exact_guaranteed_limit, 0.99)
    for edge in at_share, at_limit:
        assert edge.exact_confidence == pytest.approx(found.required_confidence)
        assert "too-close" in codes(edge)


@pytest.mark.parametrize("values", [NINE_LIVES, NOISE, [1, 1, 2], [1] * 400 + [9], [9] * 400 + [1]])
def test_the_fit_is_scipys(values):
    location, spread = fit_logs(np.log([values]))
    assert (location[0], spread[0]) == pytest.approx(stats.gumbel_l.fit(np.log(values)))


@pytest.mark.parametrize(
    ("side", "count", "shape", "reliability"),
    [(Side.LOWER, 3, 0.7, 0.99), (Side.UPPER, 6, 18, 0.9999), (Side.LOWER, 40, 2, 0.9)],
)
def test_the_guarantee_holds_as_often_as_it_says(side, count, shape, reliability):
    """On Weibull paper the guarantee is one height for all samples, so one call serves them all."""
    population = stats.weibull_min(shape, scale=50)
    samples = population.rvs((20_000, count), random_state=7)
    true = population.isf(reliability) if side is Side.LOWER else population.ppf(reliability)
    first, (locations, spreads) = Exact.of(samples[0], side, 0), fit_logs(np.log(samples))
    for confidence in 0.7, 0.95:
        height = first.height(first.limit(reliability, confidence))
        holds = side.sign * (math.log(true) - locations - height * spreads) >= 0
        assert holds.mean() == near(
            confidence, 4 * math.sqrt(confidence * (1 - confidence) / 15_000)
        )


@pytest.mark.slow
def test_a_seed_repeats_and_others_agree_within_the_stated_error():
    def ask(seed):
        return assess_compliance(BRAKING, upper_limit=31, reliability=0.9999, seed=seed)

    first, *others = map(ask, range(4))
    assert ask(0) == first
    for other in others:
        assert 0 < abs(other.exact_confidence - first.exact_confidence) < 5 * first.exact_error


@pytest.mark.slow
@given(st.permutations(BRAKING), st.sampled_from([1e-9, 0.3048, 1e9]))
@settings(max_examples=3)
def test_neither_the_order_nor_the_unit_matters(shuffled, unit):
    plain = assess_compliance(BRAKING, upper_limit=30, reliability=0.99)
    found = assess_compliance([v * unit for v in shuffled], upper_limit=30 * unit, reliability=0.99)
    assert found.evidence == pytest.approx(plain.evidence)
    assert found.exact_confidence == pytest.approx(plain.exact_confidence)
    assert found.exact_guaranteed_limit / unit == pytest.approx(plain.exact_guaranteed_limit)


def test_ample_evidence_complies_unless_more_is_asked_than_can_be_checked():
    found = assess_compliance(NOISE, upper_limit=120, reliability=0.99)
    assert (found.complies, codes(found)) == (True, [])
    assert "over 99.9% confidence" in words.sentences(found)[1]
    assert "at least 99.9999999% of units" in words.sentences(found)[2]
    found = assess_compliance(NOISE, upper_limit=120, reliability=0.99, confidence=0.9999)
    assert (found.complies, codes(found)) == (False, ["requirement-out-of-reach"])


def test_results_beyond_the_limit_are_pointed_out():
    found = assess_compliance(NOISE, upper_limit=71.5, reliability=0.5)
    assert "missed by 2 of the 14" in found.warnings[0].message


@pytest.mark.slow
@pytest.mark.parametrize("values", [[1e-12, 1, 1e14], [1, 1, 1 + 1e-8], [1e14, 1e14, 1e-12]])
@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(
    "options",
    [
        {"limit": 1e-12, "reliability": 0.999999999, "confidence": 0.999},
        {"limit": 1e14, "reliability": 0.01, "evidence": -6.9, "method": "moments"},
        {"limit": 1, "reliability": 0.999999999, "evidence": 100, "slope": 0.05},
    ],
)
def test_extreme_input_gives_numbers(values, side, options):
    options = {f"{side}_limit" if name == "limit" else name: v for name, v in options.items()}
    found = assess_compliance(values, **options)
    json.dumps([asdict(found), words.sentences(found), words.comparison(found)], allow_nan=False)
    assert 0 <= found.exact_confidence <= 1
    assert 0 <= found.shown_reliability <= 1


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"values": [1, 2]}, "values", "Too few results: give from 3 to 500, not 2"),
        ({"values": range(1, 502)}, "values", "Too many"),
        ({"values": [1, -2, 3]}, "values", "Result 2: Must be above zero"),
        ({"values": [1, 2, math.nan]}, "values", "Result 3: Must be a number"),
        ({"values": [4, 4, 4]}, "values", "all the same"),
        ({"lower_limit": 1}, "upper_limit", "one at a time"),
        ({"upper_limit": None}, "lower_limit", "Give a lower or an upper limit"),
        ({"upper_limit": -1}, "upper_limit", "negative"),
        ({"upper_limit": None, "side": "upper", "reliability": None}, "reliability", "Give a"),
        ({"side": "lower"}, "side", "Must be upper"),
        ({"reliability": 1}, "reliability", "99.9999999%"),
        ({"method": "guess"}, "method", "log-parametric or moments"),
        ({"skewness": 1}, "skewness", "Only the moments method"),
        ({"slope": 0}, "slope", "not 0"),
        ({"confidence": 0.9, "evidence": 2}, "confidence", "one way only"),
        ({"profit": 5}, "loss", "both the profit and the loss"),
        ({"profit": 0, "loss": 5}, "profit", "not 0"),
    ],
)
def test_bad_input_names_its_cause(change, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        assess_compliance(**{"values": NOISE, "upper_limit": 80, "reliability": 0.9} | change)
    assert refusal.value.field == field


@pytest.mark.parametrize("text", ["61 6.5 700", "61,6.5,700", "61, 6.5,\r\n700,", "61;6.5\t7e2"])
def test_results_may_be_parted_in_any_usual_way(text):
    assert read_values(text) == [61, 6.5, 700]


def test_three_figure_results_may_be_parted_by_commas_alone():
    assert read_values("120,135,150") == [120, 135, 150]


@pytest.mark.parametrize("text", ["8103 10,400 12,850", "53,2 56,0 57,5", "9,500,10,400,16,020"])
def test_a_comma_inside_a_number_is_never_misread(text):
    with pytest.raises(InputError, match="with no comma"):
        read_values(text)
