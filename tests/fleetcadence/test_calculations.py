import pytest

from tests.fleetcadence.terminal import (
    answer,
    in_its_own_process,
    packages_imported_by,
    refusal,
    words,
)

LIMIT = "limit --units 300 --failed 30 --ratio 1"
INTERVAL = "interval --units 12000 --failed 1800 --interval 12"


def as_printed(text):
    """Equal to any number that rounds to `text`."""
    return pytest.approx(float(text), abs=0.5 * 10 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("flags", "upper_limit"),
    [
        ("--units 1000 --failed 50 --ratio 1.5 --confidence 0.97", "0.05432"),
        ("--units 300 --failed 30 --ratio 0.56255", "0.05000"),
        ("--units 100 --failed 0 --ratio 1", "0.01742"),
        ("--units 100 --failed 98 --ratio 1", "0.8027"),
        ("--units 100 --failed 100 --ratio 1", "0.9352"),
        ("--units 1000 --failed 25 --inspected 500 --ratio 1", "0.03821"),
        ("--units 1000 --failed 100 --inspected 2000 --ratio 1", "0.03548"),
    ],
)
def test_known_limits(capsys, flags, upper_limit):
    assert answer(capsys, f"limit {flags}")["upper_limit"] == as_printed(upper_limit)


def test_the_reports_second_example(capsys):
    found = answer(capsys, "interval --units 300 --failed 30 --interval 1")
    assert found["ratio"] == as_printed("0.56255")


def test_the_reports_lamps(capsys):
    assert answer(capsys, INTERVAL) == {
        "ratio": as_printed("0.5886"),
        "indicated_months": as_printed("7.06"),
        "method": "formula",
        "exact_months": None,
        "warnings": [],
    }


@pytest.mark.parametrize(
    ("units", "inspected", "failed", "target", "exact", "formula"),
    [
        (10, 10, 1, 0.10, 0.3187, "0.1718"),
        (20, 20, 0, 0.05, 0.5964, "0.4244"),
        (39, 39, 4, 0.05, 0.1293, "0.1912"),
        (40, 200, 8, 0.05, 0.8677, "0.4490"),
        (199, 199, 2, 0.01, 0.2160, "0.3438"),
        (300, 300, 30, 0.05, 0.5926, "0.5626"),
    ],
)
def test_known_ratios_by_both_methods(capsys, units, inspected, failed, target, exact, formula):
    line = f"interval --units {units} --inspected {inspected} --failed {failed} --interval 12"
    line += f" --target {target} --method"
    assert answer(capsys, line, "exact")["ratio"] == pytest.approx(exact, rel=0.01)
    assert answer(capsys, line, "formula")["ratio"] == as_printed(formula)


@pytest.mark.parametrize(("share", "ratio"), [(0.0781, 7 / 6), (0.0907, 1)])
def test_the_edges_of_the_lamps_band(capsys, share, ratio):
    found = answer(capsys, "interval --units 12000 --interval 7 --failed", round(share * 12_000))
    assert found["ratio"] == pytest.approx(ratio, rel=0.001)


def test_answers_in_words(capsys):
    assert words(capsys, "limit --units 1000 --failed 50 --ratio 1.5 --confidence 97%") == (
        "With 97% confidence, at most 5.432% would be failed in service (3.750% expected).\n"
    )
    assert "meets the goal is 7.06 months" in words(capsys, INTERVAL)


def test_shares_may_be_fractions_or_percentages(capsys):
    in_percent = answer(capsys, f"{INTERVAL} --target 2.5% --confidence 99.9%")
    assert in_percent == answer(capsys, f"{INTERVAL} --target 0.025 --confidence 0.999")
    assert in_percent["indicated_months"] < 4


def test_z_beta_can_be_chosen(capsys):
    assert answer(capsys, f"{LIMIT} --z-beta 0")["raised_found_failed"] == 0.1


def test_a_small_fleet_gets_the_exact_method(capsys):
    found = answer(capsys, "interval --units 40 --failed 1 --interval 12")
    assert (found["method"], found["warnings"]) == ("exact", [])


def test_an_interval_outside_the_reports_range_has_the_exact_one_beside_it(capsys):
    line = "interval --units 39 --failed 4 --interval 12 --method formula"
    assert answer(capsys, line)["exact_months"] == pytest.approx(0.1293 * 12, rel=0.01)
    assert "1% found failed. The exact method gives 1.55 months." in words(capsys, line)


def test_and_so_has_a_limit(capsys):
    line = "limit --units 39 --failed 4 --ratio 0.1912"
    assert answer(capsys, line)["exact_upper_limit"] == 2 / 39
    assert "1% found failed. The exact method gives 5.128%." in words(capsys, line)
    assert answer(capsys, LIMIT)["warnings"] == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{LIMIT} --failed 301", "--failed: 301 failed is more than the 300 inspected"),
        (f"{LIMIT} --failed -1", "--failed: Cannot be negative"),
        (f"{LIMIT} --failed 2.5", "--failed: must be a whole number"),
        (f"{LIMIT} --failed many", "--failed: must be a number"),
        (f"{LIMIT} --units 0", "--units: Must be from 1 to 10,000,000"),
        (f"{LIMIT} --units 1e400", "--units: must be a whole number"),
        (f"{LIMIT} --inspected 0", "--inspected: Must be from 1"),
        (f"{LIMIT} --ratio nan", "--ratio: Must be a number"),
        (f"{LIMIT} --ratio inf", "--ratio: Must be from"),
        (f"{LIMIT} --ratio 0", "--ratio: Must be from"),
        (f"{LIMIT} --z-beta 11", "--z-beta: Must be from 0 to 10"),
        (f"{LIMIT} --confidence 95", "--confidence: 95 is not a share"),
        (f"{INTERVAL} --confidence 100%", "--confidence: Must be from 80% to 99.9%, not 100%"),
        (f"{INTERVAL} --target 0.6", "--target: Must be from 0.0001% to 50%, not 60%"),
        (f"{INTERVAL} --target -5%", "--target: Cannot be negative"),
        (f"{INTERVAL} --target nan%", "--target: Must be a number"),
        (f"{INTERVAL} --target inf%", "--target: Must be from"),
        (f"{INTERVAL} --interval 241", "--interval: Must be from 1 to 240"),
        (f"{INTERVAL} --method guess", "--method: invalid choice"),
        ("interval --units 300 --failed 3", "required: --interval"),
    ],
)
def test_bad_input_names_the_flag_and_the_cause(capsys, line, message):
    assert message in refusal(capsys, line)


@pytest.mark.slow
def test_bad_input_is_one_line_and_exit_status_2_in_a_real_process():
    result = in_its_own_process(f"{INTERVAL} --failed 12001")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == (
        "fleetcadence: --failed: 12,001 failed is more than the 12,000 inspected.\n"
    )


@pytest.mark.slow
@pytest.mark.parametrize("line", [LIMIT, INTERVAL])
def test_django_is_not_imported(line):
    assert packages_imported_by(line) & {"analytics", "django"} == {"analytics"}
