"""The Compose file's processes, on real Redis and PostgreSQL, while things go wrong."""

import signal
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from celery import Celery

from analytics.jobs.tasks import run_chunks
from fleet.background import JOBS_QUEUE
from tests.servers import eventually
from tests.services.compose import CONTAINERS, running_stack
from tests.services.jobs import CHUNKS, Jobs, undisturbed_result

# The database notes every write to a job, and who made it. While the test holds lock 1, a worker
# that is about to work on a job's first chunk waits.
WATCH = """
CREATE TABLE writes (id serial, job bigint, state text, chunks_done int, writer text);
CREATE FUNCTION watch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF OLD.state = 'queued' THEN PERFORM pg_advisory_xact_lock_shared(1); END IF;
    INSERT INTO writes
    VALUES (DEFAULT, NEW.id, NEW.state, NEW.chunks_done, current_setting('application_name'));
    RETURN NEW;
END $$;
CREATE TRIGGER watch AFTER UPDATE ON analytics_simulation FOR EACH ROW EXECUTE FUNCTION watch();
"""


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with running_stack(tmp_path_factory.mktemp("stack")) as running:
        running.database.execute(WATCH)
        yield running


@pytest.fixture(scope="module")
def jobs(stack):
    added = stack.run("web", "fleetcadence", "adduser", "robot", "--print-token")
    return Jobs(stack.url, added.stdout.split()[-1])


def column(stack, query, *values):
    return [row[0] for row in stack.database.execute(query, values)]


def assert_ends_once(stack, jobs, job):
    assert jobs.result(job) == undisturbed_result()
    query = "SELECT state, chunks_done FROM writes WHERE job = %s ORDER BY id"
    steps = [("running", done) for done in range(CHUNKS + 1)]
    assert stack.database.execute(query, [job]).fetchall() == [*steps, ("done", CHUNKS)]


@contextmanager
def in_mid_job(stack, jobs):
    """Start a job, and hold the worker that has claimed its first chunk."""
    waiting = "SELECT application_name FROM pg_stat_activity WHERE wait_event = 'advisory'"
    stack.database.execute("SELECT pg_advisory_lock(1)")
    try:
        job = jobs.start()
        (worker,) = eventually(lambda: column(stack, waiting))
        yield SimpleNamespace(job=job, worker=worker, process=stack.processes[worker])
    finally:
        stack.database.execute("SELECT pg_advisory_unlock(1)")


def test_every_service_is_healthy_and_a_job_runs(stack, jobs):
    assert all(map(stack.is_healthy, (*CONTAINERS, "redis", "postgres")))
    assert_ends_once(stack, jobs, jobs.start())


def test_redis_frozen_while_a_job_is_submitted(stack, jobs):
    stack.redis.process.send_signal(signal.SIGSTOP)
    try:
        job = jobs.start()
        eventually(lambda: "did not take" in stack.log("web"))
    finally:
        stack.redis.process.send_signal(signal.SIGCONT)
    assert_ends_once(stack, jobs, job)


def test_redis_restarted_empty(stack, jobs):
    with in_mid_job(stack, jobs) as held:
        stack.redis.kill()
    try:
        assert_ends_once(stack, jobs, held.job)
        job = jobs.start()
    finally:
        stack.redis.start()
    assert_ends_once(stack, jobs, job)


def test_a_chunk_delivered_to_two_workers(stack, jobs):
    with in_mid_job(stack, jobs) as held:
        held.process.send_signal(signal.SIGSTOP)
    eventually(lambda: jobs.read(held.job)["progress"] == (CHUNKS - 1) / CHUNKS)
    # The next test waits for a lease to run out by itself.
    stack.database.execute("UPDATE analytics_chunk SET lease_until = now() WHERE summary = ''")
    with Celery(broker=stack.redis.url, set_as_current=False, fixups=[]) as sender:
        for _ in range(4):
            sender.send_task(run_chunks.name, task_id="the same message", queue=JOBS_QUEUE)
    first_attempts = (
        "SELECT id FROM analytics_chunk WHERE summary = '' AND index >= 0 AND attempts = 1"
    )
    eventually(lambda: not column(stack, first_attempts))
    held.process.send_signal(signal.SIGCONT)
    assert_ends_once(stack, jobs, held.job)
    writers = column(stack, "SELECT DISTINCT writer FROM writes WHERE job = %s", held.job)
    assert sorted(writers) == ["worker-1", "worker-2"]


def test_a_worker_killed_in_mid_job(stack, jobs):
    with in_mid_job(stack, jobs) as held:
        held.process.kill()
        held.process.wait()
    stack.start(held.worker)
    assert_ends_once(stack, jobs, held.job)
