"""What a decided review would have recommended, had the records then been as they are now."""

from dataclasses import replace

from analytics.models import Recommendation, State
from analytics.procedure import Kind, Lengthening, Replay, Review, Settings
from analytics.replay import snapshots
from fleet.models import Fleet
from fleet.months import Month


def rerun(decided: Recommendation, result: Replay) -> Review | None:
    """As if no decision had been made on a mistake. None if nothing usable is left."""
    review = _rerun_alone(decided, result)
    if review is None:
        return None
    if decided.corrects:
        return _within_what_it_corrects(decided, decided.corrects, review, result)
    if review.recommended_months > decided.recommended_months:
        return _with_months_lost_before(decided, review, result)
    return review


def _within_what_it_corrects(
    decided: Recommendation, original: Recommendation, review: Review, result: Replay
) -> Review | None:
    """If the correction was the mistake, the months that it gave back are owed no longer."""
    again = rerun(original, result)
    if again is None or again.recommended_months >= review.recommended_months:
        return review
    if again.month == decided.month and snapshots.ran_on(original, decided.evidence["settings"]):
        return again
    return _on_terms_of(decided, again.recommended_months, result)


def _with_months_lost_before(decided: Recommendation, review: Review, result: Replay) -> Review:
    """One mistake can shorten the interval twice: in an emergency, and again in its follow-up."""
    before = decided.fleet.decisions.filter(pk__lt=decided.decision.pk).first()
    earlier = before.recommendation if before else None
    if earlier is None or earlier.state != State.APPROVED:
        return review
    again = rerun(earlier, result)
    if again is None or again.recommended_months <= earlier.recommended_months:
        return review
    offer = _on_terms_of(decided, again.recommended_months, result)
    return offer if offer and offer.recommended_months > review.recommended_months else review


def _rerun_alone(decided: Recommendation, result: Replay) -> Review | None:
    """From the interval that was in force before it."""
    review = snapshots.redo(decided, result)
    if decided.kind != Kind.EMERGENCY or result.closed_through is None:
        return review
    scheduled = next((one for one in result.reviews if one.month == decided.month), None)
    if scheduled:
        return review if scheduled.kind is Kind.EMERGENCY else scheduled
    # With no jump there is no emergency, and its short window has no more claim than any other.
    return _on_terms_of(decided, decided.interval_months, result)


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


def _on_terms_of(decided: Recommendation, months: int, result: Replay) -> Review | None:
    kept = decided.evidence
    return _at_most(months, result, decided.month, kept["units"], Settings(**kept["settings"]))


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
