"""Replay a fleet, and store what follows from it."""

from contextlib import suppress
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from analytics.models import Recommendation
from analytics.procedure import Replay
from analytics.replay import recommending, schedule, status
from analytics.replay.loading import replay_fleet
from analytics.signals import fleet_replayed
from fleet import clock
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.locking import changing, lock
from fleet.models import Fleet, User
from inspections.selectors import current_work


def refresh(fleet_id: int) -> None:
    """Bring a stale fleet up to date. It is safe to call at any time, from any number of places."""
    fleet, now = Fleet.objects.get(pk=fleet_id), timezone.now()
    if not fleet.is_stale:
        return
    # Computed before the lock is taken. A write in between can leave the inputs at odds.
    result = None
    with suppress(InputError, KeyError):
        result = replay_fleet(fleet, now)
    with transaction.atomic():
        locked = lock(fleet_id)
        if not locked.is_stale:
            return
        if result is None or locked.revision != fleet.revision:
            now = timezone.now()
            result = replay_fleet(locked, now)
        _store(locked, result, now)


def request_review(fleet: Fleet, by: User) -> Recommendation:
    """Review the latest interval's records now. Asking again on the same records adds nothing."""
    with changing(fleet) as locked:
        # The revision that this write makes, which puts it after all that was raised before.
        revision = locked.revision + 1
        recommendation = recommending.raise_requested(locked, replay_fleet(locked), by, revision)
        if recommendation is None:
            raise ConflictError(
                "There is nothing to review yet: the latest interval has no closed month in which "
                "failures were counted on units that had been inspected before."
            )
    recommendation.refresh_from_db()
    recommendation.fleet = fleet
    return recommendation


def _store(fleet: Fleet, result: Replay, now: datetime) -> None:
    closed = result.closed_through
    fleet.open_month = fleet.start_month if closed is None else closed + 1
    fleet.units, fleet.interval_months = result.now.units, result.now.interval_months
    fleet.stale_from = None if fleet.archived else clock.next_turn(fleet.time_zone, now)
    schedule.store(fleet, result)
    fleet.work_rank = min((work.rank for work in current_work([fleet])), default=0)
    fleet.save(update_fields=["open_month", "units", "interval_months", "stale_from", "work_rank"])

    status.store(fleet, result, recommending.store(fleet, result))
    fleet_replayed.send(Fleet, fleet=fleet, result=result)
