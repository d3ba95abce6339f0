"""A program that prints a workbook's cells as lines of JSON. `workbooks` runs it.

The parser is native code that takes memory as the file tells it to, and ends the whole process
if there is too little. So it gets a process of its own, which imports nothing else of ours.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from datetime import date
from itertools import islice

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

THREE_DECIMALS = re.compile(r"\d{1,3}\.\d{3}")
SHEET_PART = re.compile(r"(.*worksheets/[^/]+|content)\.xml")
# How xlsx and ods mark a formula that failed, and the same cell as the text that it shows.
ERRORS = {
    b' t="e"': b' t="str"',
    b' office:string-value="" calcext:value-type="error"': b"",
}
BLOCK = 1 << 20


def with_errors_as_text(data: bytes) -> bytes:
    """The parser gives a cell such as #REF! as a blank, and a blank has a meaning."""
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        sheets = set(filter(SHEET_PART.fullmatch, book.namelist()))
        if not any(has_errors(book, name) for name in sheets):
            return data
        changed = io.BytesIO()
        with zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name in book.namelist():
                part = book.read(name)
                for error, text in ERRORS.items() if name in sheets else ():
                    part = part.replace(error, text)
                copy.writestr(name, part)
    return changed.getvalue()


def has_errors(book: zipfile.ZipFile, name: str) -> bool:
    with book.open(name) as sheet:
        block = b""
        while more := sheet.read(BLOCK):
            block = block[-max(map(len, ERRORS)) :] + more
            if any(error in block for error in ERRORS):
                return True
    return False


def as_text(value: object) -> str:
    if isinstance(value, str):
        return value.replace("\0", "")
    if isinstance(value, float):
        text = f"{value:.15g}"
        # A true number must not be mistaken for a thousand written with a point.
        return f"{text}0" if THREE_DECIMALS.fullmatch(text) else text
    if isinstance(value, date):
        return value.isoformat()[:10]
    return str(value)


def say(*message: object) -> None:
    sys.stdout.write(json.dumps(message) + "\n")


def unpack(data: bytes, wanted: list[str], batch_rows: int, most_cells: int) -> None:
    book = CalamineWorkbook.from_filelike(io.BytesIO(with_errors_as_text(data)))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    say("names", [each.name for each in sheets])
    for each in sheets:
        shown = each.visible == SheetVisibleEnum.Visible
        if not (each.name.strip().casefold() in wanted if wanted else shown):
            continue
        sheet = book.get_sheet_by_name(each.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        say("sheet", each.name, height, width)
        most_cells -= height * width
        if most_cells < 0:
            return
        # Rows are given from the sheet's top, but from the first column that has a value.
        _, margin = sheet.start or (0, 0)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            if bottom > top:
                say("merged", left - margin, top + 1, bottom + 1)
        rows = sheet.iter_rows() if height else iter(())
        while batch := [list(map(as_text, row)) for row in islice(rows, batch_rows)]:
            say("rows", batch)


def main() -> None:
    wanted, batch_rows, most_cells, most_memory = json.loads(sys.argv[1])
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    try:
        unpack(sys.stdin.buffer.read(), wanted, batch_rows, most_cells)
    except PasswordError:
        say("locked")


if __name__ == "__main__":
    main()
