"""Whether the likelihood has a maximum, decided from the rows before any search.

The log-likelihood is concave, so it lacks one only if it keeps rising along a ray, or is highest
where the shape is zero. Each of these can be read off the rows.
"""

import math
from enum import StrEnum

import numpy as np

from analytics.toolbox.life.data import LifeData
from analytics.toolbox.life.words import figure
from fleet.limits import InputError
from fleet.wording import percent


class Reason(StrEnum):
    NO_FAILURES = "no-failures"
    NO_SURVIVORS = "no-survivors"
    ONE_LOOK = "one-look"
    SHAPE_UNBOUNDED = "shape-unbounded"
    FALLS_WITH_AGE = "falls-with-age"
    NOT_CONVERGED = "not-converged"


WHY = {
    Reason.NO_FAILURES: "There are no failures, so nothing shows how long the units last.",
    Reason.NO_SURVIVORS: (
        "Every unit had failed by its first look, so nothing shows how long any lasted."
    ),
    Reason.ONE_LOOK: "Every unit was seen at the same age, and one look cannot show a shape.",
    Reason.SHAPE_UNBOUNDED: (
        "All the failures could have come at one age, with no unit known to outlast it, "
        "so the shape grows without limit."
    ),
    Reason.FALLS_WITH_AGE: (
        "The failed share falls with age, or stays level, and no life distribution does that. "
        "The groups may not be alike."
    ),
    Reason.NOT_CONVERGED: (
        "The likelihood is so flat that the search did not converge on numbers that can be trusted."
    ),
}


class NoMaximumError(InputError):
    """Sound rows that no curve of this kind fits best. `offer` is what they show all the same."""

    def __init__(self, title: str, reason: Reason, offer: str) -> None:
        self.sentences = [f"No {title} fit.", WHY[reason], *filter(None, [offer])]
        super().__init__("rows", " ".join(self.sentences))
        self.reason = reason
        self.offer = offer


def obstacle(data: LifeData, *, free_shape: bool) -> Reason | None:
    """Why no maximum exists, or None if one does."""
    last_seen_sound, first_seen_failed = data.lower[-1], data.upper.min()
    if first_seen_failed == math.inf:
        return Reason.NO_FAILURES
    if last_seen_sound == 0:
        return Reason.NO_SURVIVORS
    if not free_shape:
        return None
    failed = data.upper < math.inf
    seen_once = not data.lower[failed].any()
    if last_seen_sound <= first_seen_failed:
        one_look = seen_once and len(failed) == 2 and last_seen_sound == first_seen_failed
        return Reason.ONE_LOOK if one_look else Reason.SHAPE_UNBOUNDED
    if seen_once:
        # At a shape of zero, the likelihood's slope has the sign of this difference.
        ages = np.log(np.where(failed, data.upper, data.lower) / last_seen_sound)
        older_by = np.average(ages[failed], weights=data.count[failed]) - np.average(
            ages[~failed], weights=data.count[~failed]
        )
        if older_by < 1e-12:
            return Reason.FALLS_WITH_AGE
    return None


def bound_without_a_curve(data: LifeData, confidence: float) -> str:
    """What rows with no failures, or no survivors, prove whatever the distribution."""
    sure = f"With {percent(confidence, exact=True)} confidence"
    least = math.floor((1 - confidence) ** (1 / data.units) * 10_000) / 10_000
    if data.failed:
        return f"{sure}, at least {least:.2%} fail by {figure(data.oldest)}."
    return f"{sure}, reliability at {figure(data.lower[0])} is at least {least:.4f}."
