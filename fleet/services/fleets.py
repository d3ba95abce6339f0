"""Setting a fleet up, changing it and archiving it."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet import clock, limits, selectors
from fleet.limits import InputError
from fleet.locking import announce, changing
from fleet.models import Fleet, Method, Role, Trigger, User
from fleet.models.fleets import NAME_LENGTH, SETTINGS
from fleet.months import Month
from fleet.services import dated

# These say how the fleet began. Records are read in their light, so they are fixed by the first.
BEGINNINGS = ("start_month", "established", "interval_months")
_RANGES = {
    "units": limits.UNITS,
    "interval_months": limits.INTERVAL_MONTHS,
    "target": limits.TARGET,
    "confidence": limits.CONFIDENCE,
    "ceiling_months": limits.INTERVAL_MONTHS,
    "allowance": limits.ALLOWANCE,
}


def create_fleet(by: User, *, name: str, units: int, interval_months: int, **more: Any) -> Fleet:
    """Its creator manages it. `more` takes `start_month`, `established`, `time_zone`, settings."""
    fleet = Fleet(name=name.strip(), units=units, interval_months=interval_months, **more)
    limits.UNITS.check("units", units)
    fleet.method = fleet.method or limits.default_method(units)
    _check(fleet)
    fleet.open_month = fleet.start_month = fleet.start_month or fleet.current_month
    fleet.stale_from = timezone.now()
    with transaction.atomic():
        fleet.save()
        fleet.memberships.create(user=by, role=Role.MANAGER, created_by=by)
        dated.begin_history(fleet, by)
    announce(fleet)
    fleet.role = Role.MANAGER
    return fleet


def update_fleet(
    fleet: Fleet, by: User, *, effective_month: Month | None = None, reason: str = "", **values: Any
) -> None:
    """Change any of what `create_fleet` takes.

    A new size holds from `effective_month`, by default the working month. New settings hold from
    the open month. Until something is recorded, a change simply corrects how the fleet began.
    """
    reason = dated.clean_reason(reason)
    with changing(fleet) as locked:
        changed = {name for name, value in values.items() if getattr(locked, name) != value}
        for name in changed:
            setattr(locked, name, values[name])
        locked.name = locked.name.strip()
        _check(locked)

        if not selectors.recorded_rounds(locked).exists() and effective_month is None:
            if changed & {*BEGINNINGS, *SETTINGS, "units"}:
                dated.begin_history(locked, by)
            return
        _refuse_new_beginnings(changed)
        if "units" in changed or ("units" in values and effective_month):
            month = effective_month or locked.working_month
            _check_size_month(locked, month)
            dated.set_size(locked, by, locked.units, month, reason)
        if changed.intersection(SETTINGS):
            dated.keep_settings(locked, by, locked.open_month, changed & set(SETTINGS), reason)


def set_archived(fleet: Fleet, archived: bool) -> None:
    """An archived fleet keeps all its records, takes no new ones and asks for nothing."""
    with changing(fleet, archived=True) as locked:
        locked.archived_at = (locked.archived_at or timezone.now()) if archived else None


def _check(fleet: Fleet) -> None:
    if not 0 < len(fleet.name) <= NAME_LENGTH:
        raise InputError("name", f"Give the fleet a name of up to {NAME_LENGTH} characters.")
    for name, allowed in _RANGES.items():
        allowed.check(name, getattr(fleet, name))
    for name, choices in ("method", Method.values), ("trigger", Trigger.values):
        if getattr(fleet, name) not in choices:
            raise InputError(name, f"Must be {' or '.join(choices)}.")
    if fleet.time_zone not in clock.time_zones():
        raise InputError("time_zone", "Must be a time zone’s name, such as America/Chicago.")
    if fleet.start_month and fleet.start_month > fleet.current_month + 1:
        raise InputError("start_month", "Is too far in the future: the latest is next month.")


def _refuse_new_beginnings(changed: set[str]) -> None:
    if "interval_months" in changed:
        raise InputError(
            "interval_months",
            "Changes only by a manager’s decision, once inspections are recorded: "
            "approve a recommendation, or set another interval with a reason.",
        )
    for name in changed.intersection(BEGINNINGS):
        raise InputError(name, "Cannot be changed once inspections are recorded.")


def _check_size_month(fleet: Fleet, month: Month) -> None:
    latest = fleet.current_month + 1
    if not fleet.start_month <= month <= latest:
        raise InputError(
            "effective_month", f"Must be from {fleet.start_month.name} to {latest.name}."
        )
