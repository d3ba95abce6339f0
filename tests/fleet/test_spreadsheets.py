import csv
import io

import openpyxl

from fleet import spreadsheets

TEXTS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "'quoted", "{=A1}", "007", 'a,"b"\nç', "<r>&</r>"]


def sheets(header, rows):
    content = spreadsheets.download("table", "xlsx", header, rows).content
    return [list(sheet) for sheet in openpyxl.load_workbook(io.BytesIO(content))]


def test_no_csv_cell_starts_a_formula_and_each_can_be_read_back():
    content = spreadsheets.download("table", "csv", TEXTS, [TEXTS, [-1.5, None]]).content
    assert content.startswith(b"\xef\xbb\xbf")
    header, row, numbers = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert header == row
    assert not any(cell.startswith(tuple("=+-@\t")) for cell in row)
    assert [cell.removeprefix("'") for cell in row] == TEXTS
    assert numbers == ["-1.5", ""]


def test_text_in_a_workbook_is_text_in_headings_too():
    (sheet,) = sheets(TEXTS, [TEXTS])
    cells = [[(cell.value, cell.data_type) for cell in row] for row in sheet]
    assert cells == [[(text, "s") for text in TEXTS]] * 2


def test_numbers_in_a_workbook_are_numbers():
    ((_, row),) = sheets("abcde", [[-1.5, 7, None, True, float("inf")]])
    assert [cell.value for cell in row] == [-1.5, 7, None, True, "inf"]


def test_rows_that_do_not_fit_go_on_in_the_next_sheet(monkeypatch):
    monkeypatch.setattr(spreadsheets, "SHEET_ROWS", 3)
    book = sheets(["n"], [[1], [2], [3], [4]])
    assert [[cell.value for (cell,) in sheet] for sheet in book] == [["n", 1, 2], ["n", 3, 4]]


def test_a_name_cannot_break_out_of_its_header():
    response = spreadsheets.download('é"\r\nX: 1', "csv", ["n"], [])
    assert response["Content-Disposition"] == (
        "attachment; filename*=utf-8''%C3%A9%22%0D%0AX%3A%201.csv"
    )
