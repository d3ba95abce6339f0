import pytest

from analytics.simulation import simulate
from tests.fleetcadence.terminal import answer, packages_imported_by, refusal, words

POLICY = "simulate --units 300 --interval 12 --found-failed 8% --years 4 --runs 3 --seed 5"


def test_validate_gives_a_row_of_table_d2(capsys):
    line = "validate --units 1800 --found-failed 3% --ratio 1 --confidence 97.5% --z-beta 2.5"
    result = answer(capsys, line, "--seed", 1)
    assert result["exact_exceedance"] == pytest.approx(0.019953, abs=5e-6)
    assert result["exceedance"] == pytest.approx(0.02, abs=0.002)
    assert result["mean_limit"] == pytest.approx(0.02298, rel=0.003)
    assert result["mean_margin"] == pytest.approx(0.00789, rel=0.01)
    assert result["quantile"] == pytest.approx(0.000298, abs=0.0002)
    assert result["runs"] == 80_000


def test_a_preset_shows_the_printed_figures_and_marks_the_wrong_ones(capsys):
    lines = words(capsys, "validate --preset E-1 --runs 1000").splitlines()
    assert "Exceeded, printed" in lines[2]
    assert sum("(wrong)" in line for line in lines) == 6


def test_several_values_make_a_grid(capsys):
    result = answer(capsys, "validate --units 100 200 --found-failed 5% --ratio 1 --ratio 2")
    assert len(result["rows"]) == 4


@pytest.mark.slow
def test_simulate_is_the_library_with_the_same_seed(capsys):
    stresses = {"jump": "20:2", "shape": 1.5, "missed": 0.1, "overlooked": 0.05}
    flags = [part for name, value in stresses.items() for part in (f"--{name}", value)]
    fleet = {"units": 300, "interval": 12, "found_failed": 0.08, "single_visit": True}
    expected = simulate(**fleet, **stresses, years=4, runs=3, seed=5)
    assert answer(capsys, POLICY, *flags, "--single-visit") == expected
    assert "Months to an alarm" in words(capsys, POLICY, *flags)


def test_refusals_name_the_flag(capsys):
    assert "--ratio: Is required" in refusal(capsys, "validate --units 9 --found-failed 1%")
    assert "--jump: Must be MONTH:FACTOR" in refusal(capsys, POLICY, "--jump", "soon")


@pytest.mark.slow
def test_no_site_is_needed():
    assert "django" not in packages_imported_by(POLICY)


def test_simulate_takes_the_adaptive_methods_flags_and_a_rate_that_changes(capsys):
    flags = "--method adaptive --goal average --together --coverage 90% --overhaul 60"
    flags += " --starting-rate 0.06/year --drift 10 --season 0.5 --scatter 120%"
    assert answer(capsys, f"{POLICY} {flags}") == simulate(
        units=300, interval=12, found_failed=0.08, years=4, runs=3, seed=5, method="adaptive",
        goal="average", together=True, coverage=0.9, overhaul=60, starting_rate="0.06/year",
        drift=10, season=0.5, scatter=1.2,
    )  # fmt: skip
    assert "--goal: The goal “found” needs the adaptive" in refusal(
        capsys, f"{POLICY} --goal found"
    )
    line = "validate --units 40 --found-failed 4% --ratio 1 --method adaptive"
    assert "test it with “simulate”" in refusal(capsys, line)
