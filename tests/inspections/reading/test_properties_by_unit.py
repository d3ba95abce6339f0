"""Results and lists of units, in every format: they read back equal, or are refused in words."""

import csv
import io
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from inspections.reading import FileError, Options, read_records
from tests.inspections.reading.books import WRITERS

IDS = st.sampled_from(["007", "7", "V-12", "Süd 3", "1E3", "a,b;c", '12"', "2024-01", "No. 5"])
DAYS = st.dates(date(1990, 1, 1), date(2040, 12, 31))
WORDS = [("pass", "fail"), ("PASSED", "Failed"), ("OK", "Not OK"), ("P", "F"), ("Go", "No-go")]
DATE_FORMATS = [
    *("%Y-%m-%d", "%Y-%m-%d 23:59:59", "%Y-%m-%dT08:30:00Z", "%d %b %Y", "%B %d, %Y", "%Y%m%d"),
    *("%d/%m/%Y", "%m/%d/%Y 8:30 AM", "%d.%m.%Y", "1900", "1904"),
]
# It shows which of day and month comes first.
TELLING = date(2024, 3, 25)


def written(day, form):
    if form in ("1900", "1904"):
        return (day - (date(1899, 12, 30) if form == "1900" else date(1904, 1, 1))).days
    return day.strftime(form) if form else day


@st.composite
def files(draw, header, rows, write=None):
    """The bytes of a table, with the options that it needs. `write` makes a workbook of it."""

    def pick(choices):
        return draw(st.sampled_from(choices))

    form = pick(DATE_FORMATS + [None] * 5 * bool(write))
    order = draw(st.permutations(range(len(header))))
    table = [[pick([str, str.upper, str.lower])(pick(wordings)) for wordings in header]]
    for row in rows:
        table += [[written(cell, form) if isinstance(cell, date) else cell for cell in row]]
        table += [[""] * len(header)] * pick([0, 0, 1])
    table = pick([[], [["Yard report, spring"], []]]) + [[row[at] for at in order] for row in table]
    if write:
        sheets = pick([{}, {"Read me": [["Kept by the yard"]]}]) | {"Log": table}
        return write(sheets, in_1904=form == "1904" or (not form and pick([0, 1]))), Options()

    separator, out = pick(",;\t"), io.StringIO()
    out.write(pick(["", f"sep={separator}\n"]))
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(table)
    text = out.getvalue().replace("\n", pick(["\n", "\r\n", "\r"]))
    data = text.encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return data, Options(date_system=1904 if form == "1904" else None)


@st.composite
def logs(draw, write=None):
    rows = [("A", TELLING, True), *draw(st.lists(st.tuples(IDS, DAYS, st.booleans()), max_size=8))]
    words, rows = (
        draw(st.sampled_from(WORDS)),
        draw(st.permutations([*rows, ("A", TELLING, False)])),
    )
    header = [["unit", "Asset ID", "Serial no."], ["date", "Inspected on"], ["result", "Pass/Fail"]]
    return rows, *draw(files(header, [(*row[:2], words[row[2]]) for row in rows], write))


@st.composite
def lists(draw, write=None):
    rows = [("A", TELLING), *draw(st.dictionaries(IDS, DAYS)).items()]
    return rows, *draw(files([["unit", "Tag no."], ["in service", "Install date"]], rows, write))


def assert_reads_back(rows, data, options):
    found = read_records(data, options)
    if found.kind == "units":
        assert [(row.id, row.in_service) for row in found.rows] == rows
    else:
        columns = found.ids.tolist(), found.days.tolist(), found.failed.tolist()
        assert list(zip(*columns, strict=True)) == rows


def damaged(data, position, inserted, removed):
    position %= len(data)
    return data[:position] + inserted + data[position + removed :]


DAMAGE = st.tuples(st.integers(0, 10_000), st.binary(max_size=3), st.integers(0, 3))


@settings(max_examples=150)
@given(logs() | lists(), DAMAGE)
def test_text_reads_back_equal_and_damage_gives_a_result_or_a_refusal(table, damage):
    assert_reads_back(*table)
    with suppress(FileError):
        assert read_records(damaged(table[1], *damage), table[2]).summary.kind


@pytest.mark.slow
@pytest.mark.parametrize("write", WRITERS)
@settings(max_examples=8)
@given(st.data(), DAMAGE)
def test_a_workbook_does_too(write, data, damage):
    table = data.draw(logs(write) | lists(write))
    assert_reads_back(*table)
    with suppress(FileError):
        assert read_records(damaged(table[1], *damage)).summary.kind


HEADINGS = "unit id date result failed passed inspected year interval note voided order installed"
CELLS = st.sampled_from(
    ["", "A", "1", "0", "pass", "f", "skipped", "yes", "Total", "2024-01-05", "1/2/24", "Jan-24"]
) | st.text(max_size=4)


@pytest.mark.slow
@settings(max_examples=200)
@given(
    st.lists(st.sampled_from(HEADINGS.split()), min_size=1, max_size=5),
    st.lists(st.lists(CELLS, max_size=5), max_size=4),
    st.booleans(),
)
@example(["unit", "date", "result"], [["A", "2024-01-05", "skipped"]], False)
def test_any_headings_and_cells_give_a_result_or_a_refusal(header, rows, skipping):
    text = "\n".join(map(";".join, [header, *rows]))
    with suppress(FileError):
        assert read_records(text.encode(), Options(skip_bad_rows=skipping)).summary.kind
