"""Too little evidence or too many failures, and what would change the advice. For every method."""

from dataclasses import replace

import pytest

from analytics.procedure import (
    Help,
    Method,
    Settings,
    failure_free,
    remedies,
    replay,
    shorter_again,
)
from analytics.procedure.cause import cause_of
from tests.analytics.procedure.fleets import fleet, history, work

each_method = pytest.mark.parametrize("method", Method)


def valves(method, failed=0, months=12, **chosen):
    """24 units, of which two are inspected each month. The failures come in the first."""
    counts = [(2, failed), *[(2, 0)] * (months - 1)]
    return replay(history(counts, 24, 12, settings=Settings(method=method, **chosen)))


@each_method
class TestTheCause:
    def test_a_clean_but_short_record_is_too_little_evidence(self, method):
        review = valves(method).reviews[0]
        assert (review.recommended_months < 12, review.cause) == (True, "evidence")

    def test_a_rate_that_would_miss_the_goal_even_if_known_is_too_many_failures(self, method):
        # At 2 in 24, one unit is failed on average, and two or more a quarter of the time.
        assert valves(method, failed=2).reviews[0].cause == "failures"

    def test_a_review_that_does_not_shorten_has_none(self, method):
        assert work(fleet(method=method), [50] * 6)[-1].review.cause is None


def test_it_is_failures_for_a_year_after_an_emergency():
    def cause(months_later):
        result = replay(history([(100, 2)] * 24 + [(100, 60)] + [(100, 2)] * months_later))
        emergency = result.closes[24].review
        assert (emergency.kind, emergency.cause) == ("emergency", "failures")
        # The plain rate, 4.4% in six months, meets the goal at six.
        shortening = replace(result.requested_review(), recommended_months=5)
        return cause_of(shortening, result.updates.months)

    assert [cause(11), cause(12)] == ["failures", "evidence"]


def test_a_fall_of_over_a_tenth_since_the_last_review_is_failures_unless_the_goal_changed():
    procedure = fleet(40, 12, method="adaptive")
    work(procedure, [0] * 36)
    before = procedure.requested_review().indicated_months
    procedure.change_interval(int(before))
    review = work(procedure, [0, 1])[-1].review

    assert review.indicated_months < 0.9 * before
    assert review.cause == procedure.requested_review().cause == "failures"
    procedure.change_settings(Settings(method="adaptive", confidence=0.951))
    work(procedure, [None])
    assert procedure.requested_review().cause == "evidence"


@each_method
def test_each_remedy_gives_what_a_fleet_that_took_it_would_get(method):
    result = valves(method, months=15)
    found = {one.kind: one for one in remedies(result.updates, result.reviews[0])}
    rate = found[Help.STARTING_RATE].starting_rate
    taken = {
        Help.STARTING_RATE: {"starting_rate": rate},
        Help.AVERAGE_GOAL: {"goal": "average"},
        **({} if method == "adaptive" else {Help.ADAPTIVE_METHOD: {}}),
    }

    assert rate == pytest.approx(0.5 / (24 * 12))
    assert set(found) == {*taken, Help.MORE_RECORDS}
    for kind, chosen in taken.items():
        wanted = valves("adaptive", **chosen).reviews[0].indicated_months
        assert found[kind].indicated_months == wanted
        assert found[kind].helps == (int(wanted) > result.reviews[0].recommended_months)


def test_more_records_help_only_a_method_that_remembers_them():
    def more_records(method):
        result = valves(method)
        return remedies(result.updates, result.reviews[0])[-1]

    assert not more_records("formula").helps
    remedy, procedure = more_records("adaptive"), fleet(24, 12, method="adaptive")
    work(procedure, [0] * (12 + remedy.wait_months - 3))
    assert procedure.requested_review().indicated_months < 12 <= remedy.indicated_months
    work(procedure, [0] * 3)
    lived = procedure.requested_review().indicated_months
    assert lived == pytest.approx(remedy.indicated_months, rel=0.05)


@each_method
def test_the_count_that_would_shorten_the_interval_again_does_and_one_fewer_does_not(method):
    log = history([(100, 6)] * 18, settings=Settings(method=method, ceiling_months=6))
    result = replay(log)
    wire = shorter_again(result.updates, result.reviews[-1])

    def least_advice(failed):
        spread = [(100, (failed * (n + 1)) // 6 - (failed * n) // 6) for n in range(6)]
        later = replay(replace(log, tallies=history([(100, 6)] * 18 + spread).tallies))
        return min(one.recommended_months for one in (*later.reviews, later.requested_review()))

    assert (wire.months, wire.inspected) == (6, 600)
    assert wire.expected == pytest.approx(36, rel=0.03)
    assert least_advice(wire.failed) < least_advice(wire.failed - 1) == 6


def test_nothing_is_shorter_than_one_month():
    result = replay(history([(100, 100)] * 6))
    assert shorter_again(result.updates, result.reviews[0]) is None


def test_a_goal_that_allows_no_failed_unit_costs_years_even_with_no_failures():
    share = failure_free(8, 12, Settings(method="adaptive"), established=True)
    average = failure_free(8, 12, Settings(method="adaptive", goal="average"), established=True)

    assert (share.first_review_month, share.shortest, share.back_after_months) == (12, 1, None)
    assert share.intervals[:13] == (12,) * 12 + (1,)
    assert share.shortest_for_months >= 12
    assert 1 < average.first_interval < 12
    assert 12 <= average.back_after_months < 60
    assert failure_free(8, 12, years=3).first_review_month == 24
    assert failure_free(8, 120, years=3).first_interval == 120


def test_a_fleet_done_together_is_first_reviewed_at_its_first_round_with_ages():
    together = Settings(method="adaptive", together=True)
    assert failure_free(300, 12, together, years=3).first_review_month == 13
    assert failure_free(300, 12, together, established=True, years=3).first_review_month == 1
