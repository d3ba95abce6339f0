"""Short ways to act on a stored fleet, and to see what became of it."""

from analytics.models import Recommendation
from analytics.recommendations import selectors
from fleet import access
from fleet.months import Month
from fleet.refreshing import up_to_date
from inspections import services

month = Month.parse


def seen(fleet):
    """The fleet as its creator would now be shown it."""
    return up_to_date(access.get_fleet(fleet.memberships.earliest("id").user, fleet.pk))


def waiting(fleet):
    return seen(fleet).recommendations.filter(state="pending").first()


def listed(fleet):
    """(kind, recommended months, state) of each recommendation, oldest first."""
    rows = selectors.recommendations(seen(fleet)).reverse()
    return [(row.kind, row.recommended_months, row.state) for row in rows]


def frozen(recommendation):
    """All of a stored row that must never change once it is decided."""
    values = Recommendation.objects.values().get(pk=recommendation.pk)
    del values["rests_on_corrected_records"]
    return values


def entry_for(fleet, text):
    return fleet.entries.get(month=month(text), voided=False)


def correct(fleet, text, **figures):
    entry = entry_for(fleet, text)
    services.correct(entry, entry.created_by, reason="Misread sheet.", **figures)


def void(fleet, text):
    entry = entry_for(fleet, text)
    services.void(entry, entry.created_by, reason="Wrong fleet.")
