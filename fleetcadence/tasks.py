"""The tick: a short look at the database for whatever is due. Running it twice does no harm."""

import logging

from celery import shared_task

from analytics.jobs import tasks as jobs
from fleet.background import ALERTS_QUEUE, presence
from inspections.imports import tasks as imports

logger = logging.getLogger(__name__)

STEPS = [presence.report_tick, jobs.resume, imports.resume]


@shared_task(queue=ALERTS_QUEUE)
def tick() -> None:
    for step in STEPS:
        try:
            step()
        except Exception:
            logger.exception("The tick could not run %s", step.__module__)
