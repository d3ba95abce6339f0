"""The first three years, which the other figures leave out."""

import math

import pytest
from scipy import stats

from analytics.simulation import PolicyStudy, simulate, tables

FLEET = {"units": 12_000, "interval": 12, "found_failed": 0.08, "years": 6, "runs": 20, "seed": 1}


@pytest.mark.slow
def test_a_bad_start_is_not_hidden_behind_the_later_years():
    result = simulate(**FLEET, jump="6:6")
    assert result["months_over_target"] < 0.05 < result["early_months_over_target"]
    assert result["holds"] is False
    assert result["verdict"].startswith("The goal is missed in the early years:")
    assert f"{result['early_months_over_target']:.1%} of months in the first" in result["verdict"]
    # Left alone, the fleet is over from month 7 on.
    assert result["policies"]["unchanged"]["early_months_over_target"] == 30 / 36


@pytest.mark.slow
def test_a_fleet_left_alone_is_over_as_often_as_the_binomial_says():
    result = simulate(units=40, interval=1, found_failed=0.08, years=4, runs=30, seed=1)
    failed = 1 + 0.08 / math.log1p(-0.08)
    kept = result["policies"]["unchanged"]
    margin = 3 * kept["early_months_over_target_error"]
    assert margin < 0.06
    assert kept["early_months_over_target"] == pytest.approx(
        stats.binom.sf(2, 40, failed), abs=margin
    )


@pytest.mark.slow
def test_a_start_that_no_policy_could_help_is_told_but_not_held_against_it():
    over = FLEET | {"found_failed": 0.15, "adopt": 7}
    result = simulate(**over)
    assert result["early_months_over_target"] > 0.05
    assert result["holds"] is True
    assert "once the fleet recovers from too long a starting interval" in result["verdict"]
    assert simulate(**over, jump="20:3")["holds"] is False


def test_a_job_that_was_half_done_in_an_older_release_still_ends():
    study = PolicyStudy(FLEET)
    part = study.run_chunk(0, lambda: None)
    whole = study.combine([part])
    for policy in part["runs"][3].values():
        policy.pop("early_months_over", None)
    result = study.combine([part])
    assert result["months_over_target"] == whole["months_over_target"]
    assert (result["early_months_over_target"], result["holds"]) == (None, None)
    assert tables.by_policy(result)[1][1:] == [tables.NOTHING] * 3
