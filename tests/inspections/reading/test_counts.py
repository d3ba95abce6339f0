import pytest

from tests.inspections.reading.logs import HEADER, counts, problems, read


@pytest.mark.parametrize(
    "text",
    [
        *("1200", "+1200", "01200", "1200.0", "1200,00", "1200.000", "１２００"),
        *("1,200", "1.200", "1 200", "1\u00a0200", "1\u202f200", "1'200", "1,200.00", "1.200,0"),
        *("1.2e3", "1.200E+03"),
    ],
)
def test_spellings_of_one_number(text):
    assert counts(HEADER, f'2024-01,"{text}",30') == [(1200, 30)]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([HEADER, '2024-01,"1,000",0'], [(1000, 0)]),
        ([HEADER, '2024-01,"1,00,000",0'], [(100_000, 0)]),
        (["month;inspected;failed", "2024-01;1.000;0"], [(1000, 0)]),
        ([HEADER, "2024-01,980,0", "2024-02,1.020,0"], [(980, 0), (1020, 0)]),
        ([HEADER, "2024-01,1.000.000,2.000"], [(1_000_000, 2000)]),
        ([HEADER, "2024-01,50.000,3.000", "2024-02,50.000,0.000"], [(50, 3), (50, 0)]),
        (["month;inspected;failed", "2024-01;50,000;0,000"], [(50, 0)]),
    ],
)
def test_the_file_shows_what_a_mark_means(lines, expected):
    assert counts(*lines) == expected


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, "2024-01,50.000,3"],
        [HEADER, "2024-01,50.000,3.000"],
        [HEADER, "2024-01,50,3", "2024-02,33.333,3"],
        [HEADER, "2024-01,1.000,58", "2024-02,900,3.0"],
        ["month;inspected;failed", "2024-01;50,000;3,000"],
    ],
)
def test_a_mark_in_doubt_is_refused(lines):
    assert "could be" in problems(*lines)[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-1", "negative"),
        *((text, "whole number") for text in ("2.5", "2,5", "0.001", "1e-2")),
        *((text, "be a number") for text in ("NaN", "inf", "6%", "<5", "5²", "1,00,0", "1 2")),
        *((text, "Write 0 if none failed") for text in ("-", "N/A")),
        ("51", "51 failed is more than the 50 inspected"),
        ("1e999", "Must be from 0 to"),
    ],
)
def test_impossible_counts(text, cause):
    (problem,) = problems("Month,Inspected,Failures", f'2024-01,50,"{text}"')
    assert problem.startswith("Line 2, column “Failures”")
    assert cause in problem


def test_blanks():
    assert counts(HEADER, "2024-01,50,", "2024-02,,", "2024-03") == [(50, None), (0, 0), (0, 0)]
    assert "inspected is blank" in problems(HEADER, "2024-01,,3")[0]


def test_passed_in_place_of_failed_or_inspected():
    assert counts("month,inspected,passed", "2024-01,50,47", "2024-02,9,") == [(50, 3), (9, None)]
    assert counts("month,passed,failed", "2024-01,47,3") == [(50, 3)]
    assert "51 passed is more" in problems("month,inspected,passed", "2024-01,50,51")[0]
    assert "both counts" in problems("month,passed,failed", "2024-01,47,")[0]


def test_passed_beside_failed_is_a_check():
    header = f"{HEADER},passed"
    assert counts(header, "2024-01,50,3,47", "2024-02,50,,50") == [(50, 3), (50, None)]
    assert "do not add up" in problems(header, "2024-01,50,3,45")[0]
    assert "only 45 of 50 passed" in problems(header, "2024-01,50,,45")[0]


def test_interval_and_units():
    header = f"{HEADER},interval,units"
    log = read(header, "2024-01,5,0,12 months,60", "2024-01,6,0,,", "2024-01,7,0,12,60")
    settings = [(row.interval_months, row.units) for row in log.rows]
    assert settings == [(12, 60), (None, None), (12, 60)]
    assert problems(header, "2024-01,5,0,241,0") == [
        "Line 2, column “interval”: Must be from 1 to 240, not 241.",
        "Line 2, column “units”: Must be from 1 to 10,000,000, not 0.",
    ]
    interval, units = problems(header, "2024-01,5,0,12,60", "2024-01,5,0,6,61")
    assert interval.startswith(
        "Line 3, column “interval”: January 2024 has 6 here but 12 on line 2"
    )
    assert units.startswith("Line 3, column “units”")


def test_every_bad_cell_is_listed_in_order_of_line():
    found = problems(HEADER, "2024-13,5,0", "2024-01,x,-1", "2024-02,5,0", "2024-03,5,6")
    assert [problem[:6] for problem in found] == ["Line 2", "Line 3", "Line 3", "Line 5"]
