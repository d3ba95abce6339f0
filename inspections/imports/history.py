"""What an import did to a fleet besides adding rows: its dated changes, and when it begins."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils import timezone

from fleet import timeline
from fleet.locking import changing
from fleet.models import Changed, Fleet, Topic
from fleet.months import Month
from inspections import selectors
from inspections.models import Import

CHANGES = ("interval_changes", "size_changes", "settings_changes")


@contextmanager
def remembering(source: Import) -> Iterator[None]:
    """Note what the block changes. Use it with the fleet's row locked, once it is saved."""
    before = _standing(source.fleet_id)
    yield
    if (after := _standing(source.fleet_id)) != before:
        source.history = {"before": source.history.get("before", before), "after": after}
        source.save(update_fields=["history"])


def take_back(source: Import) -> bool:
    """Put the history back as it was. False if it must stay, since later work rests on it."""
    if not source.history:
        return True
    before, after = source.history["before"], source.history["after"]
    with changing(source.fleet, Changed.RECORDS, reads_replay=False) as locked:
        standing = _standing(locked.pk)
        if standing == before:
            return True
        # A roster that was only given another month has units, which are counted from that month.
        moved_roster = before["roster_from"] not in (None, after["roster_from"])
        if standing != after or moved_roster or _recorded_since(locked, source, before):
            return False
        for name in CHANGES:
            changes = getattr(locked, name)
            made = changes.filter(cancelled_at=None).exclude(pk__in=before[name])
            made.update(cancelled_at=timezone.now())
            changes.filter(pk__in=before[name]).update(cancelled_at=None)
        locked.open_month = locked.start_month = Month.parse(before["start_month"])
        if before["roster_from"] is None:
            locked.roster_from = None
            locked.summaries.all().delete()
        summary = f"Put the interval, size and start back as they were before “{source}”."
        timeline.note(locked, None, Topic.IMPORT, "reverted", summary)
    return True


def _standing(fleet_id: int) -> dict[str, Any]:
    fleet = Fleet.objects.get(pk=fleet_id)
    return {
        "start_month": str(fleet.start_month),
        "roster_from": fleet.roster_from and str(fleet.roster_from),
        **{
            name: sorted(
                getattr(fleet, name).filter(cancelled_at=None).values_list("pk", flat=True)
            )
            for name in CHANGES
        },
    }


def _recorded_since(fleet: Fleet, source: Import, before: dict[str, Any]) -> bool:
    since = source.created_at
    return (
        selectors.live_entries(fleet).filter(voided=False, created_at__gte=since).exists()
        or fleet.results.standing().filter(created_at__gte=since).exists()
        or (before["roster_from"] is None and fleet.roster.live().exists())
    )
