"""What pages show of alerts: the count in the header, and warnings that they cannot arrive."""

from typing import Any

from django import template
from django.conf import settings

from alerts import selectors
from fleet import access
from fleet.background import presence
from fleet.models import Role, User

MOST_COUNTED = 99

register = template.Library()


@register.simple_tag
def unread_count(user: User) -> str:
    count = selectors.unread(user).values("pk")[: MOST_COUNTED + 1].count()
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")


@register.inclusion_tag("alerts/banners.html")
def delivery_banners(user: User, about_mail: bool = False) -> dict[str, Any]:
    """For managers and administrators. Mail is mentioned only where it is asked for."""
    banners = {
        "schedule_stopped": not presence.schedule_is_running(),
        "no_mail": about_mail and not settings.SENDS_MAIL,
        "no_address": about_mail and settings.SENDS_MAIL and not user.email,
    }
    if any(banners.values()) and (user.is_admin or access.fleets_for(user, Role.MANAGER).exists()):
        return banners | {"user": user}
    return {}
