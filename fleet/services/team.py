"""Giving and taking roles in a fleet."""

from django.db import transaction
from django.utils import timezone

from fleet import selectors
from fleet.limits import InputError
from fleet.locking import ALREADY_STALE, announce, lock
from fleet.models import Fleet, Role, User


def set_role(fleet: Fleet, by: User, user: User, role: str | None) -> None:
    """Give `user` a role, change it, or with None take it away. A fleet keeps a manager."""
    if role is not None and role not in Role.values:
        raise InputError("role", "Must be viewer, staff or manager.")
    if role is not None and not user.is_active:
        raise InputError("username", f"{user} no longer has access to this site.")
    with transaction.atomic():
        team = selectors.team(lock(fleet.pk))
        if team.filter(user=user, role=role).exists():
            return
        team.filter(user=user).update(ended_at=timezone.now(), ended_by=by)
        if role is not None:
            fleet.memberships.create(user=user, role=role, created_by=by)
        if not team.filter(role=Role.MANAGER).exists():
            raise InputError("role", "A fleet needs a manager. Make someone else a manager first.")
        if role == Role.STAFF:
            # A replay follows, which tells a fleet's first staff what is due.
            Fleet.objects.filter(pk=fleet.pk).update(stale_from=ALREADY_STALE)
    announce(fleet)
