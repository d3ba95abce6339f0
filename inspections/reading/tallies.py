"""Read a monthly log: `month,inspected,failed[,interval][,units]`."""

from collections.abc import Sequence

import numpy as np

from fleet.months import Month
from inspections.reading.body import Body
from inspections.reading.date_conventions import Span, months_of, read_days, reject_outside
from inspections.reading.figures import BLANK, Figures, read_figures
from inspections.reading.headings import Role
from inspections.reading.problems import line_name
from inspections.reading.records import NOTE_LENGTH, TallyFile, TallyRow
from inspections.reading.table import Flags, Ints
from inspections.reading.totals import is_list_total, is_total_label, may_hold_total_label

# More rows than this are added up by month, since nobody will look at them one by one.
MOST_ROWS_KEPT = 10_000


def tallies_in(body: Body, span: Span) -> TallyFile:
    figures = _without_unlabelled_total(body, read_figures(body))
    (days,) = read_days(body, [Role.MONTH], to_the_day=False)
    if span.last_day and not body.findings.questions:
        # A form for the year has its months written in ahead of the work.
        ahead = days.astype("datetime64[M]") > np.datetime64(span.last_day)
        unused = ahead & (figures.inspected == 0) & body.sound
        body.note("Passed over the months still to come, on {}.", unused)
        body.keep(~unused)
        days, figures = days[~unused], figures.take(~unused)
    reject_outside(body, days, span, to_the_day=False)
    months, extra = months_of(days), body.yes_or_no(Role.EXTRA)
    extra = np.zeros(len(body), bool) if extra is None else extra
    for row in np.flatnonzero(extra & (figures.group != BLANK)).tolist():
        body.reject(row, Role.GROUP, "Extra inspections belong to no group.")
    kept = body.sound.copy()
    if not body.findings.questions:
        _check_settings_agree(body, months, figures)
        kept &= ~_monthly_totals(body, months, figures)
    body.keep(kept)
    months, figures, extra = months[kept], figures.take(kept), extra[kept]
    _note_assumptions(body, figures)
    if len(body) > MOST_ROWS_KEPT:
        body.findings.notes.append("Added up the rows of each month.")
        body.ignore(Role.NOTE)
        return TallyFile(added_up(body.lines, months, figures, extra))

    notes = body.description(Role.NOTE, NOTE_LENGTH).tolist()
    rows = _rows(body.lines, months, figures, extra, notes)
    first: dict[tuple[Month, int, int | None], int] = {}
    repeats = [
        row.line
        for row in rows
        if first.setdefault((row.month, row.inspected, row.failed), row.line) != row.line
    ]
    body.findings.note_lines("Kept {}, with the same month and counts as an earlier row.", repeats)
    return TallyFile(rows)


def added_up(lines: Ints, months: Ints, figures: Figures, extra: Flags) -> tuple[TallyRow, ...]:
    """One row for all of a month's that are alike, named by the first of their lines."""
    uncounted = figures.failed == BLANK
    alike = ((months * 256 + figures.group + 1) * 2 + extra) * 2 + uncounted
    _, first, places = np.unique(alike, return_index=True, return_inverse=True)

    def combined(how: np.ufunc, numbers: Ints, start: int) -> Ints:
        result = np.full(len(first), start)
        how.at(result, places, numbers)
        return result

    sums = Figures(
        combined(np.add, figures.inspected, 0),
        np.where(uncounted[first], BLANK, combined(np.add, figures.failed, 0)),
        combined(np.maximum, figures.interval_months, BLANK),
        combined(np.maximum, figures.units, BLANK),
        figures.group[first],
        figures.counts_blank[first],
    )
    return _rows(lines[first], months[first], sums, extra[first], [""] * len(first))


def _rows(
    lines: Ints, months: Ints, figures: Figures, extra: Flags, notes: Sequence[str]
) -> tuple[TallyRow, ...]:
    def given(numbers: Ints) -> list[int | None]:
        return [None if number == BLANK else number for number in numbers.tolist()]

    rows = map(
        TallyRow,
        lines.tolist(),
        map(Month, months.tolist()),
        figures.inspected.tolist(),
        *map(given, (figures.failed, figures.interval_months, figures.units)),
        extra.tolist(),
        given(figures.group),
        notes,
    )
    return tuple(sorted(rows, key=lambda row: row.month))


def _without_unlabelled_total(body: Body, figures: Figures) -> Figures:
    """A last row with no month is a total only if it is exactly the sum of several above it."""
    if len(body) < 3 or not body.sound.all() or body.column(Role.MONTH)[-1]:
        return figures
    counts = figures.inspected, figures.failed.clip(0)
    if any(column[:-1].sum() != column[-1] for column in counts):
        return figures
    is_part = np.arange(len(body)) < len(body) - 1
    body.note("Passed over the total on {}.", ~is_part)
    body.keep(is_part)
    return figures.take(is_part)


def _monthly_totals(body: Body, months: Ints, figures: Figures) -> Flags:
    """Rows such as `2024-01,Total,90,3` that follow a row for each depot.

    A month's only row is its data, whatever it is called.
    """
    labelled = np.zeros(len(body), bool)
    for position in range(len(body.columns.header.cells)):
        is_free = position not in body.columns.used
        if is_free and may_hold_total_label(body.table.texts(position)):
            labelled |= body.at(position).each(is_total_label)
    # A note is not a label, unless the figures bear it out.
    noted = body.column(Role.NOTE).each(is_list_total)
    totals: Flags = (labelled | noted) & body.sound
    parts = body.sound & ~totals
    if not totals.any():
        return totals

    places = np.where(body.sound, months, 0)

    def month_sum(numbers: Ints | Flags) -> Ints:
        sums = np.zeros(places.max() + 1, np.int64)
        np.add.at(sums, places, numbers)
        return sums[places]

    totals &= month_sum(body.sound) > 1
    adds_up = month_sum(totals) == 1
    for column in figures.inspected, figures.failed.clip(0):
        adds_up &= month_sum(column * parts) == column
    # A month with a bad row cannot add up, and saying so would only mislead.
    if body.sound.all() or body.options.skip_bad_rows:
        for row in np.flatnonzero(totals & labelled & ~adds_up).tolist():
            message = (
                f"This looks like a total, but the other rows of {Month(int(months[row])).name} do "
                "not add up to it. Remove the row if it is a total, or reword it if it is not."
            )
            body.findings.refuse(int(body.lines[row]), None, message)
    totals &= adds_up
    body.note("Passed over the month's total on {}.", totals)
    return totals


def disagreements(months: Ints, numbers: Ints, sound: Flags) -> list[tuple[int, int]]:
    """Each row that differs from the first of its month to give a number, and that first row."""
    rows = np.flatnonzero(sound & (numbers != BLANK))
    _, first, places = np.unique(months[rows], return_index=True, return_inverse=True)
    earlier = rows[first][places]
    differs = numbers[rows] != numbers[earlier]
    return list(zip(rows[differs].tolist(), earlier[differs].tolist(), strict=True))


def _check_settings_agree(body: Body, months: Ints, figures: Figures) -> None:
    for role, numbers in ((Role.INTERVAL, figures.interval_months), (Role.UNITS, figures.units)):
        for row, earlier in disagreements(months, numbers, body.sound):
            message = (
                f"{Month(int(months[row])).name} has {numbers[row]:,} here but "
                f"{numbers[earlier]:,} on {line_name(int(body.lines[earlier]))}. "
                "Rows of one month must agree."
            )
            body.findings.refuse(int(body.lines[row]), body.columns.heading(role), message)


def _note_assumptions(body: Body, figures: Figures) -> None:
    if Role.FAILED not in body.columns:
        body.findings.notes.append("Took the number failed as inspected minus passed.")
    if Role.INSPECTED not in body.columns:
        body.findings.notes.append("Took the number inspected as passed plus failed.")
    body.note("Took the blank counts on {} as no inspections.", figures.counts_blank)
    body.note("Took the blank failures on {} as not counted, not as zero.", figures.failed == BLANK)
