from tests.analytics.procedure.fleets import fleet, reviews, work


def asked_after(failures):
    procedure = fleet()
    work(procedure, failures)
    return procedure.requested_review()


def test_it_uses_the_regular_window_and_gives_half_the_gain():
    review = asked_after([80] * 3 + [50] * 6)
    assert (review.kind, review.evidence.failed, review.provisional) == ("requested", 300, False)
    assert (review.recommended_months, review.bound_by) == (8, "half-gain")


def test_it_moves_no_baseline_or_clock():
    asking, closes = fleet(), []
    for _ in range(18):
        closes += work(asking, [50])
        asking.requested_review()
    assert closes == work(fleet(), [50] * 18)
    assert reviews(closes) == [(5, "first"), (17, "regular")]


def test_before_the_first_review_it_is_provisional_and_can_only_shorten():
    good, bad = asked_after([20] * 3), asked_after([200] * 3)
    assert (good.provisional, good.recommended_months, bad.recommended_months) == (True, 6, 2)
    assert [warning.code for warning in good.warnings] == ["provisional"]


def test_it_does_not_lengthen_while_a_follow_up_is_pending():
    assert asked_after([80] * 6 + [200] + [0] * 5).bound_by == "no-lengthening"
    assert asked_after([80] * 6 + [200] + [0] * 6).recommended_months == 12


def test_asking_again_and_again_lengthens_once_until_the_change_has_settled():
    procedure = fleet()
    work(procedure, [10] * 6)
    for _ in range(5):
        procedure.change_interval(procedure.requested_review().recommended_months)
    assert procedure.opening.interval_months == 12

    answers = []
    for _ in range(24):
        work(procedure, [8])
        answers.append(procedure.requested_review().recommended_months)
    assert answers == [12] * 23 + [24]


def test_with_nothing_usable_there_is_no_review():
    assert asked_after([]) is None
    assert asked_after([None]) is None
