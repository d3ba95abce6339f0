"""Reading spot checks, and what they prove."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q, QuerySet
from django.http import Http404

from analytics.models import SpotCheck
from analytics.models.status import status_of
from analytics.toolbox.common import units
from analytics.toolbox.sample.spot_check import Finding, Goal, SpotSize, Verdict
from fleet import access
from fleet.models import Fleet, Role, Unit, User
from fleet.refreshing import up_to_date

_TONES = {Verdict.MET: "good", Verdict.MISSED: "bad", Verdict.UNDECIDED: "warn"}


def spot_checks(fleet: Fleet) -> QuerySet[SpotCheck]:
    rows = fleet.spot_checks.defer("drawn").select_related("created_by")
    return rows.prefetch_related("results__created_by")


def get_spot_check(user: User, pk: int, role: Role = Role.VIEWER) -> SpotCheck:
    check = SpotCheck.objects.filter(pk=pk).first()
    if check is None:
        raise Http404("Not found.")
    check.fleet = up_to_date(access.get_fleet(user, check.fleet_id, role))
    return check


def in_service(fleet: Fleet) -> QuerySet[Unit] | None:
    """The units that could be drawn today. None for a fleet that keeps tallies."""
    if not fleet.has_roster_in(fleet.current_month):
        return None
    absent = Q(in_service__gt=fleet.today) | Q(out_of_service__lte=fleet.today)
    return fleet.roster.live().exclude(absent)


def population(fleet: Fleet) -> int:
    listed = in_service(fleet)
    return fleet.units if listed is None else listed.count()


def sizes(fleet: Fleet, population: int) -> list[SpotSize]:
    goal = Goal(population, fleet.target, fleet.confidence)
    status = status_of(fleet)
    return goal.sizes(status.expected_failed if status else None) if population else []


@dataclass(frozen=True)
class Reading:
    """What a spot check proves, against the goal of its own day."""

    check: SpotCheck

    @property
    def goal(self) -> Goal:
        return Goal(self.check.population, self.check.target, self.check.confidence)

    @cached_property
    def finding(self) -> Finding | None:
        result = self.check.result
        return self.goal.finding(result.inspected, result.failed) if result else None

    @property
    def tone(self) -> str:
        return _TONES[self.finding.verdict] if self.finding else "info"

    @cached_property
    def sentences(self) -> list[str]:
        """The first is the headline."""
        check, result = self.check, self.check.result
        if result is None:
            finds = f"no more than {check.tolerated:,}" if check.tolerated else "none"
            return [
                "Waiting for its result.",
                f"Inspect the {units(check.size)} drawn. Finding {finds} failed shows that the "
                "goal is met.",
            ]
        lines = self.goal.sentences(result.inspected, result.failed)
        if left_out := check.size - result.inspected:
            lines.append(
                f"That leaves out {units(left_out)} drawn, and holds only if the reason had "
                "nothing to do with their condition or with the results so far."
            )
        return lines


def card(fleet: Fleet) -> dict[str, object]:
    """For the fleet's page, which does not wait for a large roster to be counted."""
    if latest := spot_checks(fleet).first():
        return {"latest": Reading(latest)}
    return {"size": Goal(fleet.units, fleet.target, fleet.confidence).size()}
