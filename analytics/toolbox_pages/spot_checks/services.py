"""Drawing a spot check, and recording what it found. Neither moves a round or is evidence."""

from random import SystemRandom

from analytics.models import SpotCheck
from analytics.toolbox.sample.spot_check import Goal
from analytics.toolbox_pages.spot_checks import selectors
from fleet import limits, timeline
from fleet.errors import ConflictError
from fleet.limits import InputError, Range
from fleet.locking import changing
from fleet.models import Fleet, Topic, Unit, User

MOST_DRAWN = 10_000
TOLERATED = Range(0, MOST_DRAWN - 1, whole=True)
INSPECTED = Range(1, MOST_DRAWN, whole=True)


def draw(fleet: Fleet, by: User, tolerated: int = 0) -> SpotCheck:
    """There is no seed, so nobody can foresee or choose the units."""
    TOLERATED.check("tolerated", tolerated)
    if untestable := selectors.why_goal_is_untestable(fleet):
        raise ConflictError(untestable)
    listed = selectors.in_service(fleet)
    ids = None if listed is None else list(listed.order_by().values_list("pk", flat=True))
    population = fleet.units if ids is None else len(ids)
    size = _size(Goal(population, fleet.target, fleet.confidence), tolerated)
    if ids is None:
        places = sorted(SystemRandom().sample(range(1, population + 1), size))
        drawn = [(str(place), "", "") for place in places]
    else:
        chosen = Unit.objects.in_bulk(SystemRandom().sample(ids, size)).values()
        in_order = sorted(chosen, key=lambda unit: (unit.location, unit.position))
        drawn = [(unit.code, unit.name, unit.location) for unit in in_order]
    with changing(fleet, reads_replay=False):
        check = fleet.spot_checks.create(
            date=fleet.today,
            population=population,
            target=fleet.target,
            confidence=fleet.confidence,
            tolerated=tolerated,
            size=size,
            from_roster=ids is not None,
            drawn=[dict(zip(("code", "name", "location"), unit, strict=True)) for unit in drawn],
            created_by=by,
        )
        _note(check, by, "drawn", f"{size:,} of {population:,} drawn")
    return check


def record(
    check: SpotCheck, by: User, *, failed: int, inspected: int | None = None, reason: str = ""
) -> None:
    """The same figures again add nothing, so a second press or a retry is safe."""
    inspected = check.size if inspected is None else inspected
    INSPECTED.check("inspected", inspected)
    limits.check_counts(inspected, failed)
    if inspected > check.size:
        raise InputError("inspected", f"{inspected:,} is more than the {check.size:,} drawn.")
    with changing(check.fleet, reads_replay=False):
        earlier = check.results.first()
        if not earlier or (earlier.inspected, earlier.failed) != (inspected, failed):
            if earlier and not reason.strip():
                raise InputError("reason", f"It is on record as {earlier}. Say why that changes.")
            found = check.results.create(
                inspected=inspected, failed=failed, reason=reason, created_by=by
            )
            if earlier:
                _note(check, by, "corrected", f"corrected from {earlier} to {found}", reason)
            else:
                _note(check, by, "recorded", str(found), reason)
    vars(check).pop("result", None)


def _note(check: SpotCheck, by: User, action: str, what: str, reason: str = "") -> None:
    summary, path = f"{check}: {what}.", check.get_absolute_url()
    timeline.note(check.fleet, by, Topic.SPOT_CHECK, action, summary, reason=reason, path=path)


def _size(goal: Goal, tolerated: int) -> int:
    if not goal.population:
        raise ConflictError("No unit is in service today, so there is none to draw.")
    size = goal.size(tolerated)
    if size is None:
        problem = f"The goal allows only {goal.allowed_failed:,} failed in the whole fleet."
        raise InputError("tolerated", problem)
    if size > MOST_DRAWN:
        problem = f"That takes {size:,} units, and a spot check is limited to {MOST_DRAWN:,}."
        raise InputError("tolerated", problem)
    return size
