import pytest

from fleet.wording import every, goal_sentence, months, percent


@pytest.mark.parametrize(
    ("share", "digits", "text"),
    [
        (0, 2, "0%"),
        (0.0817, 2, "8.2%"),
        (0.15, 2, "15.0%"),
        (1, 2, "100.0%"),
        (0.0000123, 2, "0.0012%"),
        (0.054321, 4, "5.432%"),
    ],
)
def test_a_small_share_never_reads_as_none(share, digits, text):
    assert percent(share, digits) == text


@pytest.mark.parametrize(
    ("share", "text"), [(0.07, "7%"), (0.1, "10%"), (0.999, "99.9%"), (0.000001, "0.0001%")]
)
def test_a_setting_reads_as_it_was_set(share, text):
    assert percent(share, exact=True) == text


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (1, "1 month"),
        (7, "7 months"),
        (6.999, "6.99 months"),
        (0.29, "0.29 months"),
        (1234.5, "1,234.50 months"),
    ],
)
def test_months_are_never_rounded_up(count, text):
    assert months(count) == text


def test_every():
    assert (every(1), every(7)) == ("every month", "every 7 months")


def test_the_goal():
    assert goal_sentence(0.025, 0.95) == "No more than 2.5% failed in service, with 95% confidence."
