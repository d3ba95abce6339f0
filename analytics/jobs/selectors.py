"""People see their own jobs and those of their fleets."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404

from analytics.jobs.models import Simulation
from fleet import access
from fleet.models import Role, User


def simulations_for(user: User) -> QuerySet[Simulation]:
    """A job about a fleet goes with the role, even for whoever started it."""
    of_their_fleets = Q(fleet__in=access.fleets_for(user).values("pk"))
    rows = Simulation.objects.filter(of_their_fleets | Q(fleet=None, created_by=user))
    return rows.select_related("fleet", "created_by")


def get_simulation(user: User, pk: int, *, to_cancel: bool = False) -> Simulation:
    simulation = simulations_for(user).filter(pk=pk).first()
    if simulation is None:
        raise Http404("Not found.")
    if to_cancel and not may_cancel(user, simulation):
        raise PermissionDenied("Only whoever started it, or a manager of its fleet, can do this.")
    return simulation


def may_cancel(user: User, simulation: Simulation) -> bool:
    return simulation.created_by_id == user.pk or manages(user, simulation)


def manages(user: User, simulation: Simulation) -> bool:
    """It is kept with a fleet of which they are a manager."""
    return access.fleets_for(user, Role.MANAGER).filter(simulations=simulation).exists()
