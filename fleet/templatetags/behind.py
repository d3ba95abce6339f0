"""What a list of fleets says when some of them are behind their records."""

from typing import Any

from django import template

from fleet import access
from fleet.models import Fleet, User
from fleet.refreshing import behind

register = template.Library()
NAMED = 5


@register.inclusion_tag("fleet/behind_list.html")
def fleets_behind(user: User) -> dict[str, Any]:
    waiting = Fleet.objects.filter(behind()).values("pk")
    if not waiting.exists():
        return {}
    fleets = [
        fleet
        for fleet in access.fleets_for(user).filter(pk__in=waiting)[: NAMED + 1]
        # Alerts lag for a moment after every save, which is no news.
        if fleet.is_stale or fleet.failed_step
    ]
    return {"fleets": fleets[:NAMED], "more": len(fleets) > NAMED}
