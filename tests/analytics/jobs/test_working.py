"""What workers do with a job, and what happens when they stop, overlap or fail."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import OperationalError, connection

from analytics.jobs import services, tasks, working
from analytics.jobs.models import Chunk
from analytics.simulation import ValidationStudy, validate
from fleet.background import leases
from fleet.background.leases import LeaseLostError
from fleet.errors import ConflictError


def claim():
    return leases.claim(working.waiting())


def after_work(job):
    tasks.run_chunks()
    job.refresh_from_db()
    return job


@pytest.fixture
def during_chunks(monkeypatch):
    """Have something happen as each chunk starts."""
    run_chunk = ValidationStudy.run_chunk

    def arrange(event):
        def interrupted(study, index, checkpoint):
            event()
            return run_chunk(study, index, checkpoint)

        monkeypatch.setattr(ValidationStudy, "run_chunk", interrupted)

    return arrange


def test_a_job_moves_a_chunk_at_a_time_to_the_result_of_the_command(job):
    steps = [(job.state, job.chunks_done)]
    while lease := claim():
        working.work_on(lease)
        job.refresh_from_db()
        steps.append((job.state, job.chunks_done))
    assert steps == [("queued", 0), ("running", 1), ("running", 2), ("running", 3), ("done", 3)]
    assert job.result == validate(**job.parameters)
    assert job.finished_at
    assert not Chunk.objects.exists()


def test_a_new_job_does_not_wait_for_the_end_of_an_older_one(job, submit):
    working.work_on(claim())
    newer = submit()
    assert claim().row.simulation == newer


def test_a_held_chunk_waits_for_its_lease_and_its_late_holder_saves_nothing(job, lapse):
    late = claim()
    assert (after_work(job).state, job.chunks_done) == ("running", 2)
    lapse()
    successor = claim()
    assert (successor.row.pk, successor.row.attempts) == (late.row.pk, 2)
    with pytest.raises(LeaseLostError), late.held():
        working.work_on(late)
    working.work_on(successor)
    assert after_work(job).result == validate(**job.parameters)


def test_a_chunk_worked_twice_under_one_lease_counts_once(job):
    lease = claim()
    working.work_on(lease)
    with pytest.raises(LeaseLostError), lease.held():
        working.work_on(lease)
    job.refresh_from_db()
    assert job.chunks_done == 1


def test_a_chunk_that_keeps_killing_its_worker_fails_the_job(job, lapse):
    for _ in range(working.MAX_ATTEMPTS):
        claim()
        lapse()
    assert after_work(job).state == "failed"
    assert "A worker stopped 5 times" in job.error
    assert not Chunk.objects.exists()


def test_the_last_attempt_still_counts(job, lapse):
    for _ in range(working.MAX_ATTEMPTS - 1):
        claim()
        lapse()
    assert after_work(job).state == "done"


def test_a_worker_that_is_told_to_stop_gives_its_chunk_back(job, during_chunks, monkeypatch):
    monkeypatch.setattr(leases, "stopping", threading.Event())
    during_chunks(leases.stopping.set)
    assert after_work(job).chunks_done == 0
    assert set(job.chunks.values_list("attempts", "lease_until")) == {(0, None)}


def test_a_fault_fails_its_own_job_and_says_why(job, submit, during_chunks):
    other, divisors = submit(), [0]
    during_chunks(lambda: divisors and 1 / divisors.pop())
    assert (after_work(job).state, job.result) == ("failed", None)
    assert job.error == "ZeroDivisionError: division by zero"
    assert after_work(other).state == "done"


def test_a_lost_database_only_delays_a_job(job, during_chunks, lapse):
    def lose():
        raise OperationalError

    during_chunks(lose)
    with pytest.raises(OperationalError):
        tasks.run_chunks()
    during_chunks(lambda: None)
    lapse()
    assert after_work(job).state == "done"


def test_a_chunk_past_its_deadline_fails_the_job(job, monkeypatch):
    monkeypatch.setattr(working, "CHUNK_DEADLINE_SECONDS", -1)
    assert "One part took longer than" in after_work(job).error


def test_a_job_that_a_new_version_cuts_differently_is_not_mixed_up(job, monkeypatch):
    monkeypatch.setattr(ValidationStudy, "chunks", 4)
    assert "The site was upgraded" in after_work(job).error


def test_a_job_cancelled_in_mid_chunk_saves_nothing_more(job, during_chunks):
    during_chunks(lambda: services.cancel(job))
    assert (after_work(job).state, job.chunks_done, job.result) == ("cancelled", 0, None)
    assert not Chunk.objects.exists()


def test_cancelling_too_late_keeps_the_result(job):
    tasks.run_chunks()
    with pytest.raises(ConflictError, match="already ended"):
        services.cancel(job)
    assert job.result["runs"] == 200


def test_the_tick_wakes_workers_only_for_a_chunk_that_nobody_holds(job, lapse, monkeypatch):
    woken = []
    monkeypatch.setattr(tasks, "wake", lambda task, copies: woken.append(task))
    while claim():
        pass
    tasks.resume()
    assert woken == []
    lapse()
    tasks.resume()
    assert woken == [tasks.run_chunks]


@pytest.mark.django_db(transaction=True)
def test_racing_workers_run_each_chunk_once(submit, during_chunks):
    jobs, started, together = [submit(), submit()], [], threading.Barrier(4)
    during_chunks(lambda: started.append(True))

    def worker(_):
        together.wait()
        leases.drain(working.waiting, working.work_on, threading.Semaphore())
        connection.close()

    with ThreadPoolExecutor(together.parties) as pool:
        list(pool.map(worker, range(together.parties)))
    assert len(started) == 6
    first, second = (after_work(job).result for job in jobs)
    assert first == second is not None
