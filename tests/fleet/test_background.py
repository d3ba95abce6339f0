"""Leases, wake-ups and presence. A job's chunks stand for any row of work."""

import threading
from types import SimpleNamespace

import pytest

from analytics.jobs import services
from analytics.jobs.models import Chunk
from fleet.background import leases, presence, waking
from tests.servers import eventually


@pytest.fixture
def row(people, clock):
    parameters = {"units": 10, "found_failed": 0.1, "ratio": 1}
    return services.submit(people.manager, "validation", parameters).chunks.get()


@pytest.mark.django_db(transaction=True)
def test_a_lease_lives_while_its_work_runs_and_notices_its_loss(row, monkeypatch, time_machine):
    monkeypatch.setattr(leases, "RENEW_SECONDS", 0.01)
    lease = leases.claim(Chunk.objects.all())
    time_machine.shift(leases.LEASE)
    assert leases.claimable(Chunk.objects.all()).exists()

    def is_lost():
        try:
            lease.check()
        except leases.LeaseLostError:
            return True
        return False

    with lease.held():
        eventually(lambda: not leases.claimable(Chunk.objects.all()).exists())
        assert not is_lost()
        with leases.unguarded():
            row.delete()
        eventually(is_lost)


def test_no_more_threads_drain_than_the_cap(row):
    cap, worked = threading.Semaphore(1), []
    with cap:
        leases.drain(Chunk.objects.all, worked.append, cap)
    assert worked == []
    leases.drain(Chunk.objects.all, worked.append, cap)
    assert [lease.row for lease in worked] == [row]


def test_a_stuck_broker_holds_up_no_caller_and_builds_no_backlog(
    db, django_capture_on_commit_callbacks, caplog
):
    calls, thawed = [], threading.Event()

    def apply_async(**options):
        calls.append(options)
        thawed.wait(60)
        raise TimeoutError

    task = SimpleNamespace(name="stuck", apply_async=apply_async)
    with django_capture_on_commit_callbacks() as on_commit:
        waking.wake(task)
    assert calls == []
    for _ in range(50):
        on_commit[0]()
        eventually(lambda: calls)
    thawed.set()
    waking._publisher.submit(lambda: None).result()
    assert len(calls) == caplog.text.count("did not take stuck") == 2


def test_a_silent_process_is_no_longer_counted(db, clock, time_machine):
    presence.report("first")
    assert (presence.report_tick(), presence.report_tick()) == (True, False)
    assert (presence.workers().count(), presence.schedule_is_running()) == (1, True)
    time_machine.shift(presence.SILENT_AFTER)
    assert (presence.workers().count(), presence.schedule_is_running()) == (0, False)
