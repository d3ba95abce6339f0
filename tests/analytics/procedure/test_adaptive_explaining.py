"""The belief in plain figures, live and from its stored form."""

import json

import numpy as np
import pytest

from analytics.procedure import Evidence, Method, Settings, indicated_interval
from analytics.procedure.adaptive import explaining
from analytics.procedure.methods import METHODS
from tests.analytics.procedure import plain_belief as plain
from tests.analytics.procedure.fleets import START, fleet, work

ADAPTIVE = METHODS[Method.ADAPTIVE]


def reviewed(failures, units=1200, **chosen):
    procedure = fleet(units, 6, method="adaptive", **chosen)
    work(procedure, failures)
    return procedure.requested_review()


def rate_for(found_failed):
    return -np.log1p(-found_failed) / 6


def test_the_rate_and_its_range_after_each_usable_month():
    evidence = reviewed([10, None, 12, 9]).evidence
    found, table = explaining.rates(evidence), list(plain.tables(evidence.months))[-1]

    assert [one.month - START for one in found] == [0, 2, 3]
    below = [table[:, rate > plain.RATES].sum() for rate in found[-1][1:]]
    assert below == pytest.approx([0.05, 0.5, 0.95], abs=0.025)
    assert found[-1][1:] == evidence.belief.rate


def test_a_rise_and_a_fall_are_dated():
    rise, fall = explaining.rate_changes(reviewed([10] * 20 + [30] * 10 + [10] * 20).evidence)
    assert (rise.month - START, fall.month - START) == (20, 30)
    assert rise.earliest <= rise.month <= rise.latest
    assert (rise.before, rise.after) == pytest.approx((rate_for(0.05), rate_for(0.15)), rel=0.1)
    assert fall.after == pytest.approx(rate_for(0.05), rel=0.1)


@pytest.mark.parametrize("units", [30, 1200, 120_000])
def test_a_steady_rate_shows_no_change(units):
    failures = np.random.default_rng(units).binomial(units // 6, 0.06, 120).tolist()
    assert explaining.rate_changes(reviewed(failures, units).evidence) == []


@pytest.mark.parametrize("chosen", [{}, {"single_visit": True}, {"goal": "found"}])
def test_the_short_table_adds_up_to_the_risk(chosen):
    review = reviewed([12] * 9, **chosen)
    table = explaining.belief_table(review.evidence, 1200, review.indication.settings, 6)

    assert 5 <= len(table) <= 10
    assert [row.low for row in table[1:]] == [row.high for row in table[:-1]]
    assert sum(row.weight for row in table) == pytest.approx(1, abs=1e-5)
    assert sum(row.risk for row in table) == pytest.approx(review.risk(6))


def test_the_formula_is_given_the_same_months_if_it_has_the_goal():
    review = reviewed([12] * 9)
    beside = explaining.by_formula(review.evidence, 1200, review.indication.settings)
    wanted = indicated_interval(1200, 108, 6, inspected=1800)
    assert beside.indicated_months == pytest.approx(wanted.indicated_months)
    assert (
        explaining.by_formula(review.evidence, 1200, Settings(method="adaptive", goal="found"))
        is None
    )


def test_what_is_stored_is_small_and_gives_the_same_answers():
    procedure = fleet(1200, 6, established=False, method="adaptive", starting_rate=0.004)
    work(procedure, [None] * 6 + [10] * 50)
    procedure.change_interval(4)
    work(procedure, [None, *[25] * 63])
    review = procedure.requested_review()
    text = json.dumps(ADAPTIVE.working(review))
    counts = Evidence(*list(vars(review.evidence).values())[:6])
    kept = ADAPTIVE.restore(counts, json.loads(text))

    assert len(text) < 5_500
    assert kept == review.evidence
    for months in (1, 4, 30):
        outlook = ADAPTIVE.in_service(1200, kept, months, review.indication.settings)
        assert outlook.upper_limit == review.outlook(months).upper_limit
        assert outlook.expected == pytest.approx(review.outlook(months).expected, rel=1e-4)
    for one, other in zip(explaining.rates(kept), explaining.rates(review.evidence), strict=True):
        assert (one.month, one[1:]) == (other.month, pytest.approx(other[1:], rel=1e-3))


def test_a_starting_rate_alone_has_no_months_to_explain():
    review = reviewed([None], starting_rate=0.004)
    kept = ADAPTIVE.restore(
        Evidence(*list(vars(review.evidence).values())[:6]), ADAPTIVE.working(review)
    )
    assert explaining.rates(kept) == explaining.rate_changes(kept) == []
    assert explaining.by_formula(kept, 1200, review.indication.settings) is None
