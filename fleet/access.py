"""Who may see and do what. Every page, choice list and route reads fleets through here."""

from django.core.exceptions import PermissionDenied
from django.db.models import F, Q, QuerySet
from django.http import Http404, HttpRequest
from django.utils import timezone

from fleet.models import Fleet, Role, User
from fleet.signals import fleet_changed

# A list waits for this many fleets. The schedule is already working through any more.
MOST_REFRESHED = 50


def person(request: HttpRequest) -> User:
    """The signed-in person. Routes are closed to others unless they are marked as open."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def administrator(request: HttpRequest) -> User:
    user = person(request)
    if not user.is_admin:
        raise PermissionDenied("Only an administrator can do this.")
    return user


def fleets_for(user: User, role: Role = Role.VIEWER) -> QuerySet[Fleet]:
    """The fleets in which `user` has at least `role`, each with that person's `role` set."""
    fleets = Fleet.objects.filter(
        memberships__user=user, memberships__ended_at=None, memberships__role__in=role.or_higher
    )
    # `Fleet` declares `role` for this annotation to fill, which mypy's plugin takes for a clash.
    return fleets.annotate(role=F("memberships__role"))  # type: ignore[no-redef]


def current_fleets_for(user: User, role: Role = Role.VIEWER) -> QuerySet[Fleet]:
    """`fleets_for`, after bringing up to date any that a turn of the month has overtaken."""
    fleets = fleets_for(user, role)
    stale = Q(stale_from__lte=timezone.now())
    if Fleet.objects.filter(stale).exists():
        for fleet_id in fleets.filter(stale).values_list("pk", flat=True)[:MOST_REFRESHED]:
            fleet_changed.send(Fleet, fleet_id=fleet_id)
    return fleets


def get_fleet(user: User, fleet_id: int, role: Role = Role.VIEWER) -> Fleet:
    """One fleet, up to date. To an outsider it looks the same as one that does not exist."""
    fleet = fleets_for(user).filter(pk=fleet_id).first()
    if fleet is None:
        raise Http404("Not found.")
    if fleet.role not in role.or_higher:
        who = "a manager" if role == Role.MANAGER else "staff or a manager"
        raise PermissionDenied(f"Only {who} of this fleet can do this.")
    if fleet.is_stale:
        fleet_changed.send(Fleet, fleet_id=fleet.pk)
        fleet.refresh_from_db()
    return fleet
