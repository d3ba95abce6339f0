"""An estimate rests on enough evidence, moves only with the records, and agrees with itself."""

from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from analytics.charts.fleet import replay_charts
from analytics.procedure import History, Settings, exact_upper_limit, replay, summarize
from analytics.toolbox_pages.calculator.what_if import what_if
from fleet.wording import percent, percent_against
from tests.analytics.procedure.fleets import START, fleet, history, work


@pytest.mark.parametrize(("method", "interval"), list(product(["formula", "exact"], [2, 7, 24])))
def test_a_decision_alone_changes_no_estimate(method, interval):
    log = history([(100, 5)] * 9 + [(100, 16)] * 3, 1200, 12, settings=Settings(method=method))
    before, after = replay(log), replay(replace(log, interval_changes={START + 12: interval}))

    assert after.now.interval_months == interval
    assert after.failed_in_service() == before.failed_in_service()
    assert after.failed_in_service().evidence.inspected == 1200
    assert replay_charts(after)[1].table == replay_charts(before)[1].table


def test_the_new_interval_sets_the_window_once_a_month_has_closed_under_it():
    procedure = fleet(1200, 12)
    work(procedure, [8] * 12)
    procedure.change_interval(3)
    work(procedure, [30])
    assert procedure.failed_in_service().evidence.first_month == START + 10


def test_one_quick_second_visit_gives_no_estimate_no_review_and_no_chart_of_either():
    days = [date(2020, 1, 10)] * 40 + [date(2020, 1, 12)]
    roster = summarize([*range(40), 0], days, [False] * 41, units=40)
    result = replay(History(units=40, interval_months=6, start_month=START, roster=roster))

    assert result.updates.usable_inspections == 1
    assert (result.failed_in_service(), result.requested_review()) == (None, None)
    assert [chart.slug for chart in replay_charts(result)] == ["found-failed"]


@pytest.mark.parametrize(
    ("units", "inspected", "enough"),
    [
        # Ten inspections, or one of each unit.
        (60, 9, False),
        (60, 10, True),
        (4, 3, False),
        (4, 4, True),
        # Monthly, the first n of 1,000 have ages that add up to n·(1.5 − n/2,000): 50 at n = 33.7.
        (1000, 33, False),
        (1000, 34, True),
    ],
)
def test_the_least_evidence_for_an_estimate_and_a_provisional_review(units, inspected, enough):
    procedure = fleet(units, 1)
    procedure.step(inspected, 1)
    assert (procedure.failed_in_service() is not None) == enough
    assert (procedure.requested_review() is not None) == enough


def test_evidence_adds_up_over_the_months_and_stays_enough():
    log = history([(4, 0), (4, None), (4, 1), (4, 0), (0, 0)], 48, 12)
    result = replay(replace(log, size_changes={START + 4: 48_000}))
    estimates = [
        result.updates.in_service(close.round.month, result.now) for close in result.closes
    ]
    assert [estimate is not None for estimate in estimates] == [False] * 3 + [True] * 2


def test_a_limit_of_no_whole_unit_is_raised_to_the_most_likely_share():
    procedure = fleet(12, 1)
    work(procedure, [0] * 24)
    found = procedure.failed_in_service()

    assert exact_upper_limit(12, 0, 1, inspected=288) == 0
    # A quarter of a failure in 288 inspections, and half of that share in service.
    assert found.upper_limit == found.expected == pytest.approx(0.25 / 288 / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("units", "target", "confidence"), list(product([1, 8, 40], [0.001, 0.05], [0.8, 0.95]))
)
def test_the_figures_agree_with_each_other_and_with_the_verdict(units, target, confidence):
    settings = Settings(method="exact", target=target, confidence=confidence)
    for failed, months in product([0, 3], [1, 3, 30]):
        answer = what_if(units, failed, 12, inspected=100, try_months=months, settings=settings)
        for outlook in answer.outlooks:
            assert 0 <= outlook.expected <= outlook.upper_limit
            assert outlook.meets_goal == (outlook.upper_limit <= target)


def test_rounding_never_shows_the_smaller_share_as_the_larger():
    shown = [float(percent_against(n / 1e6, 0.05)[:-1]) for n in range(49_000, 51_000)]
    assert shown == sorted(shown)
    assert (percent(0.99996), percent(1 - 1e-16), percent(None)) == ("99.9960%", "100.0%", "–")
