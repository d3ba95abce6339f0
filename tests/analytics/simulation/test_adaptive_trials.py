"""Two rows of `benchmarks.adaptive_trials`, with few runs."""

import pytest

from benchmarks import adaptive_trials as trials

pytestmark = pytest.mark.slow
ADAPTIVE = {row.units: row for row in trials.ROWS if row.method == "adaptive"}


def test_a_steady_fleet_agrees_with_a_separate_implementation():
    result = trials.trial(300, 20)
    for key, theirs in ADAPTIVE[300].means("steady").items():
        assert trials.agrees(result, key, theirs), (key, result[key])
    assert not trials.agrees(result, "effort", "1.38"), "That is the formula's effort."
    assert trials.promise(result) == "kept"


def test_a_large_fleet_keeps_the_promise_through_a_doubling():
    row, result = ADAPTIVE[12_000], trials.trial(12_000, 12, **trials.STRESSES["jump"])
    assert trials.agrees(result, trials.OVER, row.jump_over)
    assert trials.detection_agrees(result, row.detection)
    assert trials.promise(result) == "kept"
