"""What a decided review would have recommended, had the records then been as they are now."""

from dataclasses import replace

from analytics.models import Recommendation
from analytics.procedure import Kind, Lengthening, Replay, Review, Settings
from analytics.replay import snapshots
from fleet.models import Fleet
from fleet.months import Month


def rerun(decided: Recommendation, result: Replay) -> Review | None:
    """From the interval that was in force before it. None if nothing usable is left."""
    review = snapshots.redo(decided, result)
    if decided.kind != Kind.EMERGENCY or result.closed_through is None:
        return review
    scheduled = next((one for one in result.reviews if one.month == decided.month), None)
    if scheduled:
        return review if scheduled.kind is Kind.EMERGENCY else scheduled
    # With no jump there is no emergency, and its short window has no more claim than any other.
    kept = decided.evidence
    settings = Settings(**kept["settings"])
    return _at_most(decided.interval_months, result, decided.month, kept["units"], settings)


def offer_back(fleet: Fleet, result: Replay, months: int, month: Month) -> Review | None:
    """As many of the `months` that a mistake cost as the records up to `month` support."""
    return _at_most(months, result, month, result.now.units, Settings(**fleet.settings))


def outranks_offer(later: Recommendation, result: Replay, months: int) -> bool:
    """A review since the decision does so only if it asks for less, or for all of the `months`.

    It started from the interval that the mistake led to, and would take years to win them back.
    """
    review = snapshots.redo(later, result)
    if review is None:
        return False
    wanted, had = review.recommended_months, review.interval_months
    return wanted < had or wanted >= max(months, had + 1)


def _at_most(
    months: int, result: Replay, month: Month, units: int, settings: Settings
) -> Review | None:
    """It keeps its month, even while a void has reopened that month."""
    if result.closed_through is None or month < result.rounds[0].month:
        return None
    closed = min(month, result.closed_through)
    review = result.updates.review(
        Kind.REQUESTED, closed, units, months, settings, Lengthening.NEVER
    )
    return replace(review, month=month) if review else None
