"""Any table as a CSV or xlsx download, in which people's text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence

import xlsxwriter
from django.http import HttpResponse
from django.utils.http import content_disposition_header

FILE_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# A spreadsheet runs a CSV cell that starts with one of these. The apostrophe is doubled too, so
# that taking one off always gives the text back.
_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")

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
    writer.writerow(header)
    writer.writerows(map(_guarded, row) for row in rows)
    # Without the mark, Excel reads it in the machine's own code page.
    return text.getvalue().encode("utf-8-sig")


def _guarded(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_GUARDED) else value


def _xlsx(header: Sequence[str], rows: Rows) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, header, workbook.add_format({"bold": True}))
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                if isinstance(value, int | float):
                    sheet.write(line, column, value)
                elif value is not None:
                    sheet.write_string(line, column, str(value))
    return content.getvalue()
