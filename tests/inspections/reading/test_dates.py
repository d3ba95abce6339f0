import datetime

import pytest

from fleet.limits import InputError
from inspections.reading import DateOrderNeeded, FileError, Span, read_records
from tests.inspections.reading.logs import HEADER, problems, read


def log_of(*dates):
    return HEADER, *(f'"{date}",50,3' for date in dates)


def months(*dates, **options):
    return [str(row.month) for row in read(*log_of(*dates), **options).rows]


@pytest.mark.parametrize(
    "date",
    [
        *("2024-03", "2024/3", "2024.03", "202403", "2024M03", "2024年3月", "03/2024", "3.2024"),
        *("2024-03-05", "20240305", "2024-03-31 23:59:59", "2024-03-01T00:00:00.000+02:00"),
        *("31/03/2024", "3/31/2024 1:05 PM", "31.3.24", "03/03/2024", "45352", "45382.99"),
        *("2024/03/15 3:04:05 PM EST", "2024/03/15 3:04:05 PM GMT+1", "15/3/2024 3:04 p. m."),
        *("March 15, 2024 at 10:00", "2024-03-15 10:00:00 +0100", "2024-03-15 10:00 CEST"),
        *("March 2024", "MAR-24", "Mar '24", "Mar2024", "2024-Mar", "05-Mar-24", "5 March 2024"),
        *("Tuesday, March 5th, 2024", "Mrz 24", "März 2024", "5 de marzo de 2024"),
    ],
)
def test_spellings_of_one_month(date):
    assert months(date) == ["2024-03"]


def test_a_form_may_list_the_months_to_come_but_not_fill_them_in():
    form = "Month,Sum of Inspected,Sum of Failed\n2024-02,50,3\n2024-03,,\n2024-04,,\n2024-05,0,0\n"
    span = Span(last_day=datetime.date(2024, 3, 10))
    log = read_records(form.encode(), span=span)
    assert [(str(row.month), row.inspected) for row in log.rows] == [
        ("2024-02", 50),
        ("2024-03", 0),
    ]
    assert "Passed over the months still to come, on lines 4 and 5." in log.notes
    with pytest.raises(FileError, match=r"Line 6.*June 2024 is in the future"):
        read_records(f"{form}2024-06,50,3".encode(), span=span)


def test_two_digit_years_cross_the_century():
    assert months("Dec-99", "Jan-00") == ["1999-12", "2000-01"]


@pytest.mark.parametrize(
    ("date", "cause"),
    [
        *((date, "not a date") for date in ("2024-13", "2023-02-29", "31/04/2024", "13/13/2024")),
        *((date, "calculator") for date in ("2024", "FY2024", "2023/24", "2024-Q1", "2023-2024")),
        *((date, "no clear year") for date in ("March", "3", "24-Mar", "Mar 5", "03/24")),
        *((date, "1950 to 2199") for date in ("1900-01", "0024-01", "12024", "1/1/2204")),
        *((date, "not a month") for date in ("soon", "Jan-Mar 2024", "jui 2024", "#####")),
        ("2024.1", "January or October"),
        ("", "blank"),
    ],
)
def test_what_is_not_a_month(date, cause):
    (problem,) = problems(*log_of(date))
    assert problem.startswith("Line 2, column “month”")
    assert cause in problem


def test_one_telling_date_settles_the_column():
    assert months("01/02/2024", "13/03/2024") == ["2024-02", "2024-03"]
    assert months("01/02/2024", "03/13/2024") == ["2024-01", "2024-03"]
    assert read(*log_of("01/02/2024", "13/03/2024")).notes == (
        "Read the dates day first, like “13/03/2024” on line 3.",
    )


def test_an_order_that_cannot_be_told_is_asked_for():
    dates = "01/01/2024", "01/02/2024"
    with pytest.raises(DateOrderNeeded, match=r"Line 3.*February 2024.*January 2024"):
        months(*dates)
    assert months(*dates, date_order="dmy") == ["2024-01", "2024-02"]
    assert months(*dates, date_order="mdy") == ["2024-01", "2024-01"]


def test_bad_rows_come_before_the_question():
    assert len(problems(HEADER, "01/02/2024,5,6")) == 1


def test_mixed_orders_blame_the_odd_one():
    (problem,) = problems(*log_of("01/15/2024", "15/02/2024", "15/03/2024"))
    assert problem.startswith("Line 2")
    assert "one order" in problem


def test_a_chosen_order_is_held_to():
    assert "month first" in problems(*log_of("15/02/2024"), date_order="mdy")[0]
    assert months("2024-01-02", date_order="dmy") == ["2024-01"]
    with pytest.raises(InputError):
        months("2024-01", date_order="ymd")


@pytest.mark.parametrize(
    "dates", [("24-01-31", "24-02-29", "24-03-31"), ("Jan-08", "Jan-15", "Jan-22", "Feb-05")]
)
def test_days_are_not_taken_for_years(dates):
    assert "four digits" in problems(*log_of(*dates))[0]


def test_a_year_column_completes_the_month():
    header = f"year,{HEADER}"
    log = read(header, "2023,Dec,5,0", "2024,1,5,0", "2024,Feb-24,5,0")
    assert [str(row.month) for row in log.rows] == ["2023-12", "2024-01", "2024-02"]
    assert "row's year" in problems(header, "2024,Jan 15,5,0")[0]
