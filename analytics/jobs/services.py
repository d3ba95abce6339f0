"""Starting and cancelling jobs."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.text import Truncator

from analytics.jobs import selectors, tasks, working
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
            title=Truncator(study.title).chars(TITLE_LENGTH),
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


def run_again(by: User, job: Simulation) -> Simulation:
    """One with a result gets a new seed, since its own would only repeat that result.

    One without takes its old place, if `by` may keep jobs with its fleet.
    """
    if job.result_json:
        return submit(by, job.kind, job.parameters | {"seed": None})
    if not job.is_finished:
        raise ConflictError("It has not ended yet.")
    if not selectors.manages(by, job):
        return submit(by, job.kind, job.parameters)
    return submit(by, job.kind, job.parameters, fleet=job.fleet, recommendation=job.recommendation)


def cancel(simulation: Simulation) -> None:
    """Workers notice within seconds, and save nothing more."""
    working.finish(simulation, JobState.CANCELLED)
    simulation.refresh_from_db()
    if simulation.state != JobState.CANCELLED:
        raise ConflictError("This job had already ended, so there was nothing to cancel.")
