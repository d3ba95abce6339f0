"""Encodings, separators, limits, and how problems are worded."""

import csv
import pickle
import subprocess
import sys

import pytest

from fleet.months import Month
from inspections.reading import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    FileError,
    Problem,
    TallyRow,
    read_tallies,
)
from tests.inspections.reading.logs import HEADER, counts, problems, read
from tests.support import REFERENCE, ROOT, real_data

LOG = "month,inspected,failed,Dépôt\n2024-01,50,3,Besançon\n2024-02,60,,Zürich\n"
ROWS = (
    TallyRow(2, Month.of(2024, 1), 50, 3, None, None),
    TallyRow(3, Month.of(2024, 2), 60, None, None, None),
)


@pytest.mark.parametrize("path", sorted((REFERENCE / "logs").glob("*.csv")), ids=lambda p: p.stem)
def test_reference_logs_are_read_as_written(path):
    def number(text):
        return int(text) if text else None

    expected = [
        TallyRow(
            line,
            Month.parse(row["month"]),
            *(number(row.get(name)) for name in ("inspected", "failed", "interval", "units")),
        )
        for line, row in enumerate(csv.DictReader(path.read_text().splitlines()), start=2)
    ]
    assert list(read_tallies(path.read_bytes()).rows) == expected


def test_real_monthly_records():
    log = read_tallies(real_data("cruise-ships-monthly.csv").read_bytes())
    assert log.rows[0] == TallyRow(2, Month.of(2009, 1), 13, 0, None, None)
    assert log.rows[-1].month == Month.of(2015, 12)


def test_real_yearly_records_are_sent_to_the_calculator():
    with pytest.raises(FileError, match="interval calculator"):
        read_tallies(real_data("mot-tests-by-year.csv").read_bytes())


def test_a_plain_file_has_no_notes():
    assert read(HEADER, "2024-01,50,3").notes == ()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_encodings_line_endings_and_separators(encoding, ending, separator):
    log = read_tallies(LOG.replace("\n", ending).replace(",", separator).encode(encoding))
    assert log.rows == ROWS
    assert "Ignored the column “Dépôt”." in log.notes


@pytest.mark.parametrize(
    ("encoding", "place"), [("cp1250", "Łódź"), ("cp1251", "Южное депо"), ("cp932", "東京車両所")]
)
def test_other_code_pages(encoding, place):
    text = f"month,place,inspected,failed\n2024-01,{place},50,3\n2024-02,{place},60,\n"
    assert read_tallies(text.encode(encoding)).rows == ROWS


def test_a_declared_separator_keeps_line_numbers():
    (row,) = read("sep=:", "month:inspected:failed", "2024-01:50:3").rows
    assert (row.line, row.inspected) == (3, 50)


def test_commas_in_titles_and_numbers_do_not_pass_for_the_separator():
    lines = "Lamps, north, all", "By A, B, C", "month;inspected;failed", "2024-01;50,0;3,0"
    assert counts(*lines) == [(50, 3)]


def test_a_remark_of_two_lines_is_one_row():
    log = read(f"{HEADER},remark", '2024-01,50,3,"wet,', 'cold"', "2024-02,60,4,")
    assert [row.line for row in log.rows] == [2, 4]


@pytest.mark.parametrize("last_remark", ["", '"'])
def test_a_stray_quotation_mark_cannot_hide_rows(last_remark):
    (problem,) = problems(f"{HEADER},remark", '2024-01,50,3,"', f"2024-02,60,4,{last_remark}")
    assert problem.startswith("Line 2: A quotation mark")


@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf", b"\xff\xfe", b" \r\n,,,\n"])
def test_empty_files(data):
    with pytest.raises(FileError, match="empty"):
        read_tallies(data)


@pytest.mark.parametrize(
    "data",
    [
        b"PK\x03\x04\x14\x00",
        b"\xd0\xcf\x11\xe0\xa1\xb1",
        b"%PDF-1.7",
        b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
        b"<html><table>",
        bytes(range(256)),
    ],
)
def test_other_kinds_of_file(data):
    with pytest.raises(FileError, match="as CSV or xlsx"):
        read_tallies(data)


def test_size_limits():
    with pytest.raises(FileError, match="200 MB"):
        read_tallies(bytes(MAX_BYTES + 1))
    with pytest.raises(FileError, match="2,000,000 rows"):
        read_tallies(b"1\n" * (MAX_ROWS + 1))
    assert counts(HEADER + ",x" * (MAX_COLUMNS - 3), "2024-01,1,0") == [(1, 0)]
    assert "500 columns" in problems(HEADER + ",x" * (MAX_COLUMNS - 2), "2024-01,1,0")[0]
    assert "too long" in problems(HEADER, "x" * 200_000)[0]


def test_an_error_keeps_every_problem_and_shows_twenty():
    with pytest.raises(FileError) as caught:
        read(HEADER, *["2024-01,1,2"] * 25)
    error = pickle.loads(pickle.dumps(caught.value))
    assert [problem.line for problem in error.problems] == list(range(2, 27))
    assert str(error).splitlines()[20:] == ["And 5 more problems."]


def test_a_problem_names_as_much_of_its_place_as_it_has():
    assert str(Problem(7, "failed", "Bad.")) == "Line 7, column “failed”: Bad."
    assert str(Problem(7, None, "Bad.")) == "Line 7: Bad."
    assert str(Problem(None, "failed", "Bad.")) == "Column “failed”: Bad."
    assert str(Problem(None, None, "Bad.")) == "Bad."


def test_reading_needs_no_django():
    code = "import sys, inspections.reading; sys.exit('django' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
