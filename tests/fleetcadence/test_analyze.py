from datetime import UTC, datetime

import pytest
import time_machine

from tests.fleetcadence.terminal import (
    answer,
    in_its_own_process,
    packages_imported_by,
    refusal,
    words,
)
from tests.reference_cases import LOGS, each_case

ANALYZE = "analyze --units 600 --interval 6 --established"
LAMPS = "analyze --units 12000 --interval 12", LOGS / "light-bulbs.csv"


@pytest.fixture
def log(tmp_path):
    def write(*rows, header="month,inspected,failed"):
        path = tmp_path / "log.csv"
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return path

    return write


def half_year(failed):
    return [f"2020-0{month},100,{failed}" for month in range(1, 7)]


@each_case
def test_reference_logs(capsys, case):
    found, expected = answer(capsys, "analyze", case.path, *case.flags), case.expected
    assert found["stage"] == expected["stage"]
    assert found["interval_months"] == expected["interval_months"]
    for review, wanted in zip(
        [*found["reviews"], found["current"]],
        [*expected["reviews"], expected["current"]],
        strict=True,
    ):
        assert {key: review[key] for key in wanted} == case.approximately(wanted)


def test_the_answer_in_words(capsys):
    note, *lines = words(capsys, *LAMPS).splitlines()
    assert "not counted" in note
    assert (
        lines[0] == "2022-12 first: 1,800 of 12,000 failed; 7.06 months indicated, 7 recommended."
    )
    assert lines[3] == "2024-10 opens in a steady state, at 7 months."


def test_it_says_when_failures_are_up_without_an_emergency(capsys, log):
    assert "Failures are up" in words(capsys, ANALYZE, log(*half_year(0), "2020-07,100,4"))
    assert "Failures are up" not in words(capsys, ANALYZE, log(*half_year(0), "2020-07,100,0"))


def test_a_log_with_nothing_usable(capsys, log):
    path = log(*half_year(""))
    found = answer(capsys, ANALYZE, path)
    assert (found["reviews"], found["current"], found["failed_in_service"]) == ([], None, None)
    assert "needs 600 usable inspections, and there are 0" in words(capsys, ANALYZE, path)


def test_rows_of_a_month_add_up_and_a_month_with_no_row_had_no_inspections(capsys, log):
    whole = answer(capsys, ANALYZE, log("2020-01,100,5", "2020-02,0,0", "2020-03,90,4"))
    parts = answer(capsys, ANALYZE, log("2020-03,90,4", "2020-01,60,1", "2020-01,40,4"))
    assert parts["current"] == whole["current"]
    assert (whole["current"]["inspected"], whole["current"]["provisional"]) == (190, True)


def test_the_last_month_is_closed_even_if_it_is_short(capsys, log):
    found = answer(capsys, ANALYZE, log(*half_year(8), "2020-07,50,40"))
    assert [review["kind"] for review in found["reviews"]] == ["first", "emergency"]


@pytest.mark.parametrize(
    ("flags", "months"),
    [("", 7), ("--single-visit", 6), ("--ceiling 5", 5), ("--target 2.5%", 3)],
)
def test_settings_reach_the_review(capsys, flags, months):
    found = answer(capsys, *LAMPS, *flags.split())
    assert found["reviews"][0]["recommended_months"] == months


def test_a_first_round_gives_what_the_interval_command_does(capsys, log):
    goal = "--method exact --confidence 99%"
    review = answer(capsys, f"{ANALYZE} {goal}", log(*half_year(8)))["reviews"][0]
    alone = answer(capsys, f"interval --units 600 --failed 48 --interval 6 {goal}")
    assert review["indicated_months"] == pytest.approx(alone["indicated_months"])


def test_the_logs_columns_can_give_the_size_and_the_interval(capsys, log):
    rows = "2020-01,100,5,6,600", "2020-02,700,5,4,800"
    path = log(*rows, header="month,inspected,failed,interval,units")
    found = answer(capsys, "analyze --established", path)
    assert (found["stage"], found["interval_months"], found["notes"]) == ("3", 4, [])

    overruled = answer(capsys, "analyze --established --units 600 --interval 12", path)
    assert overruled["notes"] == ["The log's first month gives 6, which replaces --interval 12."]
    assert overruled["current"] == found["current"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["2020-01,100,101"], "Line 2, column “failed”"),
        (["2020-01,-100,1"], "Line 2, column “inspected”"),
        (["2020-01,100,1.5"], "Line 2, column “failed”"),
        (["2020-01,100,NaN"], "Line 2, column “failed”"),
        (["2020-01,100,1", "2020-13,100,1"], "Line 3, column “month”"),
        (["2020-01,400,1", "2020-01,201,1"], "601 inspected in January 2020 is more than the 600"),
        (["2020-01,100,1", "2120-02,100,1"], "Line 3, column “month”: February 2120 is in the fut"),
        (["01/02/2020,100,1", "01/03/2020,100,1"], "--date-order"),
    ],
)
def test_a_bad_log_is_refused_with_the_place_and_the_cause(capsys, log, rows, message):
    assert message in refusal(capsys, ANALYZE, log(*rows))


def test_a_month_is_in_the_future_until_it_has_begun_somewhere(capsys, log):
    path = log("2020-02,100,1")
    with time_machine.travel(datetime(2020, 1, 31, 9, 59, tzinfo=UTC), tick=False):
        assert "in the future" in refusal(capsys, ANALYZE, path)
    with time_machine.travel(datetime(2020, 1, 31, 10, tzinfo=UTC), tick=False):
        assert answer(capsys, ANALYZE, path)["current"]["inspected"] == 100


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze --interval 6", "--units: Needed"),
        ("analyze --units 600", "--interval: Needed"),
        (f"{ANALYZE} --units 10000001", "--units: Must be from 1 to 10,000,000"),
        (f"{ANALYZE} --interval 0", "--interval: Must be from 1 to 240"),
        (f"{ANALYZE} --ceiling 241", "--ceiling: Must be from 1 to 240"),
        (f"{ANALYZE} --target 0", "--target: Must be from"),
        (f"{ANALYZE} --trigger never", "--trigger: invalid choice"),
    ],
)
def test_bad_flags(capsys, log, line, message):
    assert message in refusal(capsys, line, log(*half_year(8)))


@pytest.mark.slow
def test_a_missing_file_is_one_line_and_exit_status_2_in_a_real_process(tmp_path):
    result = in_its_own_process(ANALYZE, tmp_path / "none.csv")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == f"fleetcadence: {tmp_path / 'none.csv'}: No such file or directory.\n"


@pytest.mark.slow
def test_django_is_not_imported():
    assert packages_imported_by(*LAMPS) & {"analytics", "django"} == {"analytics"}
