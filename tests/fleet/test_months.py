from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.limits import InputError
from fleet.months import Month, in_force

MARCH = Month.of(2024, 3)


@given(st.dates(date(1950, 1, 1), date(2199, 12, 31)))
def test_it_agrees_with_the_calendar_and_reads_back(day):
    month = Month.containing(day)
    assert month.first_day == day.replace(day=1)
    assert (str(month), month.name) == (f"{day:%Y-%m}", f"{day:%B %Y}")
    assert month.short_name == f"{day:%b %Y}"
    assert Month.parse(str(month)) == month


def test_arithmetic_and_order_cross_the_new_year():
    assert (str(MARCH + 10), str(MARCH - 3)) == ("2025-01", "2023-12")
    assert MARCH - Month.of(2022, 12) == 15
    assert Month.of(2023, 12) < MARCH


def test_through_includes_both_ends():
    assert list(map(str, (MARCH - 3).through(MARCH - 1))) == ["2023-12", "2024-01", "2024-02"]
    assert list(MARCH.through(MARCH - 1)) == []


def test_spaces_and_a_single_digit_are_forgiven():
    assert Month.parse(" 2024-3 ") == MARCH


@pytest.mark.parametrize(
    "text", ["", "2024", "2024-00", "2024-13", "24-03", "2024-03-01", "March", "２０２４-03"]
)
def test_other_spellings_are_refused(text):
    with pytest.raises(InputError, match="start_month: Write a month as YYYY-MM"):
        Month.parse(text, "start_month")


@pytest.mark.parametrize("text", ["1949-12", "2200-01"])
def test_so_are_unlikely_years(text):
    with pytest.raises(InputError, match="month: The year must be from 1950 to 2199"):
        Month.parse(text)


def test_the_latest_change_so_far_is_in_force():
    changes = {MARCH + 2: 7, MARCH: 12}
    assert [in_force(changes, MARCH + months) for months in range(4)] == [12, 12, 7, 7]
    assert [in_force(changes, MARCH + months, 6) for months in (-1, 0)] == [6, 12]
