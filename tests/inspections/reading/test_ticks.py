"""Results that are ticked in a Pass column or a Fail column."""

import pytest

from tests.inspections.reading.test_results import read, refused

HEADER = "Unit,Date,Pass,Fail"


def ticked(*pairs):
    return [HEADER, *(f"U{number},2024-01-05,{pair}" for number, pair in enumerate(pairs))]


@pytest.mark.parametrize(
    "pairs",
    [
        *((f"{tick},", f",{tick}") for tick in ("x", "X", "✓", "✔️", "1", "1.0", "yes", "Y")),
        *(("1,0", "0,1"), ("Yes,No", "No,Yes"), ("TRUE,FALSE", "FALSE,TRUE")),
        *(("✓,", ",✗"), ("x,-", "-,x"), ("Pass,", ",Fail"), ("☒,☐", "☐,☒"), ("x", ",x")),
    ],
)
def test_the_ticked_column_is_the_result(pairs):
    log = read(*ticked(*pairs))
    assert log.failed.tolist() == [False, True]
    assert "Took a tick under “Pass” as passed, and one under “Fail” as failed." in log.notes


def test_both_or_neither_or_something_else_is_a_bad_row():
    lines = ticked("✓,", "✓,✓", ",", "0,no", "?,", "x,", "fail,", ",✓")
    error = refused(*lines)
    assert [str(problem).split(". ")[0] for problem in error.problems] == [
        "Line 3, column “Fail”: Both “Pass” and “Fail” are ticked.",
        "Line 4, column “Pass”: Neither “Pass” nor “Fail” is ticked.",
        "Line 5, column “Pass”: Neither “Pass” nor “Fail” is ticked.",
        "Line 6, column “Pass”: “?” is not a tick",
        "Line 7, column “Pass”: “x” could mean passed or failed, beside check marks.",
        "Line 8, column “Pass”: “fail” is not a tick",
    ]
    assert read(*lines, skip_bad_rows=True).failed.tolist() == [False, True]


@pytest.mark.parametrize("tick", ["x", "1"])
def test_ticks_with_no_unit_are_added_up(tick):
    log = read(
        "Date,Fail,Pass", f"2024-01-05,,{tick}", f"2024-01-06,{tick},", f"2024-01-07,,{tick}"
    )
    assert [(row.inspected, row.failed) for row in log.rows] == [(3, 1)]


def test_counts_are_not_ticks():
    assert read(*ticked("12,1", "1,0")).summary.inspected == 14
    assert read("Month,Passed,Failed", "2024-01,1,1", "2024-02,0,0").summary.inspected == 2
    lines = "Unit,Month,Inspected,Passed,Failed", "A,2024-01,2,1,1"
    assert read(*lines).summary.inspected == 2
    assert "Cannot be blank" in str(refused("Month,Passed,Failed", "2024-01,9,1", "2024-02,1,"))


def test_the_row_that_adds_up_the_ticks_is_passed_over():
    log = read(*ticked("x,", "x,", ",x"), "Total,,2,1")
    assert (log.kind, log.summary.inspected, log.summary.failed) == ("results", 3, 1)


def test_a_ticked_row_is_not_a_total_for_its_note():
    lines = f"{HEADER},Note", "A,2024-01-05,x,,", "B,,,x,Total loss", "C,,x,,"
    assert read(*lines).failed.tolist() == [False, True, False]


def test_the_columns_may_be_named():
    lines = "Unit,Date,Gut,Schlecht", "A,2024-01-05,x,", "B,2024-01-05,,x"
    assert read(*lines, passed_column="Gut", failed_column="Schlecht").summary.failed == 1


def test_ticks_above_the_header_are_not_a_title():
    assert "looks like data" in str(refused("A,2024-01-05,x,", *ticked("x,")))
