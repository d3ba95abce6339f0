"""Large files, which a worker takes. Here every file counts as large."""

import pytest
from django.db import OperationalError

from fleet.errors import ConflictError
from fleetcadence.tasks import tick
from inspections.imports import services, tasks, working
from inspections.rosters import bulk
from tests.api.client import Client, answer
from tests.inspections.imports.steps import refused, results, rounds, send
from tests.inspections.rosters.steps import assert_in_step
from tests.support import text_of

LOG = results(*rounds(24, 2))


@pytest.fixture
def fleet(make_fleet, monkeypatch):
    monkeypatch.setattr(services, "SMALL_BYTES", 0)
    monkeypatch.setattr(bulk, "BATCH_RESULTS", 10)
    monkeypatch.setattr("fleet.background.leases.RENEW_SECONDS", 3600)
    return make_fleet("2020-01", units=24, established=False)


def worked(upload):
    tasks.run_imports()
    upload.refresh_from_db()
    return upload


def stop_at(monkeypatch, name, call, error):
    """Make one call of a step in `bulk` fail, as if the worker had died there."""
    real, calls = getattr(bulk, name), []

    def step(*args):
        calls.append(args)
        if len(calls) == call:
            raise error
        return real(*args)

    monkeypatch.setattr(bulk, name, step)


@pytest.mark.slow
def test_each_step_answers_202_and_waits_for_a_worker(fleet, people, as_person):
    api, page = Client.of(people.manager), as_person("manager")
    sent = answer(api.send("POST", f"fleets/{fleet.pk}/imports/?preview=1", LOG, "text/csv"), 202)
    path = f"imports/{sent['id']}/"
    assert "No worker is running" in text_of(page.get(f"/{path}progress/"))

    for action, state, live in ("", "ready", 0), ("commit", "done", 48), ("undo", "undone", 0):
        if action:
            answer(api.post(f"{path}{action}/"), 202)
        tasks.run_imports()
        assert (api.read(path)["state"], fleet.results.live().count()) == (state, live)
    assert page.get(f"/{path}progress/")["HX-Refresh"] == "true"


@pytest.mark.slow
@pytest.mark.parametrize(("step", "call"), [("_store", 3), ("publish", 1)])
def test_a_crash_shows_nothing_and_the_tick_resumes_it(
    fleet, people, monkeypatch, clock, step, call
):
    upload, woken = send(fleet, people.manager, LOG, commit_at_once=True), []
    stop_at(monkeypatch, step, call, OperationalError())
    monkeypatch.setattr(tasks, "wake", woken.append)
    with pytest.raises(OperationalError):
        tasks.run_imports()
    upload.refresh_from_db()
    assert working.READING_SHARE < upload.progress < 1
    assert (fleet.results.exists(), fleet.results.live().exists()) == (True, False)

    clock("2023-01-16")
    tick()

    assert woken == [tasks.run_imports]
    assert worked(upload).saved
    assert fleet.results.count() == fleet.results.live().count() == 48
    assert_in_step(fleet)


@pytest.mark.slow
def test_a_fault_halfway_leaves_the_fleet_as_it_was(fleet, people, monkeypatch):
    stop_at(monkeypatch, "_store", 3, RuntimeError())

    upload = worked(send(fleet, people.manager, LOG, commit_at_once=True))

    assert "Something went wrong" in refused(upload)
    fleet.refresh_from_db()
    assert (fleet.roster_from, fleet.results.live().count()) == (None, 0)
    assert worked(send(fleet, people.manager, LOG, commit_at_once=True)).saved
    assert fleet.results.live().count() == 48
    assert_in_step(fleet)


def test_a_file_that_keeps_stopping_workers_is_given_up(fleet, people):
    upload = send(fleet, people.manager, LOG)
    fleet.uploads.update(attempts=working.MAX_ATTEMPTS)

    assert "A worker stopped 3 times" in refused(worked(upload))


def test_a_fleet_takes_one_import_at_a_time(fleet, people):
    first, second = (worked(send(fleet, people.manager, LOG)) for _ in range(2))
    services.commit(first)

    with pytest.raises(ConflictError, match="Another import is under way"):
        services.commit(second)


@pytest.mark.slow
def test_a_draft_nobody_came_back_to_is_cleared(fleet, people, clock):
    done = worked(send(fleet, people.manager, LOG, commit_at_once=True))
    worked(send(fleet, people.manager, LOG))
    clock("2023-01-20")
    recent = worked(send(fleet, people.manager, LOG))

    clock("2023-01-23")
    tasks.resume()

    assert list(fleet.uploads.all()) == [recent, done]
    assert not done.parts.filter(of="file").exists()
