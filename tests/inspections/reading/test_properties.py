import csv
import io
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.months import Month
from inspections.reading import FileError, read_tallies

HEADINGS = [
    ["month", "Date", "INSPECTION MONTH"],
    ["inspected", "No. Tested", "units_inspected"],
    ["failed", "Failures", "passed"],
    ["interval", "Interval (months)"],
    ["units", "Fleet size"],
    ["Dépôt", "remarks"],
]
DATE_FORMATS = [
    *("%Y-%m", "%Y-%m-%d", "%Y-%m-%dT08:30:00Z", "%m/%Y", "%B %Y", "%b-%y", "%d %b %Y"),
    *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y 8:30 AM", "serial"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
REMARKS = ["", "Zürich", 'the "new" shed', "wet; cold, dark", "two\nlines"]


@st.composite
def tallies(draw):
    month = Month.of(draw(st.integers(1990, 2040)), draw(st.integers(1, 12)))
    rows = []
    for step in range(draw(st.integers(1, 8))):
        inspected = draw(st.integers(0, 2_000_000))
        failed = draw(st.none() | st.integers(0, inspected))
        interval = draw(st.none() | st.integers(1, 240))
        units = draw(st.none() | st.integers(1, 10_000_000))
        rows.append((month + step, inspected, failed, interval, units))
    return rows


def write_date(month, pattern):
    day = date(month.year, month.number, 28)
    return (day - date(1899, 12, 30)).days if pattern == "serial" else day.strftime(pattern)


def write_number(number, thousands, ending):
    return "" if number is None else f"{number:,}".replace(",", thousands) + ending


@st.composite
def written_logs(draw):
    """Rows, the bytes of a file that holds them, and whether a reader could be left in doubt."""

    def pick(choices):
        return draw(st.sampled_from(choices))

    rows = draw(tallies())
    header = [pick(wordings) for wordings in HEADINGS]
    pattern, separator = pick(DATE_FORMATS), pick(",;\t")
    thousands = pick(["", ",", ".", " ", "\u00a0"])
    ending = pick(["", ",0" if thousands == "." else ".0"])

    table = [header]
    for month, inspected, failed, interval, units in draw(st.permutations(rows)):
        outcome = inspected - failed if header[2] == "passed" and failed is not None else failed
        numbers = [
            write_number(n, thousands, ending) for n in (inspected, outcome, interval, units)
        ]
        table.append([write_date(month, pattern), *numbers, pick(REMARKS)])
        table += [[""] * 6] * pick([0, 0, 1])
    table += [["Total", sum(row[1] for row in rows), "", "", "", ""]] * pick([0, 1])

    order = draw(st.permutations(range(6)))
    line_end = pick(["\n", "\r\n", "\r"])
    out = io.StringIO()
    out.write(pick(["", f"sep={separator}\n"]) + pick(["", "Lamps, north; 2024\n\n"]))
    quoting = pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(out, delimiter=separator, lineterminator="\n", quoting=quoting)
    writer.writerows([row[position] for position in order] for row in table)
    data = out.getvalue().replace("\n", line_end).encode(pick(ENCODINGS))
    return (
        rows,
        data,
        thousands in (",", ".") and not ending and (thousands, separator) != (",", ","),
    )


@pytest.mark.slow
@settings(max_examples=300)
@given(written_logs())
def test_a_log_in_any_mix_of_forms_reads_back_equal(written):
    rows, data, marks_may_be_in_doubt = written
    try:
        outcome = read_tallies(data).rows
    except FileError as error:
        if marks_may_be_in_doubt and all("no point or comma" in p.message for p in error.problems):
            return
        raise
    assert [(r.month, r.inspected, r.failed, r.interval_months, r.units) for r in outcome] == rows


def assert_result_or_refusal(data):
    with suppress(FileError):
        rows = read_tallies(data).rows
        assert rows
        assert all(0 <= (row.failed or 0) <= row.inspected for row in rows)


@given(st.binary())
def test_any_bytes_give_a_result_or_a_refusal(data):
    assert_result_or_refusal(data)


@given(written_logs(), st.integers(0, 400), st.binary(max_size=3), st.integers(0, 3))
def test_a_damaged_log_gives_a_result_or_a_refusal(written, position, inserted, removed):
    data = written[1]
    assert_result_or_refusal(data[:position] + inserted + data[position + removed :])


CELLS = st.text("0123456789-+/.,e: '²٣Janmr", max_size=12) | st.text(max_size=5)


@pytest.mark.slow
@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=6), max_size=4))
def test_any_cells_give_a_result_or_a_refusal(rows):
    lines = ["month;inspected;failed;interval;units;year", *map(";".join, rows)]
    assert_result_or_refusal("\n".join(lines).encode())
