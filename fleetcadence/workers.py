"""The worker and the schedule, as threads: inside `serve`, or each in a process of its own."""

import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from celery import beat
from celery.worker import state
from django.apps import apps
from django.conf import settings
from django.db import DatabaseError, connection
from filelock import FileLock, Timeout

from fleet.background import leases, presence
from fleet.background.models import Leased
from fleetcadence import tasks
from fleetcadence.celery import app
from fleetcadence.cli.arguments import RefusedError

# More than all the tasks' own caps together, so that the tick always finds one free.
THREADS = 12

logger = logging.getLogger(__name__)


@contextmanager
def embedded() -> Iterator[None]:
    """With no Redis, `serve` is the site's only worker and its only schedule."""
    lock = FileLock(settings.DATA_DIR / "serve.lock")
    try:
        lock.acquire(timeout=3)
    except Timeout:
        raise RefusedError(
            f"Another `serve` is using {settings.DATA_DIR}. Running several needs REDIS_URL."
        ) from None
    # Whoever held these was an earlier run of this process.
    for model in apps.get_models():
        if issubclass(model, Leased):
            model._base_manager.exclude(lease_until=None).update(lease_token="", lease_until=None)
    # A request gives up the interpreter at each query, and waits this long to get it back.
    sys.setswitchinterval(0.0002)
    with _worker("serve"), _schedule():
        yield


def run_worker(alive_file: Path | None) -> None:
    if not settings.SITE_URL:
        logger.warning("FLEETCADENCE_SITE_URL is not set, so links in alerts may not open.")
    with _worker(str(os.getpid())) as thread:
        _stay_up(thread, "worker", alive_file)


def run_scheduler(alive_file: Path | None) -> None:
    with _schedule() as thread:
        _stay_up(thread, "scheduler", alive_file)


@contextmanager
def _worker(label: str) -> Iterator[threading.Thread]:
    name = f"{label}@{socket.gethostname()}"
    options: dict[str, Any] = {"without_mingle": True, "without_gossip": True}
    controller = app.WorkController(
        hostname=name, pool="threads", concurrency=THREADS, without_heartbeat=True, **options
    )
    presence.report(name)
    _start(lambda: _keep_reporting(name))
    try:
        yield _start(controller.start)
    finally:
        # Work in hand stops at its next checkpoint and gives its lease back.
        leases.stopping.set()
        state.should_stop = 0  # type: ignore[assignment]  # The exit status; the stubs say None.
        with suppress(DatabaseError):
            presence.leave(name)


@contextmanager
def _schedule() -> Iterator[threading.Thread]:
    # Beat's first tick comes only after a whole interval.
    tasks.tick()
    # The plain scheduler keeps no file: the database says what is due.
    yield _start(beat.Service(app, max_interval=1, scheduler_cls=beat.Scheduler).start)


def _start(target: Callable[[], object]) -> threading.Thread:
    thread = threading.Thread(target=target, daemon=True)
    thread.start()
    return thread


def _keep_reporting(name: str) -> None:
    while not leases.stopping.wait(presence.REPORT_EVERY.total_seconds()):
        try:
            presence.report(name)
        except DatabaseError as error:
            logger.error("The worker cannot reach the database: %s", error)
        finally:
            connection.close()


def _stay_up(thread: threading.Thread, role: str, alive_file: Path | None) -> None:
    connection.close()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    print(f"The {role} is running. Press Ctrl+C to stop.", flush=True)
    while thread.is_alive():
        if alive_file:
            alive_file.touch()
        thread.join(10)
    sys.exit(f"fleetcadence: The {role} stopped on the error above.")
