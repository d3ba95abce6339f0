"""Any table as a CSV or xlsx download, in which people's text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

import xlsxwriter
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from xlsxwriter.worksheet import Worksheet

FILE_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A spreadsheet runs a CSV cell that starts with one of these. The apostrophe is doubled too, so
# that taking one off always gives the text back.
_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")
# All that a sheet can hold. A longer table goes on in the next sheet.
SHEET_ROWS = 1_048_576

Rows = Iterable[Iterable[object]]


def download(name: str, file_type: str, header: Sequence[str], rows: Rows) -> HttpResponse:
    content = {"csv": _csv, "xlsx": _xlsx}[file_type](header, rows)
    disposition = content_disposition_header(True, f"{name}.{file_type}")
    return HttpResponse(
        content, content_type=FILE_TYPES[file_type], headers={"Content-Disposition": disposition}
    )


def _csv(header: Sequence[str], rows: Rows) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_guarded, header))
    writer.writerows(map(_guarded, row) for row in rows)
    # Without the mark, Excel reads it in the machine's own code page.
    return text.getvalue().encode("utf-8-sig")


def _guarded(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_GUARDED) else value


def _xlsx(header: Sequence[str], rows: Rows) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})

        def new_sheet() -> Worksheet:
            sheet = workbook.add_worksheet()
            sheet.freeze_panes(1, 0)
            sheet.set_row(0, None, bold)
            _write_row(sheet, 0, header)
            return sheet

        sheet, line = new_sheet(), 0
        for row in rows:
            line += 1
            if line == SHEET_ROWS:
                sheet, line = new_sheet(), 1
            _write_row(sheet, line, row)
    return content.getvalue()


def _write_row(sheet: Worksheet, line: int, row: Iterable[object]) -> None:
    for column, value in enumerate(row):
        if isinstance(value, int | float) and math.isfinite(value):
            sheet.write(line, column, value)
        elif value is None:
            continue
        elif (text := str(value)).startswith("<r>"):
            # Whole, XlsxWriter would take this for its own markup and not escape it.
            sheet.write_rich_string(line, column, "<", "r", text[2:])
        else:
            sheet.write_string(line, column, text)
