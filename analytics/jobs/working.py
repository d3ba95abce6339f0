"""A worker's side of a job: one chunk at a time, each saved once."""

import json
import logging
import time
from collections.abc import Iterator
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from analytics.jobs.kinds import kind_of
from analytics.jobs.models import UNFINISHED, Chunk, JobState, Simulation
from analytics.study import Json
from fleet.background.leases import Lease, LeaseLostError, unguarded

MAX_ATTEMPTS = 5
CHUNK_DEADLINE_SECONDS = 300

logger = logging.getLogger(__name__)


def waiting() -> QuerySet[Chunk]:
    return Chunk.objects.filter(summary="")


def work_on(lease: Lease[Chunk]) -> None:
    chunk = lease.row
    simulation = chunk.simulation
    if chunk.attempts > MAX_ATTEMPTS:
        why = f"A worker stopped {MAX_ATTEMPTS} times in the same part. It may be short of memory."
        finish(simulation, JobState.FAILED, error=why)
        return
    with unguarded():
        queued = Simulation.objects.filter(pk=simulation.pk, state=JobState.QUEUED)
        queued.update(state=JobState.RUNNING)
    try:
        answer = _compute(lease, simulation)
    except (LeaseLostError, DatabaseError):
        raise
    except Exception as error:
        # The same inputs would fail the same way, so it is not tried again.
        if finish(simulation, JobState.FAILED, error=f"{type(error).__name__}: {error}"):
            logger.exception("Simulation %s failed", simulation.pk)
        return
    _save(chunk, answer)


def finish(simulation: Simulation, state: JobState, **outcome: Any) -> bool:
    """End a job, unless it has ended already."""
    with transaction.atomic():
        _lock(simulation.pk)
        unfinished = Simulation.objects.filter(pk=simulation.pk, state__in=UNFINISHED)
        ended = unfinished.update(state=state, finished_at=timezone.now(), **outcome)
        simulation.chunks.all().delete()
    return bool(ended)


def _compute(lease: Lease[Chunk], simulation: Simulation) -> str:
    study = kind_of(simulation).study(simulation.parameters)
    if study.chunks != simulation.chunks_total:
        raise RuntimeError("The site was upgraded while this ran. Start it again.")
    if lease.row.index == Chunk.COMBINE:
        return json.dumps(study.combine(_summaries(simulation)), allow_nan=False)
    deadline = time.monotonic() + CHUNK_DEADLINE_SECONDS

    def checkpoint() -> None:
        lease.check()
        if time.monotonic() > deadline:
            raise TimeoutError(f"One part took longer than {CHUNK_DEADLINE_SECONDS} seconds.")

    return json.dumps(study.run_chunk(lease.row.index, checkpoint))


def _summaries(simulation: Simulation) -> Iterator[Json]:
    texts = simulation.chunks.exclude(index=Chunk.COMBINE).values_list("summary", flat=True)
    return map(json.loads, texts.iterator(chunk_size=20))


def _lock(simulation_id: int) -> Simulation:
    """A job is always locked before any of its chunks."""
    return Simulation.objects.select_for_update(no_key=True).get(pk=simulation_id)


def _save(chunk: Chunk, answer: str) -> None:
    with transaction.atomic():
        simulation = _lock(chunk.simulation_id)
        if chunk.index == Chunk.COMBINE:
            finish(simulation, JobState.DONE, result_json=answer)
            return
        simulation.chunks_done += 1
        simulation.save(update_fields=["chunks_done"])
        if simulation.chunks_done == simulation.chunks_total:
            simulation.chunks.create(index=Chunk.COMBINE)
        # The lease is spent, so nothing can be saved under it again.
        Chunk.objects.filter(pk=chunk.pk).update(summary=answer, lease_token="")
