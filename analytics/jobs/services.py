"""Starting and cancelling jobs."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from analytics.jobs import tasks, working
from analytics.jobs.kinds import all_kinds
from analytics.jobs.models import TITLE_LENGTH, UNFINISHED, Chunk, JobState, Simulation
from analytics.models import Recommendation
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import Fleet, User

MAX_UNFINISHED_JOBS = 10


def submit(
    by: User,
    kind: str,
    parameters: Mapping[str, Any],
    *,
    fleet: Fleet | None = None,
    recommendation: Recommendation | None = None,
) -> Simulation:
    """Queue a study. One that is kept with a fleet is seen by all who have a role in it."""
    if kind not in all_kinds():
        raise InputError("kind", f"Must be {' or '.join(all_kinds())}.")
    study = all_kinds()[kind].study(parameters)
    with transaction.atomic():
        User.objects.select_for_update(no_key=True).get(pk=by.pk)
        if by.simulations.filter(state__in=UNFINISHED).count() >= MAX_UNFINISHED_JOBS:
            raise InputError(
                "jobs",
                f"One person may have {MAX_UNFINISHED_JOBS} waiting or running at once. "
                "Let one finish, or cancel one.",
            )
        simulation = Simulation.objects.create(
            kind=kind,
            title=study.title[:TITLE_LENGTH],
            parameters=study.parameters,
            fleet=recommendation.fleet if recommendation else fleet,
            recommendation=recommendation,
            chunks_total=study.chunks,
            created_by=by,
        )
        Chunk.objects.bulk_create(
            Chunk(simulation=simulation, index=index) for index in range(study.chunks)
        )
        tasks.wake_workers()
    return simulation


def cancel(simulation: Simulation) -> None:
    """Workers notice within seconds, and save nothing more."""
    working.finish(simulation, JobState.CANCELLED)
    simulation.refresh_from_db()
    if simulation.state != JobState.CANCELLED:
        raise ConflictError("This job had already ended, so there was nothing to cancel.")
