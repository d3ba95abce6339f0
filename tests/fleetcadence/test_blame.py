"""The commands blame failures only where the records show too many."""

import pytest

from fleet.months import Month
from tests.fleetcadence.terminal import answer, words

EACH_METHOD = pytest.mark.parametrize("method", ["formula", "exact", "adaptive"])


@pytest.fixture
def log(tmp_path):
    def write(*tallies):
        rows = [
            f"{Month.of(2015, 1) + at},{n},{failed}\n" for at, (n, failed) in enumerate(tallies)
        ]
        (path := tmp_path / "log.csv").write_text("month,inspected,failed\n" + "".join(rows))
        return path

    return write


@EACH_METHOD
@pytest.mark.parametrize("failed", [0, 3, 8])
def test_one_calculation(capsys, method, failed):
    said = words(capsys, f"interval --units 8 --failed {failed} --interval 1 --method {method}")

    assert ("Look for the cause" in said) == bool(failed)
    assert ("for want of records" in said) != bool(failed)


@EACH_METHOD
@pytest.mark.parametrize("interval", [1, 3])
@pytest.mark.parametrize("failed", [0, 2])
def test_a_log(capsys, log, method, interval, failed):
    flags = f"--units {3 * interval} --interval {interval} --established --method {method}"
    said = words(capsys, f"analyze {flags}", log(*[(3, failed)] * 3))

    assert ("Look for the cause" in said) == bool(failed)
    assert ("for want of records" in said) != bool(failed)


def test_years_with_nothing_logged_are_not_a_clean_record(capsys, log):
    flags = "--units 1200 --interval 12 --established --method adaptive"
    found = answer(capsys, f"analyze {flags}", log(*[(100, 60)] * 12, *[(0, 0)] * 30))

    assert found["current"]["cause"] == "failures"
