from datetime import timedelta
from threading import Semaphore

from celery import shared_task
from django.utils import timezone

from fleet.background import leases
from fleet.background.waking import wake
from inspections.imports import working
from inspections.models.imports import Upload, UploadState

KEPT_DAYS = 7
# A large file takes several hundred megabytes, so a process has one at a time.
_threads = Semaphore(1)


@shared_task
def run_imports() -> None:
    leases.drain(working.waiting, working.work_on, _threads)


def resume() -> None:
    """For the tick: wake a worker if an upload waits for one, and clear the abandoned ones."""
    if leases.claimable(working.waiting()).exists():
        wake(run_imports)
    abandoned = Upload.objects.filter(
        state__in=[UploadState.READY, UploadState.REFUSED],
        created_at__lt=timezone.now() - timedelta(days=KEPT_DAYS),
    )
    if abandoned.exists():
        abandoned.delete()
