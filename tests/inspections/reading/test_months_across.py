"""Tables with their months across the top."""

from datetime import date

import pytest

from inspections.reading import FileError, read_records
from tests.inspections.reading.books import xlsx
from tests.inspections.reading.test_results import read, refused


@pytest.mark.parametrize("corner", ["", "Month", "Measure"])
@pytest.mark.parametrize("months", ["Jan-24,Feb-24", "2024-01,2024-02", "Jan,Feb"])
def test_rows_of_counts_are_to_be_transposed(corner, months):
    error = refused(
        "Lamp checks", f"{corner},{months},Total", "Inspected,50,60,110", "Failed,1,2,3"
    )
    (problem,) = error.problems
    assert str(problem).startswith("Line 2: The months run across the top")
    assert "Transpose" in problem.message
    assert ("with its year" in problem.message) == (months == "Jan,Feb")


@pytest.mark.parametrize("corner", ["Unit", "Thing"])
@pytest.mark.parametrize("cells", ["pass,,fail", "P,F,P", "1,0,1"])
def test_a_row_for_each_unit_does_not_pass_for_a_list(corner, cells):
    lines = f"{corner},Jan 2024,Feb 2024,Mar 2024", f"A,{cells}", f"B,{cells}"
    (problem,) = refused("From,2024-01-01,to,2024-03-31", *lines).problems
    assert "from “Jan 2024” to “Mar 2024”. Give each inspection a row" in problem.message


def test_a_workbook_heads_its_months_with_dates():
    rows = [["Unit", date(2024, 1, 1), date(2024, 2, 1)], ["A", "OK", "Fail"]]
    with pytest.raises(FileError, match="Line 1: The months run across"):
        read_records(xlsx({"Log": rows}))


def test_the_units_alone_can_still_be_taken():
    lines = "Unit,Jan,Feb", "A,P,F"
    assert refused(*lines).problems[0].option == "kind"
    assert read(*lines, kind="units").summary.units == 1


def test_a_list_with_a_plan_or_with_dates_is_still_a_list():
    assert read("Unit,Jan,Feb", "A,x,", "B,,x").kind == "units"
    assert read("unit,in service,retired", "A,2020-01-05,2021-01-05", "B,,").kind == "units"


def test_the_transposed_table_is_read():
    assert read("Month,Inspected,Failed", "Jan-24,50,1", "Total,50,1").summary.inspected == 50
