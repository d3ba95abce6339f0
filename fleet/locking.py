"""The one way to write to a fleet: one transaction, its row locked, and a replay afterwards."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from django.db import transaction

from fleet.errors import ConflictError
from fleet.models import Fleet
from fleet.signals import fleet_changed

# A `stale_from` that has passed on every clock, even one that is slow or has just been set back.
ALREADY_STALE = datetime(1970, 1, 1, tzinfo=UTC)


def lock(fleet_id: int) -> Fleet:
    return Fleet.objects.select_for_update(no_key=True).get(pk=fleet_id)


@contextmanager
def changing(fleet: Fleet, *, reads_replay: bool = True, archived: bool = False) -> Iterator[Fleet]:
    """Yield the locked row, save it, then replay outside the transaction and reload `fleet`.

    The fleet is marked stale in the same commit, so a crash before the replay loses nothing.
    A write that does not read what the replay keeps need not wait for one under the lock.
    """
    with transaction.atomic():
        locked = lock(fleet.pk)
        if locked.archived and not archived:
            raise ConflictError("This fleet is archived. A manager can restore it in its settings.")
        if reads_replay and locked.is_stale:
            fleet_changed.send(Fleet, fleet_id=fleet.pk)
            locked.refresh_from_db()
        yield locked
        locked.revision += 1
        locked.stale_from = ALREADY_STALE
        locked.save()
    announce(fleet)


def announce(fleet: Fleet) -> None:
    """Tell the higher apps of a committed write. If they fail, it is logged, and still saved."""
    fleet_changed.send_robust(Fleet, fleet_id=fleet.pk)
    fleet.refresh_from_db()
