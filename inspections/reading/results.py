"""Read a result for each inspection: `[unit,]date,result`, or for many: `date,result,count`."""

from datetime import date
from functools import partial

import numpy as np

from fleet.months import Month
from inspections.reading import ticks, verdicts
from inspections.reading.body import Body
from inspections.reading.columns import TICKED, position_of
from inspections.reading.counts import decimal_mark_of
from inspections.reading.date_conventions import Days, Span, months_of, read_days, reject_outside
from inspections.reading.dates import is_day
from inspections.reading.decimal_marks import Marks, decide_marks
from inspections.reading.figures import BLANK, RANGES, Figures, read_cell
from inspections.reading.headings import Role, may_be_count, roles_of
from inspections.reading.problems import TEXTS_SHOWN, CellError, Problem, listed, quoted
from inspections.reading.records import NAME_LENGTH, NOTE_LENGTH, ResultFile, TallyFile
from inspections.reading.table import Column, Flags, Ints
from inspections.reading.tallies import added_up, disagreements
from inspections.reading.units import read_ids, read_locations

# Fewer numbers in a row than this could well be a first round of units 1, 2, 3.
FEWEST_ROW_NUMBERS = 20


def results_in(body: Body, span: Span) -> ResultFile | TallyFile:
    """With no column of units, the results are added up into monthly tallies."""
    by_unit = Role.UNIT in body.columns
    ids = read_ids(body) if by_unit else None
    (days,) = read_days(body, [Role.MONTH], to_the_day=by_unit)
    reject_outside(body, days, span, to_the_day=by_unit)
    is_missed = body.column(Role.RESULT).each(partial(_is_missed, body))
    body.note("Did not count {}, where a unit could not be inspected.", is_missed)
    missed = _missed(body, ids, days, is_missed & body.sound) if ids else ()
    failed = _read_ticks(body) if body.columns.is_ticked else _read_failed(body)
    how_many = _how_many(body)
    sound = body.sound & ~is_missed
    days, failed = days[sound], failed[sound]
    body.keep(sound)
    months = months_of(days)
    intervals = _intervals(body, months)

    if ids is None:
        body.findings.notes.append(
            "No column names the units, so the results were added up by month."
        )
        for role in Role.NAME, Role.LOCATION, Role.NOTE:
            body.ignore(role)
        counts, blank, never = how_many[sound], np.full(len(body), BLANK), np.zeros(len(body), bool)
        figures = Figures(counts, counts * failed, intervals, blank, blank, never)
        return TallyFile(added_up(body.lines, months, figures, never))

    ids, given = ids.take(sound), intervals != BLANK
    _ask_about_row_numbers(body, ids)
    dated, first = np.unique(months[given], return_index=True)
    return ResultFile(
        body.lines,
        ids,
        days,
        failed,
        missed=missed,
        remarks=body.description(Role.NOTE, NOTE_LENGTH),
        names=body.description(Role.NAME, NAME_LENGTH),
        locations=read_locations(body),
        intervals=dict(
            zip(map(Month, dated.tolist()), intervals[given][first].tolist(), strict=True)
        ),
    )


def _is_missed(body: Body, cell: str) -> bool:
    """Under a rule of the user's own, whatever is not a failure is a pass."""
    return not body.options.failed_when and verdicts.word(cell) in verdicts.NOT_INSPECTED


def _missed(body: Body, ids: Column, days: Days, rows: Flags) -> tuple[tuple[str, date, str], ...]:
    if not rows.any():
        return ()
    notes = [note[:NOTE_LENGTH] for note in body.words(Role.NOTE).take(rows).tolist()]
    return tuple(zip(ids.take(rows).tolist(), days[rows].tolist(), notes, strict=True))


def _read_failed(body: Body) -> Flags:
    column, chosen = body.column(Role.RESULT), body.options.failed_when
    if chosen:
        rule = verdicts.chosen_rule(chosen, decimal_mark_of(column.values, body.table.separator))
    else:
        rule = _usual_rule(body, column)

    def is_failure(cell: str) -> bool | None:
        if not cell:
            raise CellError("The result is blank.")
        return None if _is_missed(body, cell) else rule(cell)

    values = body.read_each(Role.RESULT, is_failure, column)
    failures, passes = (
        [cell for cell, value in zip(column.values, values, strict=True) if value is wanted]
        for wanted in (True, False)
    )
    if chosen and not failures:
        body.findings.notes.append(f"No result matches {listed(chosen)}, so none failed.")
    elif chosen and column.values[TEXTS_SHOWN:]:
        body.findings.notes.append(f"Took {listed(chosen)} as failed, and the rest as passed.")
    elif not {*map(verdicts.word, failures + passes)} <= {"pass", "passed", "fail", "failed"}:
        body.findings.notes.append(
            f"Took {listed(failures) or 'nothing'} as failed, and {listed(passes) or 'nothing'} "
            "as passed."
        )
    return np.array(values, bool)[column.codes]


def _read_ticks(body: Body) -> Flags:
    has_checks = not ticks.CHECKS.isdisjoint(map(verdicts.word, body.column(Role.PASSED).values))
    flags, readable = [], np.ones(len(body), bool)
    for role in TICKED:
        column = body.column(role)
        read = partial(ticks.is_ticked, under_fail=role is Role.FAILED, has_checks=has_checks)
        values = body.read_each(role, read, column)
        flags.append(np.array(values, bool)[column.codes])
        readable &= np.array([value is not None for value in values], bool)[column.codes]
    passed, failed = flags
    one, other = (quoted(body.columns.heading(role)) for role in TICKED)
    for row in np.flatnonzero(readable & (passed == failed)).tolist():
        if failed[row]:
            body.reject(row, Role.FAILED, f"Both {one} and {other} are ticked.")
        else:
            body.reject(row, Role.PASSED, f"Neither {one} nor {other} is ticked.")
    body.findings.notes.append(
        f"Took a tick under {one} as passed, and one under {other} as failed."
    )
    return failed


def _how_many(body: Body) -> Ints:
    """The inspections that each row stands for."""
    column, is_named = body.column(Role.INSPECTED), Role.INSPECTED in body.options.named
    if Role.INSPECTED not in body.columns or not (is_named or _has_counts(column)):
        body.ignore(Role.INSPECTED)
        if not is_named and Role.UNIT not in body.columns:
            _ask_about_counts(body)
        return np.ones(len(body), np.int64)
    marks = decide_marks(body, {role: body.column(role) for role in RANGES})

    def read(cell: str) -> int:
        if not cell:
            raise CellError("The number inspected is blank, but the row has a result.")
        return read_cell(cell, Role.INSPECTED, marks)

    counts = [count or 0 for count in body.read_each(Role.INSPECTED, read, column)]
    heading = quoted(body.columns.heading(Role.INSPECTED))
    body.findings.notes.append(f"Took {heading} as the number of units with each result.")
    return np.array(counts, np.int64)[column.codes]


def _has_counts(column: Column) -> bool:
    return any(cell[:1].isdecimal() and cell != "1" and not is_day(cell) for cell in column.values)


def _ask_about_counts(body: Body) -> None:
    for position, heading in enumerate(body.columns.header.cells):
        is_free = position not in body.columns.used
        if is_free and may_be_count(heading) and _has_counts(body.at(position)):
            message = (
                "This could be the number of units with each result. "
                "Say which column has the number inspected, if any does."
            )
            body.findings.questions.append(Problem(None, heading, message, "inspected_column"))
            return


def _usual_rule(body: Body, column: Column) -> verdicts.Rule:
    """Where the words do not say which is a failure, asks, and takes all as passes meanwhile."""
    cells = [cell for cell in column.values if cell and not _is_missed(body, cell)]
    answers, yes_is_failure = verdicts.answers_yes_or_no(cells), _yes_is_failure(body)
    words = {verdicts.word(cell): cell for cell in reversed(cells)}
    if yes_is_failure is None and answers == {"f"}:
        answers = set()
    is_score = any(word[:1].isdecimal() and word not in answers for word in words)
    if (
        cells
        and (is_score or not answers)
        and not words.keys() & (verdicts.PASSES | verdicts.FAILURES)
    ):
        unclear, cause = cells[0], f"Its values, {listed(cells)}, are not words for pass and fail."
    elif answers and yes_is_failure is None:
        unclear = next(cell for cell in cells if verdicts.word(cell) in answers)
        cause = f"{quoted(unclear)} could mean passed or failed."
    else:
        return verdicts.usual_rule(answers, bool(yes_is_failure))
    line = int(body.lines[column.first_rows[column.values.index(unclear)]])
    message = f"{cause} Say which values are failures."
    heading = body.columns.heading(Role.RESULT)
    body.findings.questions.append(Problem(line, heading, message, "failed_when"))
    return lambda cell: False


def _yes_is_failure(body: Body) -> bool | None:
    """Under “Failed”, yes is a failure. Under “Result”, nobody can tell."""
    (position,), headings = body.columns.places[Role.RESULT], body.columns.header.cells
    for role in Role.FAILED, Role.PASSED:
        if position in (position_of(name, headings) for name in body.options.named.get(role, ())):
            return role is Role.FAILED
    roles = roles_of(headings[position])
    return True if Role.FAILED in roles else False if Role.PASSED in roles else None


def _intervals(body: Body, months: Ints) -> Ints:
    """Beside a unit, “interval” may be that unit's own. It is the fleet's if a month has one."""
    read = partial(read_cell, role=Role.INTERVAL, marks=Marks(frozenset(), frozenset()))
    try:
        numbers = body.column(Role.INTERVAL).each(read, np.int64)
        if not disagreements(months, numbers, body.sound):
            return numbers
    except CellError:
        pass
    body.ignore(Role.INTERVAL)
    return np.full(len(body), BLANK)


def _ask_about_row_numbers(body: Body, ids: Column) -> None:
    heading = body.columns.heading(Role.UNIT)
    if Role.UNIT in body.options.named or roles_of(heading).get(Role.UNIT):
        return
    if len(ids.values) == len(body) >= FEWEST_ROW_NUMBERS and "".join(ids.values).isdecimal():
        message = (
            "No number comes twice, so they could be the rows’ and not the units’. "
            "Say which column has the units, if any does."
        )
        body.findings.questions.append(Problem(None, heading, message, "unit_column"))
