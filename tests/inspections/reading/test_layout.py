"""Headings, and the rows that are not data."""

import pytest

from tests.inspections.reading.logs import HEADER, counts, problems, read


@pytest.mark.parametrize(
    "header",
    [
        "MONTH , Inspected , FAILED , Interval , UNITS",
        "Inspection date,No. inspected,# failed,Interval (months),Fleet size",
        "Period,Units tested,Failures found,Inspection interval,Units in service",
        "year_month,inspection_count,found_failed,interval_months,total_units",
        "Month (YYYY-MM),Number of inspections,Lamps failed,Current interval,Lamps in fleet",
        "ReportMonth,QtyChecked,FailCount,IntervalMonths,SizeOfFleet",
    ],
)
def test_common_wordings(header):
    (row,) = read(header, "2024-01,50,3,12,600").rows
    assert (row.inspected, row.failed, row.interval_months, row.units) == (50, 3, 12, 600)


@pytest.mark.parametrize(
    "heading",
    ["Failed (%)", "Failure rate", "Cumulative failed", "Not inspected", "Unit", "Fleet", "Test #"],
)
def test_a_heading_that_only_mentions_a_count_is_ignored(heading):
    log = read(f"{heading},{HEADER}", "6,2024-01,50,3")
    assert [(row.inspected, row.failed, row.units) for row in log.rows] == [(50, 3, None)]
    assert log.notes == (f"Ignored the column “{heading}”.",)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("month,inspected,failed %", "no “failed” column"),
        ("month,inspected (thousands),failed", "no “inspected” column"),
        ("month,units,passed,failed", "no “inspected” column"),
        ("depot,inspected,failed", "no “month” column"),
        ("year,inspected,failed", "interval calculator"),
        (f"{HEADER},failures", "column “failures”: Columns 3 (“failed”) and 4 could both be"),
        (f"{HEADER},date", "could both be “month”"),
        (f"{HEADER},interval (days)", "interval in months"),
        ("2023-12,50,3", "No row names the columns"),
    ],
)
def test_unusable_headers(header, cause):
    (problem,) = problems(header, "2024-01,50,3")
    assert cause in problem


def test_a_header_alone():
    assert problems(HEADER) == ["Line 1: There are no months below the header."]


def test_everything_around_the_data_is_passed_over_and_noted():
    log = read(
        "Lamp inspections",
        "Date,2024-05-01",
        "",
        HEADER,
        "YYYY-MM,(count),(count)",
        "2024-01,50,3",
        ",,",
        HEADER,
        "2024-02,60,4",
        "Grand total,110,7",
        "Printed by the depot",
    )
    assert [row.line for row in log.rows] == [6, 9]
    assert log.notes == (
        "Passed over the title on lines 1 and 2.",
        "Passed over the units of measure on line 5.",
        "Passed over the text below the table on line 11.",
        "Passed over the repeated header on line 8.",
        "Passed over the total or summary on line 10.",
    )


@pytest.mark.parametrize("total", ["TOTAL:,110,7", "2024 Total,110,7", "Average,55,3.5", ",110,7"])
def test_total_rows(total):
    assert counts(HEADER, "2024-01,50,3", "2024-02,60,4", total) == [(50, 3), (60, 4)]


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        (",110,8", "date is blank"),
        ("2024-03;50;3", "not a month"),
        ("Marhc 2024,50,3", "not a month"),
        ("month,failed,inspected", "Must be a number"),
        ("2024-03,1,000,3", "4 cells but the header has 3"),
        ("2024-03,1,000,", "4 cells but the header has 3"),
    ],
)
def test_a_doubtful_row_is_refused_and_never_dropped(last, cause):
    problem, *_ = problems(HEADER, "2024-01,50,3", "2024-02,60,4", last)
    assert problem.startswith("Line 4")
    assert cause in problem


def test_a_units_row_that_changes_the_meaning_is_refused():
    assert problems(HEADER, ",count,%", "2024-01,50,3")[0].startswith("Line 2")


def test_data_above_the_header_is_not_a_title():
    assert "header is below it" in problems("2024-01,50,3", HEADER, "2024-02,60,4")[0]


def test_a_months_total_is_not_counted_twice():
    lines = "month,depot,inspected,failed", "2024-01,North,50,3", "2024-01,South,60,4"
    assert counts(*lines, "2024-01,Total,110,7") == [(50, 3), (60, 4)]
    assert counts(*lines, "2024-02,Total,90,1") == [(50, 3), (60, 4), (90, 1)]
    assert "do not add up" in problems(*lines, "2024-01,Total,111,7")[0]


def test_rows_are_sorted_stably_and_repeats_are_kept():
    log = read(HEADER, "2024-02,9,0", "2024-01,8,0", "2024-02,7,0", "2024-02,9,0")
    assert [row.line for row in log.rows] == [3, 2, 4, 5]
    assert log.notes == ("Kept line 5, with the same month and counts as an earlier row.",)
