import numpy as np
import pytest

from analytics.procedure import replay
from tests.analytics.procedure import oracles
from tests.analytics.procedure.fleets import START, fleet, history, work


def figures(in_service):
    return in_service.expected, in_service.upper_limit


def test_on_schedule_it_is_the_formula_for_the_latest_interval():
    procedure = fleet(12_000, 12)
    work(procedure, [170] * 3 + [150] * 12)
    expected = oracles.formula_limit(12_000, 12_000, 1800, 1)
    assert figures(procedure.failed_in_service()) == pytest.approx(expected)


def test_it_rises_when_rounds_are_late():
    procedure = fleet(6000, 6)
    work(procedure, [80] * 6)
    procedure.step(0, 0)
    expected = oracles.formula_limit(6000, 5000, 400, 8 / 6)
    assert figures(procedure.failed_in_service()) == pytest.approx(expected)


def test_but_not_because_this_month_is_not_typed_in_yet():
    log = history([(100, 8)] * 6)
    waiting = replay(log, closed_through=START + 5, current_month=START + 7)
    assert waiting.failed_in_service() == replay(log).failed_in_service()
    assert waiting.failed_in_service().interval_months == pytest.approx(6)


def test_with_nothing_usable_lately_it_rests_on_the_baseline():
    procedure = fleet(6000, 6)
    work(procedure, [80] * 6 + [None] * 6)
    assert procedure.requested_review() is None
    expected = oracles.formula_limit(6000, 6000, 480, 1)
    assert figures(procedure.failed_in_service()) == pytest.approx(expected)


def test_without_evidence_there_is_no_figure():
    procedure = fleet(600, 6, established=False)
    assert procedure.failed_in_service() is None
    work(procedure, [5] * 6)
    assert procedure.failed_in_service() is None


def test_the_exact_method_uses_its_pooled_window_and_its_own_quantile():
    procedure = fleet(60, 6)
    work(procedure, [1, 0] * 9)
    found = procedure.failed_in_service()
    assert (found.evidence.inspected, found.evidence.failed) == (180, 9)

    random = np.random.default_rng(4)
    chances = 1 - (1 - random.beta(10, 171, (40_000, 1))) ** ((np.arange(60) + 0.5) / 60)
    failed = (random.random(chances.shape) < chances).sum(axis=1)
    assert found.upper_limit == np.quantile(failed, 0.95, method="inverted_cdf") / 60


@pytest.mark.parametrize(("single_visit", "ratio"), [(False, 7 / 12), (True, 8 / 12)])
def test_a_reviews_outlook_is_for_the_worst_moment_of_the_month(single_visit, ratio):
    review = work(fleet(12_000, 12, single_visit=single_visit), [150] * 12)[-1].review
    expected = oracles.formula_limit(12_000, 12_000, 1800, ratio)
    assert figures(review.outlook(7)) == pytest.approx(expected)
