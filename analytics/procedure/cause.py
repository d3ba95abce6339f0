"""Does a review shorten for too many failures, or for too little evidence? For every method."""

from typing import NamedTuple

from analytics.procedure.adaptive.risk import risk_for
from analytics.procedure.closes import ClosedMonths
from analytics.procedure.evidence import months_waited
from analytics.procedure.review import Bound, Cause, Kind, Review

LEAST_PLAIN_MONTHS = 24
EMERGENCY_MONTHS = 12
MOST_FALL = 0.1


class PlainTotals(NamedTuple):
    """The failures found lately, and the sum of the ages of all the units inspected."""

    failed: int
    waited: float

    @property
    def rate(self) -> float:
        return self.failed and self.failed / self.waited


def cause_of(review: Review, months: ClosedMonths) -> Cause | None:
    """None unless the records shorten the interval. A ceiling that does is neither cause."""
    interval, found = review.interval_months, review.indication
    if review.recommended_months >= interval:
        return None
    if review.bound_by is Bound.CEILING and review.indicated_months >= interval:
        return None
    risk = risk_for(found.settings, found.units)
    no_problem = (
        not _follows_emergency(review, months)
        and not _has_fallen(review, months)
        and risk.met_at_known_rate(plain_totals(review, months).rate, interval)
    )
    return Cause.EVIDENCE if no_problem else Cause.FAILURES


def plain_totals(review: Review, months: ClosedMonths) -> PlainTotals:
    latest = months.latest(review.month, max(LEAST_PLAIN_MONTHS, 2 * review.interval_months))
    usable = [done for done in latest if done.usable]
    waited = sum(months_waited(done.ages) for done in usable)
    return PlainTotals(sum(done.failed or 0 for done in usable), waited)


def _follows_emergency(review: Review, months: ClosedMonths) -> bool:
    if review.kind is Kind.EMERGENCY:
        return True
    # The review's own month has no close yet if it is the one being closed.
    closed = months.closes[: review.month - months.rounds[0].month + 1]
    last = closed[-1].clocks.last_emergency if closed else None
    return last is not None and review.month - last < EMERGENCY_MONTHS


def _has_fallen(review: Review, months: ClosedMonths) -> bool:
    """A request is compared with an earlier month, so it agrees with its own month's review."""
    previous = months.last_review(before=review.month)
    return (
        previous is not None
        and previous.indication.settings.indicates_like(review.indication.settings)
        and review.indicated_months < (1 - MOST_FALL) * previous.indicated_months
    )
