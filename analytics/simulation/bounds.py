"""What a study accepts, and what it assumes when nothing is said."""

from fleet.limits import Range

FOUND_FAILED = Range(0.000001, 0.999, share=True)
RATIO = Range(0.001, 1000)

VALIDATION_RUNS = Range(1, 10_000_000, whole=True)
DEFAULT_VALIDATION_RUNS = 80_000
MOST_SETTINGS = 400
MOST_EXACT_SETTINGS = 100
MOST_DRAWS = 1_000_000_000

POLICY_RUNS = Range(1, 10_000, whole=True)
DEFAULT_POLICY_RUNS = 100
YEARS = Range(4, 100, whole=True)
DEFAULT_YEARS = 20
MOST_FLEET_YEARS = 100_000

JUMP_FACTOR = Range(0.01, 100)
DRIFT_YEARS = Range(1, 1000)
SCATTER = Range(0, 2, share=True)
SEASON = Range(0, 1, share=True)
SHAPE = Range(0.1, 20)
MISSED = Range(0, 0.9, share=True)
OVERLOOKED = Range(0, 0.9, share=True)


def within(allowed: Range, value: float) -> float:
    """The nearest value that is allowed."""
    return min(max(value, allowed.low), allowed.high)
