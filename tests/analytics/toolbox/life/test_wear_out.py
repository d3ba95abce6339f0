import csv
import math
from collections import Counter
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from scipy import integrate, stats

from analytics.procedure import History, Tally, replay
from analytics.toolbox.life import Bounds, fit
from analytics.toolbox.life.wear_out import FALSE_WARNINGS, Verdict, WearOut, wear_out
from analytics.toolbox.life.wear_warning import wear_warning
from benchmarks.made_up_wear import START, replayed, replayed_roster, results
from fleet.summaries import DAYS_IN_MONTH, inspections
from tests.support import real_data


@pytest.mark.slow
@pytest.mark.parametrize(
    ("story", "runs"),
    [
        ({"changes": {12: 10}, "months": 36}, 100),
        # The hardest case: ages vary only because luck moved the interval.
        ({"changes": "follow", "months": 36, "found": 0.07}, 300),
        ({"changes": "follow", "rate": lambda month: np.where(month > 30, 2, 1)}, 60),
    ],
    ids=["one change", "follows advice", "rate doubles"],
)
def test_a_rate_that_ignores_age_is_seldom_called_wear(story, runs):
    verdicts = Counter(wear_out(replayed(seed, **story)).verdict for seed in range(runs))
    assert verdicts[Verdict.WEARS_OUT] <= FALSE_WARNINGS * runs
    assert verdicts[Verdict.CONSTANT] > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "made",
    [
        lambda seed: replayed(seed, shape=2, changes={24: 9}, months=48),
        lambda seed: replayed_roster(results(seed, shape=2, units=500)),
    ],
    ids=["tallies", "roster"],
)
def test_a_shape_of_2_is_found_when_ages_vary(made):
    found = [wear_out(made(seed)) for seed in range(20)]
    assert sum(each.verdict is Verdict.WEARS_OUT for each in found) >= 19
    assert np.mean([each.shape for each in found]) == pytest.approx(2, abs=0.1)
    assert sum(each.shape_bounds.lower < 2 < each.shape_bounds.upper for each in found) >= 18


@pytest.mark.slow
def test_a_roster_with_a_constant_rate_is_seldom_warned():
    verdicts = Counter(wear_out(replayed_roster(results(seed))).verdict for seed in range(40))
    assert verdicts[Verdict.WEARS_OUT] <= FALSE_WARNINGS * 40


def looks_one_by_one(rows):
    """Each inspection with an age, as a row of life data in months."""
    for unit in {row[0] for row in rows}:
        for _, failed, kind, days in inspections(row[1:] for row in rows if row[0] == unit):
            if kind == "aged":
                yield (0, days / DAYS_IN_MONTH) if failed else (days / DAYS_IN_MONTH, None)


def test_a_rosters_bands_give_the_fit_of_its_looks_one_by_one():
    rows = results(1, shape=2)
    found, exact = wear_out(replayed_roster(rows)), fit(looks_one_by_one(rows), confidence=0.98)

    assert (found.inspected, found.failed) == (exact.data.units, exact.data.failed)
    assert (found.shape, found.scale) == pytest.approx((exact.shape, exact.scale), rel=0.05)
    assert found.shape_bounds == pytest.approx(exact.likelihood_bounds("shape"), rel=0.1)


def test_the_cruise_ships():
    with real_data("cruise-ships.csv").open(encoding="utf-8") as file:
        rows = [
            (row["cruise_ship"], datetime.strptime(row["date"] + "Z", "%m/%d/%Y%z").date(), failed)
            for row in csv.DictReader(file)
            for failed in [float(row["score"]) <= 85]
        ]
    found = wear_out(replayed_roster(rows))
    assert found.verdict is not Verdict.WEARS_OUT
    assert found.counts[-1].month - found.counts[0].month == 239


def test_one_interval_all_along_says_nothing_however_strong_the_wear():
    found = wear_out(replayed(1, shape=4))
    assert (found.verdict, found.shape, found.predicted(9)) == (Verdict.TOO_ALIKE, None, None)


def test_the_other_verdicts():
    assert wear_out(replayed(1, shape=0.4, changes={24: 12})).verdict is Verdict.FALLS
    assert wear_out(replayed(1, changes={24: 12}, found=1e-5)).verdict is Verdict.TOO_FEW
    unlogged = History(units=9, interval_months=3, start_month=START)
    assert wear_out(replay(unlogged)).verdict is Verdict.TOO_FEW


def test_a_jump_in_the_rate_is_found_and_not_taken_for_wear():
    story = {"changes": {12: 9, 40: 12}, "units": 12_000}
    found = wear_out(replayed(2, **story, rate=lambda month: np.where(month > 48, 2, 1)))
    assert found.verdict is Verdict.CONSTANT
    assert abs(found.drift.month - (START + 48)) <= 1
    assert found.drift.factor == pytest.approx(2, rel=0.1)


def test_failures_only_at_the_oldest_ages_give_a_least_shape_and_no_best():
    tallies = [Tally(START + n, 100 if n < 12 else 50, 0 if n < 23 else 20) for n in range(30)]
    history = History(units=600, interval_months=6, start_month=START, established=True)
    found = wear_out(replay(replace(history, tallies=tallies, interval_changes={START + 12: 12})))
    assert found.shape is None
    assert found.shape_bounds.upper == math.inf


@pytest.mark.parametrize("shape", [0.3, 1, 2, 12])
@pytest.mark.parametrize("months", [1, 20, 240])
def test_the_predicted_share_is_the_mean_over_a_round(shape, months):
    found = WearOut(Verdict.WEARS_OUT, (), shape, 25, Bounds(shape, shape))
    failed = stats.weibull_min(shape, scale=25).cdf
    predicted = found.predicted(months)
    assert predicted.in_service == pytest.approx(integrate.quad(failed, 0, months)[0] / months)
    assert predicted.found_failed == pytest.approx(failed(months))


def test_only_a_lengthening_is_warned_and_its_share_is_near_the_truth():
    result = replayed(3, shape=2, units=12_000, found=0.01, changes={12: 9}, months=36)
    review = result.requested_review()
    warning = wear_warning(review, result)

    failed = stats.weibull_min(2, scale=6 / (-math.log(0.99)) ** 0.5).cdf
    assert warning.interval_months == review.recommended_months == 18
    assert warning.failed_in_service == pytest.approx(integrate.quad(failed, 0, 18)[0] / 18, 0.15)
    assert warning.failed_in_service > 1.2 * warning.failed_in_service_if_constant
    assert wear_warning(replace(review, recommended_months=9), result) is None
    assert wear_warning(replace(review, month=START + 11), result) is None
