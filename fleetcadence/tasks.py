"""The tick: a short look at the database for whatever is due. Running it twice does no harm."""

import logging
from importlib import import_module
from importlib.util import find_spec

from celery import shared_task

from analytics.jobs import tasks as jobs
from fleet.background import ALERTS_QUEUE, presence

logger = logging.getLogger(__name__)

STEPS = [presence.report_tick, jobs.resume]
if find_spec("inspections.imports.tasks"):
    STEPS.append(import_module("inspections.imports.tasks").resume)


@shared_task(queue=ALERTS_QUEUE)
def tick() -> None:
    for step in STEPS:
        try:
            step()
        except Exception:
            logger.exception("The tick could not run %s", step.__module__)
