"""Past months from a file: upload, preview, then take all or nothing."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from fleet import access
from fleet.errors import ConflictError
from fleet.forms.base import posted
from fleet.models import Fleet, Role
from fleet.months import Month
from fleet.wording import months
from inspections.imports import tallies
from inspections.imports.forms import UploadForm
from inspections.reading import MAX_BYTES, DateOrderNeeded, FileError, TallyRow, read_tallies

PROBLEMS_SHOWN = 200


def upload(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = access.get_fleet(access.person(request), pk, Role.MANAGER)
    confirming = "previewed" in request.POST
    form = UploadForm(None if confirming else posted(request), request.FILES or None)
    context: dict[str, Any] = {"fleet": fleet, "form": form}
    try:
        if confirming:
            return _commit(request, fleet)
        if form.is_valid():
            return _preview(request, fleet, form)
    except FileError as error:
        form.asks_date_order |= isinstance(error, DateOrderNeeded)
        context["problems"] = error.problems[:PROBLEMS_SHOWN]
        context["more_problems"] = len(error.problems[PROBLEMS_SHOWN:])
    return render(request, "inspections/upload.html", context)


def _preview(request: HttpRequest, fleet: Fleet, form: UploadForm) -> HttpResponse:
    file, date_order = form.cleaned_data["file"], form.cleaned_data["date_order"] or None
    log = read_tallies(file.read(MAX_BYTES + 1), date_order=date_order)
    found = tallies.preview(fleet, log.rows)
    context = {
        "fleet": fleet,
        "file_name": file.name,
        "notes": log.notes,
        "months": found,
        "new_months": sum(bool(month.new_rows) for month in found),
        "changes_anything": any(month.changes_anything for month in found),
        "empty_months": found[-1].month - found[0].month + 1 - len(found),
        "gap_before": found[0].month > fleet.start_month and not fleet.entries.exists(),
        "previewed": _pack(fleet, file.name, log.rows),
    }
    return render(request, "inspections/preview.html", context)


def _commit(request: HttpRequest, fleet: Fleet) -> HttpResponse:
    file_name, rows = _unpack(fleet, request.POST["previewed"])
    found = tallies.commit(fleet, access.person(request), file_name, rows)
    if any(month.changes_anything for month in found):
        added = sum(bool(month.new_rows) for month in found)
        messages.success(request, f"Imported {months(added)} from {file_name}.")
    else:
        messages.info(request, f"All of {file_name} is already in the records.")
    return redirect(fleet)


# The rows travel in the form, so what is imported is just what was shown, and nothing is left over.
def _pack(fleet: Fleet, file_name: str, rows: Sequence[TallyRow]) -> str:
    plain = [
        [row.line, str(row.month), row.inspected, row.failed, row.interval_months, row.units]
        for row in rows
    ]
    return signing.dumps([file_name, plain], salt=f"import {fleet.pk}", compress=True)


def _unpack(fleet: Fleet, packed: str) -> tuple[str, list[TallyRow]]:
    try:
        file_name, plain = signing.loads(packed, salt=f"import {fleet.pk}")
    except signing.BadSignature:
        raise ConflictError("That preview is no longer valid. Upload the file again.") from None
    return file_name, [TallyRow(line, Month.parse(month), *rest) for line, month, *rest in plain]
