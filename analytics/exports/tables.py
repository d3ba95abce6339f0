"""Each table that can be downloaded. Those that import again have headings the reader knows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Generic, TypeVar

from django.http import HttpResponse
from django.utils.text import slugify

from analytics.dashboard.selectors import fleets_by_attention
from analytics.models import FleetStatus
from analytics.recommendations import selectors
from analytics.toolbox_pages.spot_checks.selectors import Reading, spot_checks
from fleet import selectors as fleet_selectors
from fleet import spreadsheets
from fleet.limits import InputError
from fleet.models import Fleet, User
from fleet.months import Month, in_force
from fleet.spreadsheets import Rows
from inspections import selectors as inspection_selectors
from inspections.models import Outcome

Owner = TypeVar("Owner", Fleet, User)


@dataclass(frozen=True)
class Table(Generic[Owner]):
    title: str
    about: str
    header: Sequence[str]
    rows: Callable[[Owner], Rows]
    imports_again: bool = False


def _entries(fleet: Fleet) -> Rows:
    intervals, sizes = fleet_selectors.intervals(fleet), fleet_selectors.sizes(fleet)
    entries = inspection_selectors.live_entries(fleet).order_by("month", "id")
    for month, inspected, failed, *rest in entries.values_list(
        *("month", "inspected", "failed", "extra", "group", "note", "voided"),
        *("created_by__username", "created_at"),
    ).iterator():
        yield month, inspected, failed, in_force(intervals, month), in_force(sizes, month), *rest


def _months(fleet: Fleet) -> Rows:
    rounds = fleet.rounds.filter(month__lte=fleet.current_month).order_by("month")
    return rounds.values_list(
        *("month", "inspected", "failed", "interval_months", "units"),
        *("stage", "group_number", "due", "late", "usable", "closed"),
    )


def _results(fleet: Fleet) -> Rows:
    words = {outcome: str(label).lower() for outcome, label in Outcome.choices}
    intervals = fleet_selectors.intervals(fleet)
    interval_on = cache(lambda day: in_force(intervals, Month.containing(day)))
    results = fleet.results.live().order_by("date", "id")
    for unit, day, outcome, *rest in results.values_list(
        *("unit__code", "date", "outcome", "note", "voided", "created_by__username", "created_at")
    ).iterator():
        yield unit, day, words[outcome], interval_on(day), *rest


def _units(fleet: Fleet) -> Rows:
    return (
        fleet.roster.live()
        .values_list(
            *("code", "name", "location", "in_service", "out_of_service", "last_inspected")
        )
        .iterator()
    )


def _groups(fleet: Fleet) -> Rows:
    return fleet.groups.values_list(
        "cut_month", "number", "size", "first_position", "last_position"
    )


def _intervals(fleet: Fleet) -> Rows:
    return fleet.interval_changes.order_by("effective_month", "id").values_list(
        *("effective_month", "interval_months", "reason"),
        *("created_by__username", "created_at", "cancelled_at"),
    )


def _recommendations(fleet: Fleet) -> Rows:
    return (
        selectors.recommendations(fleet)
        .reverse()
        .values_list(
            *("month", "kind", "state", "inspected", "failed"),
            *("interval_months", "indicated_months", "recommended_months"),
            *("decision__interval_months", "decision__effective_month", "decision__reason"),
            *("decision__created_by__username", "decision__created_at"),
        )
    )


def _spot_checks(fleet: Fleet) -> Rows:
    for check in spot_checks(fleet).reverse():
        result, finding = check.result, Reading(check).finding
        yield (
            *(check.date, check.created_by.username, check.population, check.target),
            *(check.confidence, check.size, check.tolerated),
            *((result.inspected, result.failed) if result else (None, None)),
            *((finding.verdict.value, finding.most_failed) if finding else (None, None)),
        )


def _timeline(fleet: Fleet) -> Rows:
    columns = ("created_at", "created_by__username", "kind", "action", "summary", "reason")
    return fleet.timeline.order_by("id").values_list(*columns).iterator()


def _fleets(user: User) -> Rows:
    for archived in False, True:
        for fleet in fleets_by_attention(user, archived=archived):
            # Figures that are behind the records are left blank.
            status = FleetStatus() if fleet.is_stale else fleet.status
            pending = status.pending
            yield (
                *(fleet.pk, fleet.name, fleet.units, fleet.interval_months, fleet.start_month),
                *(fleet.target, fleet.confidence, fleet.method, status.stage),
                *(status.expected_failed, status.upper_limit, status.get_attention_display()),
                *(pending and pending.recommended_months, archived),
                *(fleet.goal, fleet.starting_rate, fleet.coverage, fleet.overhaul_months),
            )


_LOGGED = ("note", "voided", "logged by", "logged at")
FLEET_TABLES: dict[str, Table[Fleet]] = {
    "months": Table(
        "Months",
        "Each month’s totals, with what was due and the interval and size in force.",
        (
            *("month", "inspected", "failed", "interval", "units"),
            *("stage", "group", "due", "late", "usable", "closed"),
        ),
        _months,
        imports_again=True,
    ),
    "entries": Table(
        "Entries",
        "Every count that was logged, with its note.",
        (
            "month",
            "inspected",
            "failed",
            "interval",
            "units",
            "extra",
            "group out of turn",
            *_LOGGED,
        ),
        _entries,
        imports_again=True,
    ),
    "units": Table(
        "Units",
        "The roster, in the order of the round.",
        ("unit", "name", "location", "in service", "out of service", "last seen"),
        _units,
        imports_again=True,
    ),
    "results": Table(
        "Results",
        "What was found on each unit.",
        ("unit", "date", "result", "interval", *_LOGGED),
        _results,
        imports_again=True,
    ),
    "groups": Table(
        "Groups",
        "How the fleet is cut into monthly groups.",
        ("cut in", "group", "size", "first position", "last position"),
        _groups,
    ),
    "intervals": Table(
        "Interval history",
        "Each change of interval, with who made it and why.",
        ("from", "interval", "reason", "changed by", "changed at", "cancelled at"),
        _intervals,
    ),
    "recommendations": Table(
        "Recommendations",
        "Each review, its evidence, and what was decided.",
        (
            *("reviewed", "kind", "state", "inspections in evidence", "failures in evidence"),
            *("months in force", "indicated months", "recommended months"),
            *("decided months", "decided from", "reason", "decided by", "decided at"),
        ),
        _recommendations,
    ),
    "spot-checks": Table(
        "Spot checks",
        "Each random draw, what it found, and what that proves.",
        (
            *("drawn on", "drawn by", "population", "target", "confidence", "drawn", "tolerated"),
            *("inspections in sample", "failures in sample", "finding", "upper bound in units"),
        ),
        _spot_checks,
    ),
    "timeline": Table(
        "Timeline",
        "All that has happened to the fleet, with who, when and why.",
        ("when", "who", "kind", "action", "what", "reason or note"),
        _timeline,
    ),
}
PERSON_TABLES: dict[str, Table[User]] = {
    "fleets": Table(
        "Fleets",
        "All of your fleets, and how each stands.",
        (
            *("fleet id", "fleet", "units", "interval", "first month", "target", "confidence"),
            *("method", "stage", "failed in service", "upper limit", "attention"),
            *("recommended months", "archived"),
            *("goal", "starting rate a month", "coverage", "overhaul months"),
        ),
        _fleets,
    ),
}


def tables_of(fleet: Fleet) -> dict[str, Table[Fleet]]:
    """Those worth offering. The others can be had too, and are empty."""
    unused = set() if fleet.roster_from else {"units", "results"}
    if fleet.roster_from == fleet.start_month:
        unused.add("entries")
    if not fleet.spot_checks.exists():
        unused.add("spot-checks")
    return {name: table for name, table in FLEET_TABLES.items() if name not in unused}


def download(
    tables: dict[str, Table[Owner]], owner: Owner, name: str, file_type: str
) -> HttpResponse:
    for field, value, known in (
        ("table", name, tables),
        ("file_type", file_type, spreadsheets.FILE_TYPES),
    ):
        if value not in known:
            raise InputError(field, f"Must be {' or '.join(known)}.")
    whose = slugify(owner.name, allow_unicode=True) if isinstance(owner, Fleet) else ""
    file_name = "-".join(filter(None, [whose, name]))
    return spreadsheets.download(
        file_name, file_type, tables[name].header, tables[name].rows(owner)
    )
