"""Testing the procedure on simulated fleets. It needs no Django and no database.

>>> round(validate(units=1800, found_failed=0.03, ratio=1, seed=1)["exact_exceedance"], 3)
0.043
"""

from analytics import study
from analytics.simulation.policy import PolicyStudy
from analytics.simulation.validation import ValidationStudy

__all__ = ["PolicyStudy", "ValidationStudy", "simulate", "validate"]


def validate(**parameters: object) -> study.Json:
    """How often is the upper limit exceeded? It takes the `validate` command's flags."""
    return study.run(ValidationStudy(parameters))


def simulate(**parameters: object) -> study.Json:
    """How does a fleet fare over the years? It takes the `simulate` command's flags."""
    return study.run(PolicyStudy(parameters))
