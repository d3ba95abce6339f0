import math
import pickle

import numpy as np
import pytest

from fleet import limits
from fleet.limits import InputError, check_counts, share_from_percent


@pytest.mark.parametrize(
    ("allowed", "low", "high"),
    [
        (limits.UNITS, 1, 10_000_000),
        (limits.INTERVAL_MONTHS, 1, 240),
        (limits.TARGET, 0.000001, 0.5),
        (limits.CONFIDENCE, 0.8, 0.999),
    ],
)
def test_both_ends_are_allowed_and_nothing_beyond(allowed, low, high):
    assert (allowed.problem(low), allowed.problem(high)) == (None, None)
    assert allowed.problem(math.nextafter(low, 0)).startswith("Must be from")
    assert allowed.problem(math.nextafter(high, math.inf)).startswith("Must be from")


@pytest.mark.parametrize(
    ("allowed", "value", "problem"),
    [
        (limits.UNITS, 0, "Must be from 1 to 10,000,000, not 0."),
        (limits.UNITS, -3, "Cannot be negative: it must be from 1 to 10,000,000."),
        (limits.UNITS, 2.5, "Must be a whole number, not 2.5."),
        (limits.UNITS, math.nan, "Must be a number, not nan."),
        (limits.UNITS, None, "Must be a number, not None."),
        (limits.UNITS, True, "Must be a number, not True."),
        (limits.UNITS, "12", "Must be a number, not the text “12”."),
        (limits.UNITS, math.inf, "Must be from 1 to 10,000,000, not a number that large."),
        (limits.UNITS, 10**400, "Must be from 1 to 10,000,000, not a number that large."),
        (limits.UNITS, 1.1e-6, "Must be from 1 to 10,000,000, not 1.1e-06."),
        (limits.TARGET, 0.6, "Must be from 0.0001% to 50%, not 60%."),
        (limits.RATIO, 0, "Must be from 0.000001 to 1,000,000, not 0."),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_gives_the_cause(allowed, value, problem):
    with pytest.raises(InputError) as error:
        allowed.check("field", value)
    assert (error.value.field, error.value.problem) == ("field", problem)


@pytest.mark.parametrize("value", [12.0, np.int64(12), np.float32(12)])
def test_a_whole_number_may_be_of_any_numeric_type(value):
    assert limits.UNITS.problem(value) is None


@pytest.mark.parametrize(
    ("inspected", "failed", "message"),
    [
        (1000, 1001, "failed: 1,001 failed is more than the 1,000 inspected."),
        (10, -1, "failed: Cannot be negative"),
        (10, 0.5, "failed: Must be a whole number"),
        (-1, None, "inspected: Cannot be negative"),
    ],
)
def test_impossible_counts(inspected, failed, message):
    with pytest.raises(InputError, match=message):
        check_counts(inspected, failed)


@pytest.mark.parametrize("counts", [(0, 0), (10, 10), (10, None)])
def test_possible_counts(counts):
    check_counts(*counts)


def test_an_error_can_pass_between_processes():
    assert str(pickle.loads(pickle.dumps(InputError("units", "Too few.")))) == "units: Too few."


def test_a_percentage_at_the_limit_stays_within_it():
    assert share_from_percent(99.9) == limits.CONFIDENCE.high
    assert share_from_percent(0.0001) == limits.TARGET.low
