"""Imports made by release 0.1.0, which kept no note of the rows that a file passed over.

The file is gone, but its report usually settles what it held.
"""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from fleet import selectors
from fleet.models.units import PARTICULARS
from fleet.months import Month, in_force
from inspections import holdings
from inspections.imports import wording
from inspections.imports.snapshots import Claims
from inspections.models.imports import Import, Upload
from inspections.reading.problems import quoted
from inspections.rosters.drafts import NewUnit


def complete(source: Import) -> list[str]:
    """Note what the later imports hold. It returns a warning for each where that is unknown."""
    warnings, by_unit = [], source.units.exists() or source.results.exists()
    for upload in Upload.objects.filter(source__in=source.later()).select_related("source"):
        later, report = upload.source, upload.report
        if later and "claims" not in later.history:
            with transaction.atomic():
                known = _NOTE_HELD[report["summary"]["kind"]](later, report)
                later.history |= {"claims": _claims(later, report).as_json(), "unknown": not known}
                later.save(update_fields=["history"])
        if later and by_unit and later.history.get("unknown"):
            warnings.append(
                f"{quoted(later.file_name)} passed over rows that the fleet already had, and was "
                "imported before the site noted which. Import it again to bring back any that "
                "this undo took out."
            )
    return warnings


def _claims(later: Import, report: dict[str, Any]) -> Claims:
    summary, fleet = report["summary"], later.fleet
    if summary["first_month"] is None:
        return Claims(by_unit=True)
    first, last = Month.parse(summary["first_month"]), Month.parse(summary["last_month"])

    def stated(column: str, values: Mapping[Month, int]) -> dict[Month, int]:
        """A file that has the column agreed with the fleet's history, or made it."""
        if column not in report["columns"]:
            return {}
        months = {first, *(month for month in values if first < month <= last)}
        return {month: in_force(values, max(month, min(values))) for month in months}

    return Claims(
        first,
        summary["kind"] != "tallies",
        stated("interval_column", selectors.intervals(fleet)),
        stated("size_column", selectors.sizes(fleet)),
    )


def _note_entries(later: Import, report: dict[str, Any]) -> bool:
    """A month was taken only if the file had all that the fleet had for it."""
    months = [Month.parse(each["month"]) for each in report["months"] if each["inspected"]]
    earlier = later.fleet.entries.filter(source__live=True, created_at__lt=later.created_at)
    holdings.keep_rows(later, holdings.ENTRIES, _ids(earlier.filter(month__in=months, extra=False)))
    return True


def _note_results(later: Import, report: dict[str, Any]) -> bool:
    """It had all of the earlier results in its months, if it passed over as many as there are."""
    passed_over = wording.number_before(wording.RESULTS_KNOWN, report["notes"])
    if not passed_over:
        return True
    first, last = (Month.parse(report["summary"][end]) for end in ("first_month", "last_month"))
    results = later.fleet.results.live().filter(created_at__lt=later.created_at)
    ids = _ids(results.filter(date__gte=first.first_day, date__lt=(last + 1).first_day))
    if len(ids) == passed_over:
        holdings.keep_rows(later, holdings.RESULTS, ids)
    return len(ids) == passed_over


def _note_units(later: Import, report: dict[str, Any]) -> bool:
    """Likewise for a list. Its names and locations are lost, so the units stay as they are."""
    passed_over = wording.number_before(wording.UNITS_KNOWN, report["warnings"])
    earlier = (
        later.fleet.roster.live().filter(created_at__lt=later.created_at).exclude(source=later)
    )
    if passed_over and earlier.count() != passed_over:
        return False
    if passed_over:
        found = [*earlier.values_list("pk", "source", *PARTICULARS)]
        found += later.units.values_list("pk", "source", *PARTICULARS)
        holdings.keep_listings(
            later,
            (
                holdings.Listing(pk, owner, NewUnit(*unit), NewUnit(*unit))
                for pk, owner, *unit in found
            ),
        )
    return True


_NOTE_HELD = {"tallies": _note_entries, "results": _note_results, "units": _note_units}


def _ids(rows: QuerySet[Any]) -> list[int]:
    return list(rows.order_by().values_list("pk", flat=True))
