"""Setting a fleet up, changing it and archiving it."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet import access, borrowing, choices, clock, limits, refreshing, selectors, timeline
from fleet.limits import InputError
from fleet.locking import ALREADY_STALE, changing
from fleet.models import Fleet, Role, Topic, User
from fleet.models.fleets import NAME_LENGTH, SETTINGS
from fleet.months import Month
from fleet.services import dated, team

# These say how the fleet began. Records are read in their light, so they are fixed by the first.
BEGINNINGS = ("start_month", "established", "interval_months")
_RANGES = {
    "units": limits.UNITS,
    "interval_months": limits.INTERVAL_MONTHS,
    "target": limits.TARGET,
    "ceiling_months": limits.INTERVAL_MONTHS,
    "allowance": limits.ALLOWANCE,
}


def create_fleet(by: User, *, name: str, units: int, interval_months: int, **more: Any) -> Fleet:
    """Its creator manages it. `more` takes `start_month`, `established`, `time_zone`, settings.

    In place of a `starting_rate`, it takes the id of a fleet as `starting_rate_from`.
    """
    more = _with_borrowed_rate(by, more)
    fleet = Fleet(name=name.strip(), units=units, interval_months=interval_months, **more)
    limits.UNITS.check("units", units)
    fleet.method = fleet.method or limits.default_method(units)
    _check(fleet)
    fleet.open_month = fleet.start_month = fleet.start_month or fleet.current_month
    fleet.stale_from = ALREADY_STALE
    with transaction.atomic():
        fleet.save()
        begun = f"Set up “{fleet}”, from {fleet.start_month.name}, in {fleet.time_zone} time"
        established = ", already on its interval" if fleet.established else ""
        timeline.note(fleet, by, Topic.SETTINGS, "created", f"{begun}{established}.")
        team.give(fleet, by, by, Role.MANAGER)
        dated.begin_history(fleet, by)
    refreshing.refresh(fleet)
    fleet.role = Role.MANAGER
    return fleet


def update_fleet(
    fleet: Fleet, by: User, *, effective_month: Month | None = None, reason: str = "", **values: Any
) -> None:
    """Change any of what `create_fleet` takes.

    A new size holds from `effective_month`, by default the working month. New settings hold from
    the open month. Until something is recorded, a change simply corrects how the fleet began.
    """
    reason, values = dated.clean_reason(reason), _with_borrowed_rate(by, values, fleet)
    with changing(fleet) as locked:
        units_before = locked.units
        changed = {name for name, value in values.items() if getattr(locked, name) != value}
        if locked.roster_from:
            _refuse_for_roster(locked, changed, effective_month if "units" in values else None)
        before = _undated(locked)
        for name in changed:
            setattr(locked, name, values[name])
        locked.name = locked.name.strip()
        _check(locked)
        for what, value in _undated(locked).items():
            if value != before[what]:
                summary = f"Changed {what} from {before[what]} to {value}."
                timeline.note(locked, by, Topic.SETTINGS, "changed", summary, reason=reason)

        if selectors.recorded_rounds(locked).exists():
            _refuse_new_beginnings(changed)
            if changed.intersection(SETTINGS):
                dated.keep_settings(locked, by, locked.open_month, changed, reason)
            if "units" in changed:
                effective_month = effective_month or locked.working_month
        else:
            # A new size that comes with a date is not how the fleet began.
            if effective_month:
                locked.units = units_before
            dated.begin_history(locked, by, changed - {"units"} if effective_month else changed)
        if "units" in values and effective_month:
            check_size(locked, values["units"], effective_month)
            dated.set_size(locked, by, values["units"], effective_month, reason)


def set_archived(fleet: Fleet, by: User, archived: bool) -> None:
    """An archived fleet keeps all its records, takes no new ones and asks for nothing."""
    with changing(fleet, reads_replay=False, archived=True) as locked:
        if archived != locked.archived:
            locked.archived_at = timezone.now() if archived else None
            action = "archived" if archived else "restored"
            timeline.note(locked, by, Topic.SETTINGS, action, f"{action.capitalize()} the fleet.")


def _with_borrowed_rate(
    by: User, values: dict[str, Any], borrower: Fleet | None = None
) -> dict[str, Any]:
    rest = dict(values)
    if (lender := rest.pop("starting_rate_from", None)) is None:
        return rest
    if rest.get("starting_rate") not in (None, borrower and borrower.starting_rate):
        raise InputError("starting_rate", "Give a rate or a fleet to take it from, but not both.")
    return rest | {"starting_rate": borrowing.rate_of(by, lender, borrower)}


def _undated(fleet: Fleet) -> dict[str, str]:
    """In words, the values that have no dated history of their own."""
    return {
        "the name": f"“{fleet.name}”",
        "the time zone": fleet.time_zone,
        "the first month": fleet.start_month.name,
        "“already on its interval”": "yes" if fleet.established else "no",
    }


def _check(fleet: Fleet) -> None:
    if not 0 < len(fleet.name) <= NAME_LENGTH:
        raise InputError("name", f"Give the fleet a name of up to {NAME_LENGTH} characters.")
    for name, allowed in _RANGES.items():
        allowed.check(name, getattr(fleet, name))
    choices.check(fleet.settings)
    if fleet.time_zone not in clock.time_zones():
        raise InputError("time_zone", "Must be a time zone’s name, such as America/Chicago.")
    if fleet.start_month and fleet.start_month > fleet.current_month + 1:
        raise InputError("start_month", "Is too far in the future: the latest is next month.")


def _refuse_for_roster(fleet: Fleet, changed: set[str], resized_from: Month | None) -> None:
    if "start_month" in changed:
        raise InputError(
            "start_month", "For a roster, change the month in which the roster starts."
        )
    if ("units" in changed or resized_from) and fleet.has_roster_in(
        resized_from or fleet.working_month
    ):
        raise InputError("units", "A roster’s size follows its list: add or retire units there.")


def _refuse_new_beginnings(changed: set[str]) -> None:
    if "interval_months" in changed:
        raise InputError(
            "interval_months",
            "Changes only by a manager’s decision, once inspections are recorded: "
            "approve a recommendation, or set another interval with a reason.",
        )
    for name in changed.intersection(BEGINNINGS):
        raise InputError(name, "Cannot be changed once inspections are recorded.")


def check_size(fleet: Fleet, units: int, month: Month) -> None:
    """Refuse a size that cannot hold from `month` on."""
    access.refuse_archived(fleet)
    latest = fleet.current_month + 1
    if not fleet.start_month <= month <= latest:
        raise InputError(
            "effective_month", f"Must be from {fleet.start_month.name} to {latest.name}."
        )
    tallied = fleet.rounds.filter(by_unit=False, month__gte=month)
    if too_many := tallied.filter(inspected__gt=units).first():
        raise InputError(
            "units",
            f"{too_many.inspected:,} were inspected in {too_many.month.name}, which is more than "
            f"{units:,}. Date the new size from {(too_many.month + 1).name}.",
        )
