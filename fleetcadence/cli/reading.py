"""`read`: say what a file holds. Its flags serve every command that takes a log."""

from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from fleetcadence.cli import arguments
from fleetcadence.cli.arguments import Answer, Commands, Parser, RefusedError, flag_for

if TYPE_CHECKING:
    from inspections.reading import FileError, Records, Span
    from inspections.reading.records import Summary

COLUMNS = {
    "date": "the date or month",
    "result": "pass or fail, or a score",
    "inspected": "the number inspected",
    "failed": "the number failed",
    "passed": "the number passed",
    "interval": "the months between inspections",
    "size": "the size of the fleet",
    "name": "a unit's name",
    "location": "a unit's location",
    "in-service": "the day a unit entered service",
    "out-of-service": "the day a unit left service",
    "note": "notes",
}
ADVICE = {
    "date_order": "--date-order dmy or --date-order mdy",
    "failed_when": "--failed-when VALUE, or a comparison such as --failed-when '<=85'",
    "sheet": "--sheet NAME",
}


def register(commands: Commands) -> None:
    summary = "Say what a spreadsheet holds: tallies, results for each unit, or a list of units."
    add_file(arguments.add_command(commands, "read", run, summary))


def add_file(parser: Parser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, xlsx, xls or ods")
    add = parser.add_argument_group(
        "reading the file",
        "Needed only where the file does not speak for itself. A column is named by its heading, "
        "or by its number as '#3'; '' says that there is none.",
    ).add_argument

    def add_repeatable(flag: str, metavar: str, meaning: str) -> None:
        add(flag, action="append", default=[], metavar=metavar, help=meaning)

    add_repeatable("--sheet", "NAME", "the sheet; repeat it to read several together")
    add_repeatable("--unit-column", "COLUMN", "the unit's id; repeat it if several form one id")
    for name, holds in COLUMNS.items():
        add(f"--{name}-column", metavar="COLUMN", help=holds)
    add_repeatable("--failed-when", "VALUE", "a failing value, or a comparison such as '<=85'")
    add_repeatable("--where", "COLUMN=VALUE", "keep only such rows; != leaves them out")
    add("--date-order", choices=["dmy", "mdy"], help="for dates that could be read either way")
    add("--date-system", type=int, choices=[1900, 1904], help="what serial dates count from")
    add("--encoding", help="the code page of a file that is not Unicode, such as cp1250")
    add("--kind", choices=["tallies", "results", "units"], help="what the rows are")
    add("--skip-bad-rows", action="store_true", help="leave out the rows that cannot be read")


def read_file(options: Namespace, span: "Span | None" = None) -> "Records":
    from inspections.reading import MAX_BYTES, FileError, Options, read_records
    from inspections.reading.limits import check_bytes

    chosen = Options(**{field.name: getattr(options, field.name) for field in fields(Options)})
    try:
        with options.file.open("rb") as file:
            check_bytes(options.file.stat().st_size)
            return read_records(file.read(MAX_BYTES + 1), chosen, span)
    except OSError as error:
        raise RefusedError(f"{options.file}: {error.strerror}.") from None
    except FileError as error:
        raise refused(options.file, error) from None


def refused(path: Path, error: "FileError") -> RefusedError:
    """With every problem, and the flags that would settle them."""
    wanted = dict.fromkeys(problem.option for problem in error.problems if problem.option)
    advice = "".join(f" Use {ADVICE.get(option, flag_for(option))}." for option in wanted)
    if error.skippable:
        advice += " Mend the file, or add --skip-bad-rows to leave out the bad rows."
    return RefusedError(f"{path}: " + "\n".join(map(str, error.problems)) + advice)


def run(options: Namespace) -> Answer:
    records = read_file(options)
    summary = records.summary
    data = summary.as_json() | {
        "notes": records.notes,
        "problems": [str(problem) for problem in records.skipped],
    }
    lines = [f"Note: {note}" for note in records.notes]
    lines += [f"Skipped: {problem}" for problem in records.skipped]
    return Answer("\n".join([*lines, _sentence(summary)]), data)


def _sentence(summary: "Summary") -> str:
    units = "1 unit" if summary.units == 1 else f"{summary.units or 0:,} units"
    if summary.kind == "units":
        return f"A list of {units}."
    what = f"Results for {units}" if summary.kind == "results" else "Monthly tallies"
    return (
        f"{what}, {summary.first_month} to {summary.last_month}: "
        f"{summary.inspected:,} inspected, {summary.failed:,} failed."
    )
