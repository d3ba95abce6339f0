"""Reading people. Nothing here gives away a fleet's name."""

from django.db.models import QuerySet

from fleet.models import ApiToken, Membership, Role, User
from fleet.people import names


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_superuser=True, is_active=True)


def named(username: str) -> User | None:
    """Whoever has this name in any case. SQLite knows case only from A to Z, so Python compares."""
    wanted = names.folded(username)
    for pk, name in User.objects.values_list("pk", "username"):
        if names.folded(name) == wanted:
            return User.objects.get(pk=pk)
    return None


def roles(person: User) -> QuerySet[Membership]:
    return person.memberships.filter(ended_at=None)


def roles_as_only_manager(person: User) -> QuerySet[Membership]:
    others = Membership.objects.filter(role=Role.MANAGER, ended_at=None).exclude(user=person)
    return roles(person).filter(role=Role.MANAGER).exclude(fleet__in=others.values("fleet"))


def live_tokens(person: User) -> QuerySet[ApiToken]:
    return person.tokens.filter(revoked_at=None)
