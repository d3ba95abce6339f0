"""Life data from a file or from pasted text, through the project's one reader."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from analytics.toolbox.life.data import MAX_ROWS, LifeData, checked_row
from fleet.limits import InputError
from inspections.reading import CellError, Grid, Row, read_grid
from inspections.reading.problems import Findings, listed, quoted, refusal

MAX_BYTES = 5_000_000
_AGE = r"(time|age|bound|limit|hours?|days?|months?|years?|cycles?|miles?|km|h|t)"
_COUNTED = r"((number|count|no) of )?(units|items|parts|specimens)"
WORDINGS = {
    "lower": rf"({_AGE} )?(lower|low|left|start|from)( {_AGE})*",
    "upper": rf"({_AGE} )?(upper|high|right|end|to)( {_AGE})*",
    "count": rf"counts?|n|how many|{_COUNTED}( count)?|unit count|quantity|qty|freq(uency)?",
}
# Left unread, a column with one of these headings could change the fit.
MAY_COUNT = re.compile(r"\b(number|num|weights?|total|count|cases|fail\w*)\b|^no of|^w$")
MAY_MARK_SURVIVORS = re.compile(r"\b(status|state|events?|(cens|fail|surviv|suspen)\w*)\b")
IDENTIFIER = re.compile(r"\w+ (number|num)")
TIME_UNIT = re.compile(r"\b(h(?=\b|ours?\b|rs?\b)|d(?=\b|ays?\b)|week|month|y(?=\b|ears?\b|rs?\b))")
NO_END = re.compile(r"[-–—]*|\+?(inf|infinity|∞)|n/?a|#n/a|nan|null|none|\\n", re.IGNORECASE)
# Not “#3” or “#REF!”, which stand in rows of data.
REMARK = re.compile(r"(grand )?totals?:?|sum|# \D.*|```\w*", re.IGNORECASE)
NEEDS_HEADER = "Start with a row that names the columns: lower, upper, count."


@dataclass(frozen=True)
class LifeFile:
    """`notes` say what was assumed in reading it."""

    data: LifeData
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Matching(Collection[str]):
    """Headings known by a rule, as the reader asks only whether a cell is one of them."""

    rule: Callable[[str], object]

    def __contains__(self, cell: object) -> bool:
        return bool(self.rule(str(cell)))

    def __iter__(self) -> Iterator[str]:
        return iter(WORDINGS)

    def __len__(self) -> int:
        return len(WORDINGS)


def read_life_data(content: bytes, *, sheet: str | None = None) -> LifeFile:
    """Columns `lower`, `upper` and, if it is not always 1, `count`. Raises `FileError`."""
    if len(content) > MAX_BYTES:
        raise refusal(f"The file is larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    grid = read_grid(content, headings=_Matching(_role), sheet=sheet)
    if not any(map(_role, grid.header.cells)):
        grid = _without_header(content, sheet)
    if len(grid.rows) > MAX_ROWS:
        raise refusal(f"There are more than the limit of {MAX_ROWS:,} rows. Add up like rows.")
    findings = Findings(notes=list(grid.notes))
    columns = _columns(grid.header, findings)

    rows, used, passed_over, unseen = [], [], [], []
    for row in grid.rows:
        if _is_not_data(row, grid.header):
            passed_over.append(row.line)
        elif values := _values(grid, row, columns, findings):
            rows.append(values)
            used.append(row)
            if NO_END.fullmatch(row.cell(columns["lower"])):
                unseen.append(row.line)
    findings.raise_problems()
    _check_unread(grid.header, used, columns, findings)
    findings.note_lines("Passed over the heading, total or comment on {}.", passed_over)
    findings.note_lines("With no lower age, {} counted as failed at the first look.", unseen)
    try:
        return LifeFile(LifeData.of(rows), tuple(findings.notes))
    except InputError as error:
        raise refusal(error.problem) from None


def as_text(data: LifeData) -> str:
    """Rows that read back as this very data."""
    cells = (["" if n is None else repr(n).removesuffix(".0") for n in row] for row in data.rows)
    return "\n".join(map(",".join, [list(WORDINGS), *cells]))


def _words(heading: str) -> str:
    spaced = re.sub(r"\(.*?\)|\[.*?\]|[\W_]", " ", heading[:100].casefold())
    return " ".join(re.sub(r"(?<=lower|upper)(?=bound|limit|time)", " ", spaced).split())


def _role(heading: str) -> str | None:
    words = _words(heading)
    return next((role for role, known in WORDINGS.items() if re.fullmatch(known, words)), None)


def _without_header(content: bytes, sheet: str | None) -> Grid:
    """Bare rows of two or three numbers, from the very first line."""
    # With every cell a match, the reader takes the first full row for the header.
    grid = read_grid(content, headings=_Matching(lambda cell: True), sheet=sheet)
    first = grid.header
    if (
        first.line > 1
        or len(first.cells) not in (2, 3)
        or not re.match(r"[-+.,]?\d", first.cell(0))
    ):
        raise refusal(NEEDS_HEADER)
    header = Row(0, tuple(WORDINGS)[: len(first.cells)])
    note = f"There is no header, so the columns were read as {', '.join(header.cells)}."
    return Grid(header, (first, *grid.rows), (*grid.notes, note), grid.separator)


def _columns(header: Row, findings: Findings) -> dict[str, int]:
    columns: dict[str, int] = {}
    for position, heading in enumerate(header.cells):
        if (role := _role(heading)) in columns:
            both = listed([header.cell(columns[role]), heading])
            findings.refuse(header.line, None, f"The columns {both} could each be “{role}”.")
        elif role:
            columns[role] = position
    for role in ("lower", "upper"):
        if role not in columns:
            findings.refuse(header.line, None, f"There is no column “{role}”. {NEEDS_HEADER}")
    findings.raise_problems()
    ages = [header.cell(columns[role]).casefold() for role in ("lower", "upper")]
    if len({unit for age in ages for unit in TIME_UNIT.findall(age)[:1]}) > 1:
        raise refusal(
            "The two ages are headed with different units. Give both in one.", header.line
        )
    units = {unit.strip() for age in ages for unit in re.findall(r"[(\[]([^)\]]*)", age)[:1]}
    if len(units) > 1:
        findings.notes.append("The two ages were taken to be in one unit, though headed otherwise.")
    if "count" not in columns:
        others = [heading for heading in header.cells if heading and not _role(heading)]
        unused = f" Not used: {listed(others)}." if others else ""
        findings.notes.append(f"No column is headed “count”, so each row is one unit.{unused}")
    return columns


def _check_unread(
    header: Row, rows: list[Row], columns: dict[str, int], findings: Findings
) -> None:
    has_survivors = any(NO_END.fullmatch(row.cell(columns["upper"])) for row in rows)
    for position, heading in enumerate(header.cells):
        words = _words(heading)
        if position in columns.values() or IDENTIFIER.fullmatch(words):
            continue
        cells = {row.cell(position) for row in rows}
        has_counts = any(cell.isdecimal() and cell not in ("0", "1") for cell in cells)
        if "count" not in columns and MAY_COUNT.search(words) and has_counts:
            message = "If this is each row’s number of units, head it “count”. If not, remove it."
            findings.refuse(header.line, heading, message)
        elif MAY_MARK_SURVIVORS.search(words) and len(cells) > 1 and not has_survivors:
            message = (
                "This is not read, so every unit would count as failed. Give those that still "
                "worked a row with a blank upper age. If none did, remove the column."
            )
            findings.refuse(header.line, heading, message)
    findings.raise_problems()


def _is_not_data(row: Row, header: Row) -> bool:
    first, is_rule = next(filter(None, row.cells), ""), not "".join(row.cells).strip("-–—=:")
    return is_rule or row.cells == header.cells or bool(REMARK.fullmatch(first))


def _values(
    grid: Grid, row: Row, columns: dict[str, int], findings: Findings
) -> tuple[float, float, float] | None:
    if extra := next(filter(None, row.cells[len(grid.header.cells) :]), None):
        message = f"{quoted(extra)} is past the last column. Is there a comma inside a number?"
        findings.refuse(row.line, None, message)
        return None
    cells = {role: row.cell(position) for role, position in columns.items()}
    try:
        if NO_END.fullmatch(cells["lower"]) and NO_END.fullmatch(cells["upper"]):
            raise InputError("lower", "The row has no age.")
        return checked_row([_number(grid, role, cells[role]) for role in WORDINGS if role in cells])
    except InputError as error:
        findings.refuse(row.line, grid.header.cell(columns[error.field]), error.problem)
        return None


def _number(grid: Grid, role: str, cell: str) -> float | None:
    if role == "upper" and NO_END.fullmatch(cell):
        return None
    if role == "lower" and NO_END.fullmatch(cell) and not re.search("inf|∞", cell, re.IGNORECASE):
        return 0
    if not cell:
        raise InputError(role, "Is empty. Give the number of units.")
    try:
        return grid.number(cell)
    except CellError as error:
        raise InputError(role, str(error)) from None
