"""Which column is which: as people are shown it, and as a fleet remembers it."""

from typing import Any

from inspections.models.imports import Upload, UploadState
from inspections.reading import Options
from inspections.reading.headings import Role
from inspections.reading.layout import Layout, find_layout
from inspections.reading.options import COLUMN_OPTIONS
from inspections.reading.problems import SHEET_STRIDE, folded

UPLOADS_RECALLED = 50
ROWS_SHOWN = 5
CHARACTERS_SHOWN = 100
VALUES_SHOWN = 12


def layout_of(upload: Upload, data: bytes) -> Layout:
    """At first, `upload.options` gain what was chosen for the fleet's last file like this one."""
    layout = find_layout(data, Options(**upload.options))
    if upload.report or not upload.fleet:
        return layout
    # An import that was undone may well have been read wrongly.
    done = upload.fleet.uploads.filter(state=UploadState.DONE)
    rows = [list(map(folded, row.cells)) for row in layout.table.head]
    for options, report in done.values_list("options", "report")[:UPLOADS_RECALLED]:
        if (recalled := _recalled(options, report, rows, layout)) is not None:
            if not recalled.keys() - upload.options.keys():
                break
            upload.options = recalled | upload.options
            upload.report = {"remembered": True}
            return find_layout(data, Options(**upload.options))
    return layout


def described(layout: Layout) -> dict[str, Any]:
    columns, width = layout.columns, len(layout.columns.labels)
    values: list[str] = []
    if Role.RESULT in columns:
        values = list(filter(None, layout.cells_below(columns.places[Role.RESULT][0]).values))
    return {
        "kind": columns.kind.value,
        "sheets": list(layout.sheets),
        "headings": list(columns.header.cells),
        "labels": columns.labels,
        "columns": {
            COLUMN_OPTIONS[role]: [columns.labels[place] for place in places]
            for role, places in columns.places.items()
            if role in COLUMN_OPTIONS
        },
        "sample": [
            [row.line % SHEET_STRIDE, *(row.cell(at)[:CHARACTERS_SHOWN] for at in range(width))]
            for row in layout.sample[:ROWS_SHOWN]
        ],
        "result_values": [] if values[VALUES_SHOWN:] else sorted(values),
    }


def _recalled(
    options: dict[str, Any], report: dict[str, Any], rows: list[list[str]], layout: Layout
) -> dict[str, Any] | None:
    """The choices that carry over, if this file has the very same headings."""
    headings = list(map(folded, report["headings"]))
    by_number = any(label.startswith("#") for label in report["labels"])
    alike = headings in rows if by_number else sorted(headings) in map(sorted, rows)
    same_sheets = bool(layout.sheets) and report["sheets"] == list(layout.sheets)
    if not (alike or (same_sheets and "sheet" in options)):
        return None
    # Skipping is chosen afresh each time, and a new sheet may be the very one that is wanted.
    dropped = {"skip_bad_rows"} if same_sheets else {"skip_bad_rows", "sheet"}
    return {name: value for name, value in options.items() if name not in dropped}
