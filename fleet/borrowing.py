"""Taking a starting rate from the records of another of a person's fleets."""

from django.db.models import QuerySet

from fleet import access, limits, rates
from fleet.limits import InputError
from fleet.models import Fleet, User
from fleet.refreshing import up_to_date


def lenders(user: User, borrower: Fleet | None = None) -> QuerySet[Fleet]:
    """The fleets that have a rate to give. A fleet's own records must not count twice."""
    others = access.fleets_for(user).exclude(failure_rate=None)
    return others.exclude(pk=borrower.pk) if borrower else others


def rate_of(user: User, fleet_id: int, borrower: Fleet | None = None) -> float:
    """A copy of that fleet's rate today. One that the person cannot see seems not to exist."""
    lender = lenders(user, borrower).filter(pk=fleet_id).first()
    if lender is None or (rate := up_to_date(lender).failure_rate) is None:
        raise InputError(
            "starting_rate_from",
            "Must be another of your fleets, with enough records to show a failure rate.",
        )
    allowed = limits.STARTING_RATE
    return min(max(rates.rounded(rate), allowed.low), allowed.high)
