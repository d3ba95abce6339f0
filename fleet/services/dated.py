"""Dated changes of interval, size and settings. Call these with the fleet's row locked."""

from collections.abc import Set
from typing import Any

from django.db.models import Q
from django.utils import timezone

from fleet import limits, selectors
from fleet.limits import InputError
from fleet.models import Fleet, IntervalChange, SettingsChange, SizeChange, User
from fleet.models.changes import REASON_LENGTH
from fleet.models.fleets import SETTINGS
from fleet.months import Month, in_force

# The allowance only draws the band, so no review depends on it.
REVIEWED_SETTINGS = frozenset(SETTINGS) - {"allowance"}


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


def cancel_sizes_after(fleet: Fleet, month: Month) -> None:
    _cancel(fleet, SizeChange, Q(effective_month__gt=month))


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
    _cancel(fleet, SizeChange, Q(effective_month__gte=month))
    earlier = selectors.sizes(fleet)
    if not earlier or in_force(earlier, month) != units:
        fleet.size_changes.create(units=units, **_stamp(fleet, by, month, reason))


def keep_settings(fleet: Fleet, by: User, month: Month, changed: set[str], reason: str) -> None:
    """Record the fleet's settings as in force from `month` on."""
    _cancel(fleet, SettingsChange, Q(effective_month__gte=month))
    fleet.settings_changes.create(
        runs_review=bool(changed & REVIEWED_SETTINGS),
        **fleet.settings,
        **_stamp(fleet, by, month, reason),
    )


def begin_history(fleet: Fleet, by: User, changed: Set[str] = frozenset({"start_month"})) -> None:
    """Make the `changed` values the fleet's starting ones. A new start makes all of them so."""
    start = fleet.start_month
    if changed & {"start_month", "interval_months"}:
        _cancel(fleet, IntervalChange, Q())
        set_interval(fleet, by, fleet.interval_months, start, "The starting interval.")
    if changed & {"start_month", "units"}:
        _cancel(fleet, SizeChange, Q())
        set_size(fleet, by, fleet.units, start, "The starting size.")
    if changed & {"start_month", *SETTINGS}:
        _cancel(fleet, SettingsChange, Q())
        keep_settings(fleet, by, start, set(), "The starting settings.")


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
