"""Intervals and starting rates as they are typed."""

import pytest

from fleet.durations import Interval, parse_rate
from fleet.limits import InputError
from fleet.terms import Step

HOURS_IN_MONTH = 365.25 * 24 / 12


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("0.004", 0.004),
        ("4E-3", 0.004),
        (".004/month", 0.004),
        ("0.004 per unit-month", 0.004),
        ("2e-6/h", 2e-6 * HOURS_IN_MONTH),
        (" 2E−6 / Hour ", 2e-6 * HOURS_IN_MONTH),
        ("2e-6 failures an hour", 2e-6 * HOURS_IN_MONTH),
        ("0.02/year", 0.02 / 12),
        ("0.001/d", 0.001 * 365.25 / 12),
        ("50 years", 1 / 600),
        ("mean life of 50y", 1 / 600),
        ("MTBF 500,000 hours", HOURS_IN_MONTH / 500_000),
    ],
)
def test_a_rate_comes_out_for_each_unit_month(text, rate):
    assert parse_rate(text) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0", "positive"),
        ("-2e-6/h", "positive"),
        ("0 years", "mean life must be positive"),
        ("2/fortnight", "“fortnight” is not a known unit"),
        ("2/ms", "“ms” is not a known unit"),
        ("2/", "not a known unit"),
        ("0,004", "not a known unit"),
        ("2e-6h", "Check its unit"),
        ("1e999", "Check its unit"),
        ("nan", "not a rate"),
        ("", "not a rate"),
    ],
)
def test_a_bad_rate_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_rate(text)
    assert caught.value.field == "starting_rate"


@pytest.mark.parametrize(
    ("text", "words", "days", "months"),
    [
        ("92d", "92 days", 92, 92 / 30.4375),
        ("1 Day", "1 day", 1, 1 / 30.4375),
        ("6w", "6 weeks", 42, 42 / 30.4375),
        ("18", "18 months", None, 18),
        ("1.5 months", "1.5 months", None, 1.5),
    ],
)
def test_an_interval_keeps_its_step(text, words, days, months):
    interval = Interval.parse(text)
    assert (str(interval), interval.days, interval.months) == (words, days, months)


@pytest.mark.parametrize("text", ["0d", "-3w", "1.5w", "7306d", "1044w", "3 moons", "3s", "d", ""])
def test_a_bad_interval_is_refused(text):
    with pytest.raises(InputError, match="ceiling_months: Must be a"):
        Interval.parse(text, "ceiling_months")


def test_months_round_down_to_a_step_and_lose_nothing_on_the_way_back():
    assert Interval.within(1.696, Step.WEEKS) == Interval(7, Step.WEEKS)
    for days in range(1, 800):
        assert Interval.within(Interval(days, Step.DAYS).months, Step.DAYS).count == days
