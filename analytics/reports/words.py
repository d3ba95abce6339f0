"""Dates, people and spans of months, as a report gives them."""

from datetime import datetime
from importlib.metadata import version
from zoneinfo import ZoneInfo

from django.utils import timezone

from analytics.procedure import Evidence
from fleet.models import Fleet, User


def moment(when: datetime, fleet: Fleet) -> str:
    """In the fleet's own time zone, whoever asks."""
    local = when.astimezone(ZoneInfo(fleet.time_zone))
    return f"{local.day} {local:%b %Y, %H:%M %Z}"


def signed(by: User | None, when: datetime, fleet: Fleet) -> str:
    return f"{by.signature if by else 'The site'}\n{moment(when, fleet)}"


def stamp(fleet: Fleet, by: User) -> str:
    made = moment(timezone.now(), fleet)
    return f"Made by Fleetcadence {version('fleetcadence')} on {made}, for {by.username}"


def span(evidence: Evidence) -> str:
    first, last = evidence.first_month, evidence.last_month
    return last.name if first == last else f"{first.name} to {last.name}"


def findings(evidence: Evidence) -> str:
    return f"{evidence.failed:,} failed in {evidence.inspected:,} inspections, {span(evidence)}"


def with_reason(words: str, reason: str) -> str:
    return f"{words}\n“{reason}”" if reason else words


def latest_of(title: str, shown: int, total: int) -> str:
    return title if shown == total else f"{title}: the latest {shown:,} of {total:,}"
