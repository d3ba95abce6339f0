"""Dated changes of interval, size and settings. Call these with the fleet's row locked."""

from typing import Any

from django.db.models import Q
from django.utils import timezone

from fleet import limits, selectors
from fleet.limits import InputError
from fleet.models import Fleet, IntervalChange, SettingsChange, SizeChange, User
from fleet.models.changes import REASON_LENGTH
from fleet.months import Month, in_force

_NEEDS_NO_REVIEW = {"allowance"}


def clean_reason(reason: str, needed_because: str | None = None) -> str:
    reason = reason.strip()
    if needed_because and not reason:
        raise InputError("reason", f"Give a reason: {needed_because}.")
    if len(reason) > REASON_LENGTH:
        raise InputError("reason", f"Keep the reason within {REASON_LENGTH:,} characters.")
    return reason


def earliest_change_month(fleet: Fleet) -> Month:
    """Work that is recorded was done at the interval of its time, so a change comes after it."""
    last = selectors.last_recorded_month(fleet)
    return fleet.start_month if last is None else last + 1


def default_change_month(fleet: Fleet) -> Month:
    return max(fleet.current_month, earliest_change_month(fleet))


def cancel_planned_interval(fleet: Fleet) -> None:
    _cancel(fleet, IntervalChange, Q(effective_month__gt=fleet.working_month))


def set_interval(fleet: Fleet, by: User, interval_months: int, month: Month, reason: str) -> None:
    """From `month` on, replacing any change dated then or later."""
    limits.INTERVAL_MONTHS.check("interval_months", interval_months)
    _cancel(fleet, IntervalChange, Q(effective_month__gte=month))
    earlier = selectors.intervals(fleet)
    if not earlier or in_force(earlier, month) != interval_months:
        fleet.interval_changes.create(
            interval_months=interval_months, **_stamp(fleet, by, month, reason)
        )


def set_size(fleet: Fleet, by: User, units: int, month: Month, reason: str) -> None:
    """From `month` on, replacing any change dated then or later."""
    limits.UNITS.check("units", units)
    if too_many := fleet.rounds.filter(month__gte=month, inspected__gt=units).first():
        raise InputError(
            "units",
            f"{too_many.inspected:,} were inspected in {too_many.month.name}, which is more than "
            f"{units:,}. Date the new size from {(too_many.month + 1).name}.",
        )
    _cancel(fleet, SizeChange, Q(effective_month__gte=month))
    earlier = selectors.sizes(fleet)
    if not earlier or in_force(earlier, month) != units:
        fleet.size_changes.create(units=units, **_stamp(fleet, by, month, reason))


def keep_settings(fleet: Fleet, by: User, month: Month, changed: set[str], reason: str) -> None:
    """Record the fleet's settings as in force from `month` on."""
    _cancel(fleet, SettingsChange, Q(effective_month__gte=month))
    fleet.settings_changes.create(
        runs_review=bool(changed - _NEEDS_NO_REVIEW),
        **fleet.settings,
        **_stamp(fleet, by, month, reason),
    )


def begin_history(fleet: Fleet, by: User) -> None:
    """Make the fleet's size, interval and settings its starting ones."""
    for model in IntervalChange, SizeChange, SettingsChange:
        _cancel(fleet, model, Q())
    set_interval(fleet, by, fleet.interval_months, fleet.start_month, "The starting interval.")
    set_size(fleet, by, fleet.units, fleet.start_month, "The starting size.")
    keep_settings(fleet, by, fleet.start_month, set(), "The starting settings.")


def _cancel(
    fleet: Fleet, model: type[IntervalChange | SizeChange | SettingsChange], which: Q
) -> None:
    model.objects.filter(which, fleet=fleet, cancelled_at=None).update(cancelled_at=timezone.now())


def _stamp(fleet: Fleet, by: User, month: Month, reason: str) -> dict[str, Any]:
    return {
        "effective_month": month,
        "reason": reason,
        "created_by": by,
        "revision": fleet.revision,
    }
