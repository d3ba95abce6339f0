"""`analyze`: replay a monthly log as it happened."""

from argparse import Namespace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fleet import limits
from fleet.months import Month
from fleet.wording import months, percent
from fleetcadence.cli import arguments
from fleetcadence.cli.arguments import Answer, Commands, RefusedError
from inspections.reading import MAX_BYTES, DateOrderNeeded, FileError, TallyFile, read_tallies
from inspections.reading.fit import problems_for_fleet

if TYPE_CHECKING:
    from analytics.procedure import Replay, Review


def register(commands: Commands) -> None:
    summary = "Replay a monthly log (month,inspected,failed[,interval][,units]) as it happened."
    parser = arguments.add_command(commands, "analyze", run, summary)
    parser.add_argument("file", type=Path, metavar="FILE")
    arguments.add_units(parser, required=False)
    parser.add_argument(
        "--interval", type=arguments.count, help="months between inspections at the start"
    )
    parser.add_argument(
        "--established", action="store_true", help="the fleet was already on that interval"
    )
    parser.add_argument(
        "--single-visit", action="store_true", help="each month's group is done on one day"
    )
    parser.add_argument(
        "--ceiling",
        type=arguments.count,
        default=limits.DEFAULT_CEILING_MONTHS,
        help="the longest interval to recommend (default 60)",
    )
    arguments.add_goal(parser)
    parser.add_argument("--trigger", choices=["calibrated", "published"], default="calibrated")
    parser.add_argument(
        "--date-order", choices=["dmy", "mdy"], help="for dates that could be read either way"
    )


def run(options: Namespace) -> Answer:
    from analytics.procedure import History, Settings, Tally, replay

    settings = Settings(
        target=options.target,
        confidence=options.confidence,
        method=options.method,
        trigger=options.trigger,
        ceiling_months=options.ceiling,
        single_visit=options.single_visit,
    )
    log = _read(options.file, options.date_order)
    start = log.rows[0].month
    sizes = {row.month: row.units for row in log.rows if row.units}
    intervals = {row.month: row.interval_months for row in log.rows if row.interval_months}
    units = _starting("units", options.units, sizes.get(start), limits.UNITS)
    interval = _starting("interval", options.interval, intervals.get(start), limits.INTERVAL_MONTHS)
    if problems := problems_for_fleet(log.rows, {start: units} | sizes, _latest_month()):
        raise RefusedError(f"{options.file}: {FileError(problems)}")

    history = History(
        units=units,
        interval_months=interval,
        start_month=start,
        established=options.established,
        settings=settings,
        tallies=[Tally(row.month, row.inspected, row.failed) for row in log.rows],
        interval_changes=intervals,
        size_changes=sizes,
    )
    notes = log.notes + tuple(
        f"The log's first month gives {column[start]:,}, which replaces --{flag} {value}."
        for flag, value, column in (
            ("units", options.units, sizes),
            ("interval", options.interval, intervals),
        )
        if value is not None and column.get(start, value) != value
    )
    return _answer(replay(history), notes)


def _latest_month() -> Month:
    """A log names no time zone, so a month is in the future only until it begins somewhere."""
    return Month.containing(datetime.now(UTC) + timedelta(hours=14))


def _read(path: Path, date_order: str | None) -> TallyFile:
    try:
        with path.open("rb") as file:
            return read_tallies(file.read(MAX_BYTES + 1), date_order=date_order)
    except OSError as error:
        raise RefusedError(f"{path}: {error.strerror}.") from None
    except DateOrderNeeded as error:
        raise RefusedError(f"{path}: {error} Add --date-order dmy or --date-order mdy.") from None
    except FileError as error:
        raise RefusedError(f"{path}: {error}") from None


def _starting(field: str, flag: int | None, column: int | None, allowed: limits.Range) -> int:
    value = column if flag is None else flag
    if value is None:
        raise limits.InputError(field, "Needed, since the log's first month does not give it.")
    allowed.check(field, value)
    return value


def _answer(result: "Replay", notes: tuple[str, ...]) -> Answer:
    current, in_service = result.requested_review(), result.failed_in_service()
    now = result.now
    lines = [f"Note: {note}" for note in notes]
    for review in result.reviews:
        lines += _review_lines(f"{review.month} {review.kind}", review)
    if not result.reviews:
        lines.append(
            f"No review yet: the first needs {now.units:,} usable inspections, "
            f"and there are {result.updates.usable_inspections:,}."
        )
    if result.closes[-1].failures_up:
        lines.append("Failures are up, but the latest months still support the interval.")
    if current:
        lines += _review_lines("A review now", current)
    stage = "a steady state" if now.stage == "steady" else f"stage {now.stage}"
    lines.append(f"{now.month} opens in {stage}, at {months(now.interval_months)}.")
    if in_service:
        lines.append(
            f"Failed in service: about {percent(in_service.expected)}, "
            f"and up to {percent(in_service.upper_limit)}."
        )
    data = {
        "stage": now.stage,
        "interval_months": now.interval_months,
        "reviews": [
            {"month": str(review.month), "kind": review.kind} | _figures(review)
            for review in result.reviews
        ],
        "current": current and _figures(current),
        "failed_in_service": in_service
        and {"expected": in_service.expected, "upper_limit": in_service.upper_limit},
        "notes": notes,
    }
    return Answer("\n".join(lines), data)


def _review_lines(title: str, review: "Review") -> list[str]:
    return [
        f"{title}: {review.evidence.failed:,} of {review.evidence.inspected:,} failed; "
        f"{months(review.indicated_months)} indicated, {review.recommended_months} recommended.",
        *(f"  Warning: {warning.message}" for warning in review.warnings),
    ]


def _figures(review: "Review") -> dict[str, Any]:
    return {
        "inspected": review.evidence.inspected,
        "failed": review.evidence.failed,
        "indicated_months": review.indicated_months,
        "recommended_months": review.recommended_months,
        "bound_by": review.bound_by,
        "provisional": review.provisional,
        "warnings": [warning.message for warning in review.warnings],
    }
