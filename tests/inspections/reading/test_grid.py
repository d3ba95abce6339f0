import io

import pytest
import xlsxwriter

from inspections.reading import CellError, FileError, Row, read_grid
from tests.inspections.reading.books import WRITERS, ods_of, xlsx

LIFE = {"lower", "upper", "count"}


@pytest.mark.parametrize("write", WRITERS)
def test_a_workbook_gives_text_with_the_sheets_own_row_numbers(write):
    rows = [["Cracks"], ["Lower", "Upper", "Count"], [0, 6.125, 5], [""], [6.125, "", 1200]]
    sheets = {"About": [["Made up"]], "Empty": [], "Data": rows}
    grid = read_grid(write(sheets, corner=(2, 1)), headings=LIFE)
    assert [row.line for row in (grid.header, *grid.rows)] == [4, 5, 7]
    assert [grid.number(cell) for cell in grid.rows[0].cells if cell] == [0, 6.125, 5]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ('a,b\n1.250,"1,250"', [1.25, 1250]),
        ("a;b\n1.250;1,250", [1250, 1.25]),
        ("a;b\n1.250;0.5", [1.25, 0.5]),
        ("a\tb\n1.000\t1.250\n500\t3", [1000, 1250]),
        ("a;b\n1,000;1\n500;3", [1000, 1]),
        ("a\tb\n1.500\t1.125\n2\t500", [1.5, 1.125]),
        ("a\tb\n.5\t-2e3", [0.5, -2000]),
    ],
)
def test_numbers_follow_the_files_decimal_mark(text, numbers):
    grid = read_grid(text.encode())
    assert list(map(grid.number, grid.rows[0].cells)) == numbers


@pytest.mark.parametrize("cell", ["", "inf", "1e999", "soon"])
def test_what_is_not_a_number(cell):
    with pytest.raises(CellError):
        read_grid(b"a,b\n1,2").number(cell)


def test_a_header_is_found_with_no_headings_to_go_by():
    grid = read_grid(b"Lamps, north\n\nvon;bis;Anzahl\n0;1,5;3\n1,5;;4\n")
    assert grid.header == Row(3, ("von", "bis", "Anzahl"))


def test_rival_sheets_are_asked_about():
    book = xlsx({name: [["lower", "count"], [n, 1]] for n, name in enumerate(["A", "B"])})
    with pytest.raises(FileError, match="“A”, “B”"):
        read_grid(book, headings=LIFE)
    assert read_grid(book, sheet="b").rows == (Row(2, ("1", "1")),)


def test_a_formula_that_failed_is_not_a_blank():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["lower", "upper"])
        sheet.write_formula(1, 0, "=2+3", None, 5)
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
    assert read_grid(file.getvalue(), headings=LIFE).rows == (Row(2, ("5", "#DIV/0!")),)

    text = '<table:table-cell office:value-type="string"{}><text:p>{}</text:p></table:table-cell>'
    error = text.format(' office:string-value="" calcext:value-type="error"', "#REF!")
    rows = (
        f"<table:table-row>{cell}</table:table-row>" for cell in (text.format("", "upper"), error)
    )
    book = ods_of(f'<table:table table:name="A">{"".join(rows)}</table:table>')
    assert read_grid(book, headings=LIFE).rows == (Row(2, ("#REF!",)),)
