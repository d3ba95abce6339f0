"""A date or a year that is written once for a block of rows."""

import io

import pytest
import xlsxwriter
import xlwt

from inspections.reading import FileError, Options, read_records
from tests.inspections.reading.books import xlsx
from tests.inspections.reading.test_results import read, refused

RESULTS = "date,unit,result"
DEPOTS = "month,depot,inspected,failed"
YEARS = "year,month,inspected,failed"


def days(log):
    return [str(day) for day in log.days]


def months(log):
    return [(str(row.month), row.inspected) for row in log.rows]


def bad_lines(*lines, **options):
    error = refused(*lines, **options)
    assert error.skippable
    return [problem.line for problem in error.problems]


def dated(*cells):
    return [RESULTS, *(f"{cell},U{number},pass" for number, cell in enumerate(cells))]


@pytest.mark.parametrize("dates", [("2024-01-05", "2024-02-06"), ("2024-02-06", "2024-01-05")])
def test_a_date_is_carried_down_its_block(dates):
    log = read(*dated(dates[0], "", "", dates[1], ""))
    assert days(log) == [dates[0]] * 3 + [dates[1]] * 2
    assert "Took the blank date on lines 3, 4 and 6 from the first row of its block." in log.notes


@pytest.mark.parametrize(
    ("cells", "lines"),
    [
        (("2024-01-05", "2024-01-06", "", "2024-01-08"), [4]),
        (("2024-01-05", ""), [3]),
        (("2024-01-05", "2024-01-06", "2024-01-07", "", "", ""), [5, 6, 7]),
        (("2024-02-05", "", "2024-01-05", "", "2024-03-05", ""), [3, 5, 7]),
        (("", "2024-01-05", "", ""), [2]),
        (("2024-01-05", "", "", "2024-02-31", ""), [5, 6]),
    ],
)
def test_a_blank_that_may_be_a_slip_is_a_bad_row(cells, lines):
    assert bad_lines(*dated(*cells)) == lines


def test_blocks_must_be_in_order_as_the_dates_are_read():
    lines = dated("03/01/2024", "", "02/02/2024", "", "04/03/2024", "")
    assert days(read(*lines, date_order="dmy"))[-1] == "2024-03-04"
    assert bad_lines(*lines, date_order="mdy") == [3, 5, 7]


def test_a_date_may_have_a_row_to_itself():
    log = read(RESULTS, "2024-01-05,,", ",A,pass", ",B,fail", "2024-02-05,,", ",C,pass")
    assert days(log) == ["2024-01-05", "2024-01-05", "2024-02-05"]


def test_a_first_row_that_is_left_out_still_dates_its_block():
    lines = dated("2024-01-05", "", "2024-02-05", "")
    assert days(read(*lines, where="unit!=U2"))[-1] == "2024-02-05"


def test_a_first_row_that_cannot_be_split_does_not_hand_on_the_date_above():
    lines = *dated("2024-01-05", "", ""), "2024-02-05,A,B,pass", ",C,pass"
    assert bad_lines(*lines) == [5, 6]


def test_no_block_runs_on_to_the_next_sheet():
    first, second = dated("2024-01-05", "", ""), dated("", "2024-02-05", "")
    book = xlsx({"A": [r.split(",") for r in first], "B": [r.split(",") for r in second]})
    with pytest.raises(FileError, match=r"^Line 2 of sheet 2.*blank\.$"):
        read_records(book, Options(sheet=("A", "B")))


JANUARY, FEBRUARY = ("2024-01,North,50,1", ",South,40,2"), ("2024-02,North,30,0", ",South,20,1")


@pytest.mark.parametrize("label", ["Total", "All depots"])
@pytest.mark.parametrize("last", ["Total,,140,4", ",,140,4"])
def test_totals_stay_passed_over(label, last):
    totals = [f",{label},90,3", f",{label},50,1"] if last[0] == "T" else ["", ""]
    log = read(DEPOTS, *JANUARY, totals[0], *FEBRUARY, totals[1], last)
    assert months(log) == [("2024-01", 50), ("2024-01", 40), ("2024-02", 30), ("2024-02", 20)]


def test_a_block_goes_on_past_an_idle_depot_but_not_past_a_total():
    assert read(DEPOTS, *JANUARY, ",East,,", DEPOTS, ",West,5,0").summary.inspected == 95
    for end in ",Total,90,3", ",February,,":
        assert bad_lines(DEPOTS, *JANUARY, ",East,0,0", end, ",West,5,0") == [6]


def test_counts_with_no_label_may_be_a_total():
    assert bad_lines(DEPOTS, *JANUARY, ",,90,3", *FEBRUARY, ",,50,1") == [4, 7]
    assert bad_lines(DEPOTS, "2024-01,,90,3", ",North,50,1", ",South,40,2") == [3, 4]
    assert bad_lines("month,inspected,failed", "2024-01,50,1", ",40,2", ",30,2") == [3, 4]


def test_a_year_is_carried_down_months_that_run_on():
    log = read(YEARS, "2023,Nov,1,0", ",Dec,2,0", ",Total,3,0", "2024,Jan,3,0")
    assert months(log) == [("2023-11", 1), ("2023-12", 2), ("2024-01", 3)]
    assert "Took the blank year on line 3 from the first row of its block." in log.notes


def test_a_year_and_a_month_are_both_carried():
    rows = "2023,Dec,N,1,0", ",,S,2,0", "2024,Jan,N,3,0", ",,S,4,0", ",Feb,N,5,0", ",,S,6,0"
    found = [month for month, _ in months(read(f"year,{DEPOTS}", *rows))]
    assert found == ["2023-12"] * 2 + ["2024-01"] * 2 + ["2024-02"] * 2


@pytest.mark.parametrize(
    ("cells", "lines"),
    [
        (("2024,Nov", ",Dec", ",Jan"), [3, 4]),
        (("2023,Dec", ",Jan"), [3]),
        (("2023,Jan", "2023,Feb", ",Mar", "2023,Apr"), [4]),
        (("2022,Jan", ",Jan", "2024,Jan"), [3]),
    ],
)
def test_a_year_that_could_be_another_is_not_carried(cells, lines):
    assert bad_lines(YEARS, *(f"{cell},5,0" for cell in cells)) == lines


def merged(kind, lines, *ranges):
    """The table is at C2. `ranges` are of its first column's rows, the header being 0."""
    out, rows = io.BytesIO(), [line.split(",") for line in lines]
    book = xlsxwriter.Workbook(out, {"in_memory": True}) if kind == "xlsx" else xlwt.Workbook()
    sheet = book.add_worksheet() if kind == "xlsx" else book.add_sheet("Log", True)
    for top, bottom in ranges:
        if kind == "xlsx":
            sheet.merge_range(top + 1, 2, bottom + 1, 2, "")
        else:
            sheet.merge(top + 1, bottom + 1, 2, 2)
    for number, row in enumerate(rows):
        for position, cell in enumerate(row):
            if cell:
                sheet.write(number + 1, position + 2, cell)
    book.close() if kind == "xlsx" else book.save(out)
    return out.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_merged_date_is_every_rows_in_any_order(kind):
    book = merged(kind, dated("2024-03-05", "", "2024-01-05", "2024-02-05", ""), (1, 2))
    log = read_records(book, Options(skip_bad_rows=True))
    assert days(log) == ["2024-03-05", "2024-03-05", "2024-01-05", "2024-02-05"]
    assert [problem.line for problem in log.skipped] == [7]


def test_a_total_inside_a_merged_month_is_not_counted():
    lines = "month,inspected,failed", "2024-01,50,1", ",40,2", ",90,3", "2024-02,5,0", ",5,0"
    log = read_records(merged("xlsx", lines, (1, 3), (4, 5)), Options(skip_bad_rows=True))
    assert [inspected for _, inspected in months(log)] == [50, 40, 5, 5]


def test_a_merged_financial_year_is_refused():
    with pytest.raises(FileError, match="no clear year"):
        read_records(merged("xlsx", [YEARS, "2024,Dec,5,0", ",Jan,5,0"], (1, 2)))
