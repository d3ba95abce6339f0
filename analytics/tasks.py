"""Closing months that the clock has overtaken, with nobody looking."""

import logging
from threading import Lock

from celery import shared_task
from django.db import OperationalError
from django.db.models import QuerySet
from django.utils import timezone

from analytics.replay.replaying import refresh
from fleet.background import leases
from fleet.background.waking import wake
from fleet.models import Fleet

logger = logging.getLogger(__name__)
_closing = Lock()


def stale_fleets() -> QuerySet[Fleet]:
    return Fleet.objects.filter(stale_from__lte=timezone.now()).order_by("stale_from", "pk")


@shared_task
def close_months() -> None:
    if not _closing.acquire(blocking=False):
        return
    try:
        for fleet_id in stale_fleets().values_list("pk", flat=True):
            if leases.stopping.is_set():
                return
            try:
                refresh(fleet_id)
            except OperationalError:
                raise
            except Exception:
                # One fleet's trouble must not keep the alerts of the others back.
                logger.exception("Could not bring fleet %s up to date", fleet_id)
    finally:
        _closing.release()


def resume() -> None:
    if stale_fleets().exists():
        wake(close_months)
