from threading import Semaphore

from celery import shared_task

from analytics.jobs import working
from fleet.background import leases, presence
from fleet.background.waking import wake

# A second thread would only contend for the interpreter. More processes give more speed.
_threads = Semaphore(1)


@shared_task
def run_chunks() -> None:
    leases.drain(working.waiting, working.work_on, _threads)


def wake_workers() -> None:
    """The broker deals wake-ups round the workers, so twice as many reach each of them."""
    wake(run_chunks, copies=2 * max(presence.workers().count(), 1))


def resume() -> None:
    if leases.claimable(working.waiting()).exists():
        wake_workers()
