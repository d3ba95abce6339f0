"""Read an upload, and report what it holds and what importing it would change."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.utils import timezone

from fleet import clock, limits
from fleet.limits import InputError
from fleet.models import Fleet
from fleet.months import Month
from fleet.wording import months
from inspections.imports import clashes, mapping, proposal, rostered, storage, tallies, wording
from inspections.models.imports import Upload
from inspections.reading import FileError, Problem, Records, Span, TallyFile, TallyRow
from inspections.reading.fleet_match import problems_for_fleet
from inspections.reading.headings import Kind
from inspections.reading.layout import Layout
from inspections.reading.problems import Findings, in_order, quoted
from inspections.reading.reader import records_in
from inspections.rosters.drafts import MOST_UNITS

PROBLEMS_SHOWN = 200


@dataclass
class Check:
    """`report` is kept as JSON, and `problems` packed. `content` is None if it was refused."""

    report: dict[str, Any] = field(default_factory=dict)
    problems: bytes = b""
    content: Sequence[TallyRow] | rostered.Load | None = None
    digest: str = ""


def check(upload: Upload) -> Check:
    found, layout = Check(), None
    try:
        layout, found.digest = _opened(upload)
        found.report = mapping.described(layout) | {
            "remembered": upload.report.get("remembered", False)
        }
        problems = _fit(upload, _records(upload, layout), found)
    except FileError as error:
        problems, found.report["skippable"] = error.problems, error.skippable
    except InputError as error:
        problems = [Problem(None, None, error.problem, error.field)]
    return with_problems(found, problems, layout)


def _opened(upload: Upload) -> tuple[Layout, str]:
    data = storage.file_of(upload)
    return mapping.layout_of(upload, data), hashlib.sha256(data).hexdigest()


def with_problems(found: Check, problems: Sequence[Problem], layout: Layout | None = None) -> Check:
    header = layout.columns.header.line if layout else 0
    lines = {
        each.line for each in problems if each.line and each.line != header and not each.option
    }
    found.problems = storage.packed(problems, layout.rows_on(list(lines)) if layout else [])
    found.report |= {
        "problems": [str(problem) for problem in problems[:PROBLEMS_SHOWN]],
        "more_problems": len(problems[PROBLEMS_SHOWN:]),
        "bad_rows": len(lines) if layout else 0,
        "asks": sorted({problem.option for problem in problems if problem.option}),
    }
    return found


def _span(upload: Upload, layout: Layout) -> Span:
    fleet = upload.fleet
    if fleet is None:
        return Span(last_day=clock.latest_day(timezone.now()))
    if upload.move_start and not tallies.has_records(fleet):
        return Span(last_day=fleet.today)
    if layout.is_by_unit and (first := rostered.earliest_month(fleet)) > fleet.start_month:
        return Span(first, fleet.today, "the roster can begin")
    return Span(fleet.start_month, fleet.today)


def _fit(upload: Upload, records: Records, found: Check) -> Sequence[Problem]:
    """Fill in the report and the content, and return why any rows were skipped."""
    fleet, report = upload.fleet, found.report
    report["summary"] = records.summary.as_json()
    report["notes"] = list(records.notes)
    this_month = fleet.current_month if fleet else Month.containing(timezone.now())
    report["warnings"] = _warnings(fleet, records, this_month)
    if fleet is None:
        report["proposal"] = asdict(proposal.propose(records, this_month))

    if isinstance(records, TallyFile):
        planned = tallies.preview(fleet, records.rows) if fleet else _alone(records.rows)
        report["months"] = [_month(month) for month in planned]
        report["new"] = {"months": sum(bool(month.new_rows) for month in planned)}
        report["changes_anything"] = any(month.changes_anything for month in planned)
        found.content = records.rows
    else:
        maker = _maker(upload)
        load = rostered.load_of(
            records, whole_past=bool(maker), retire_unseen=bool(maker and maker.retire_unseen)
        )
        _fit_roster(upload, records.kind, load, report)
        found.content = load
    return records.skipped


def _maker(upload: Upload) -> Upload | None:
    """The file of results that made the fleet. One that takes its place is read as it was."""
    if upload.made_fleet or upload.fleet is None:
        return upload if upload.made_fleet else None
    return upload.fleet.uploads.filter(made_fleet=True, report__summary__kind="results").first()


def _records(upload: Upload, layout: Layout) -> Records:
    """Rows that do not fit the fleet are listed along with those that cannot be read."""
    fleet, span = upload.fleet, _span(upload, layout)
    if fleet is None or layout.is_by_unit:
        return records_in(layout, span)
    skipping = layout.options.skip_bad_rows
    try:
        log = records_in(layout, span)
    except FileError as error:
        if not error.skippable:
            raise
        try:
            options = replace(layout.options, skip_bad_rows=True)
            log = records_in(replace(layout, options=options, findings=Findings()), span)
        except FileError:
            raise error from None
    return _agreeing(fleet, log, skipping) if isinstance(log, TallyFile) else log


def _agreeing(fleet: Fleet, log: TallyFile, skipping: bool) -> TallyFile:
    disagreements = tallies.disagreements(fleet, log.rows)
    lines = {problem.line for problem in disagreements}
    rest = tuple(row for row in log.rows if row.line not in lines)
    bad_rows = in_order([*log.skipped, *disagreements])
    try:
        tallies.preview(fleet, rest)
    except FileError as error:
        raise FileError(in_order([*bad_rows, *error.problems])) from None
    if bad_rows and not (skipping and rest):
        raise FileError(bad_rows, skippable=bool(rest))
    return replace(log, rows=rest, skipped=tuple(bad_rows))


def _alone(rows: Sequence[TallyRow]) -> list[tallies.ImportedMonth]:
    start = rows[0].month
    sizes = {start: int(limits.UNITS.high)} | {row.month: row.units for row in rows if row.units}
    intervals = {start: int(limits.INTERVAL_MONTHS.high)}
    intervals |= {row.month: row.interval_months for row in rows if row.interval_months}
    if problems := problems_for_fleet(rows, sizes, intervals):
        raise FileError(problems)
    return tallies.on_their_own(rows)


def _month(month: tallies.ImportedMonth) -> dict[str, Any]:
    names = ("inspected", "failed", "interval_months", "units", "already_logged")
    return {"month": str(month.month)} | {name: getattr(month, name) for name in names}


def _fit_roster(upload: Upload, kind: Kind, load: rostered.Load, report: dict[str, Any]) -> None:
    fleet, report["changes_anything"] = upload.fleet, True
    report["warnings"] += clashes.warnings(fleet, load.results)
    if fleet is None:
        if len(load.units) > MOST_UNITS:
            raise InputError("unit_column", f"A roster holds at most {MOST_UNITS:,} units.")
        report["new"] = {"units": len(load.units), "results": len(load.results)}
        return
    written, warnings = rostered.preview(fleet, load), report["warnings"]
    changes = [month for month in tallies.preview(fleet, load.intervals) if month.changes_anything]
    report["new"] = {"units": written.units, "results": written.results}
    report["changes_anything"] = bool(written.units or written.results or changes)
    if fleet.roster_from is None and not upload.made_fleet:
        warnings.append(
            f"From {rostered.roster_month(fleet, load).name} the fleet keeps a result for each "
            "unit, in place of monthly counts. Its size is the number of units on its roster."
        )
    warnings += [
        f"The interval becomes {months(m.interval_months or 0)} in {m.month.name}." for m in changes
    ]
    if written.skipped:
        report["notes"].append(f"{written.skipped:,}{wording.RESULTS_KNOWN}")
    if kind is Kind.UNITS and (known := len(load.units) - written.units):
        warnings.append(f"{known:,}{wording.UNITS_KNOWN}")
    if written.units and (twins := rostered.lookalike(fleet, load)):
        warnings.append(
            f"{quoted(twins[0])} is taken as a new unit, though the roster has {quoted(twins[1])}. "
            "If they are one unit, mend the file’s ids: a spreadsheet drops leading zeros."
        )
    if written.retired and load.past_from and not upload.made_fleet:
        warnings.append(
            f"{written.retired:,} of the units have had no result for a long time, and are taken "
            "as having left service, as in the file that made this fleet."
        )
    if written.after_retirement:
        warnings.append(
            f"{written.after_retirement:,} of the results are for units that had left service."
        )


def _warnings(fleet: Fleet | None, records: Records, this_month: Month) -> list[str]:
    first, last, warnings = records.summary.first_month, records.summary.last_month, []
    if first is None or last is None:
        return []
    if isinstance(records, TallyFile) and (
        empty := last - first + 1 - len({row.month for row in records.rows})
    ):
        warnings.append(
            f"The file has no row for {months(empty)} within its span. Unless logged already, a "
            "month with no row had no inspections."
        )
    if fleet and tallies.has_records(fleet):
        return warnings
    if fleet and first < fleet.start_month:
        warnings.append(f"The fleet will begin in {first.name}, not {fleet.start_month.name}.")
    if fleet and first > fleet.start_month:
        warnings.append(
            f"The fleet begins in {fleet.start_month.name}, but the file begins in {first.name}. "
            "The months between will count as missed. If they were not, first change the fleet’s "
            "first month in its settings."
        )
    if this_month - last > 2:
        warnings.append(
            f"The file ends in {last.name}. The months since count as missed until you add them."
        )
    return warnings
