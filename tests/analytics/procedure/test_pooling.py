"""60 units at 6 months, so 10 a month."""

from tests.analytics.procedure.fleets import START, fleet, reviews, work

STEADY = [1, 0, 0, 0, 0, 0]


def pooled_from(failures, units=60, interval=6, **settings):
    procedure = fleet(units, interval, **settings)
    closes = work(procedure, failures)
    return procedure.requested_review().evidence.first_month - START, reviews(closes)


def test_the_exact_method_pools_up_to_60_months():
    assert pooled_from(STEADY * 4)[0] == 0
    assert pooled_from(STEADY * 12)[0] == 72 - 60


def test_a_regular_review_pools_too():
    review = work(fleet(60, 6), STEADY * 3)[-1].review
    assert (review.kind, review.evidence.inspected, review.evidence.failed) == ("regular", 180, 3)


def test_the_formula_does_not():
    assert pooled_from(STEADY * 4, method="formula")[0] == 18


def test_an_interval_over_60_months_keeps_its_whole_window():
    assert pooled_from([0] * 80, units=72, interval=72)[0] == 8


def test_the_pool_stops_at_the_start_of_the_latest_emergencys_four_months():
    first, ran = pooled_from(STEADY * 3 + [7] + STEADY * 3)
    assert [month for month, kind in ran if kind == "emergency"] == [18]
    assert first == 15


def test_older_months_are_left_out_when_the_latest_interval_is_worse_than_chance_allows():
    first, ran = pooled_from(STEADY * 7 + [1, 1, 1, 0, 1, 1])
    assert "emergency" not in {kind for _, kind in ran}
    assert first == 42
    assert pooled_from(STEADY * 7 + [1, 1, 0, 0, 0, 1])[0] == 0


def test_the_latest_interval_must_itself_hold_something_usable():
    procedure = fleet(60, 6)
    work(procedure, STEADY * 2 + [None] * 5)
    assert procedure.requested_review().evidence.inspected == 120
    work(procedure, [None])
    assert procedure.requested_review() is None
