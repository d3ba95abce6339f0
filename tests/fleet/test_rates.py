import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet import rates
from fleet.durations import parse_rate
from fleet.wording import goal_sentence


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("2e-6/h", "2e-6 failures an hour"),
        ("0.035/year", "0.035 failures a year"),
        ("0.004", "0.004 failures a month"),
        ("1/year", "1 failure a year"),
        ("57 years", "a mean life of 57 years"),
        ("175,000 hours", "a mean life of 175,000 hours"),
    ],
)
def test_a_rate_is_shown_as_it_was_typed(typed, shown):
    assert str(rates.as_typed(parse_rate(typed))) == shown


@given(st.floats(1e-11, 999))
def test_what_is_shown_reads_back_as_the_same_rate(rate):
    number, unit = rates.as_typed(rate)

    assert parse_rate(f"{number} {unit.suffix}") == pytest.approx(rate, rel=1e-9)


def test_each_goal_has_its_own_words():
    assert [goal_sentence(0.03, 0.8, goal) for goal in ("", "average", "found")] == [
        "No more than 3% failed in service, with 80% confidence.",
        "A unit is failed no more than 3% of the time, with 80% confidence.",
        "No more than 3% found failed at inspection, with 80% confidence.",
    ]
