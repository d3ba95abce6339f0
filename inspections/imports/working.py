"""Do what a busy upload's state calls for. Each step is safe to take again after a crash."""

import logging
from collections.abc import Callable
from typing import Any

from django.db import DatabaseError, IntegrityError, InterfaceError, transaction
from django.db.models import QuerySet

from fleet.background.leases import Lease, LeaseLostError
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import Fleet
from inspections.imports import checking, rostered, storage, tallies, undoing
from inspections.models.imports import BUSY, Import, Upload, UploadState
from inspections.reading import FileError, Problem

MAX_ATTEMPTS = 3
READING_SHARE = 0.15
ANOTHER_IS_RUNNING = "Another import is under way in this fleet. Try again when it has finished."
RELEASED: dict[str, Any] = {"lease_token": "", "lease_until": None, "attempts": 0, "progress": 0}

logger = logging.getLogger(__name__)


def waiting() -> QuerySet[Upload]:
    return Upload.objects.filter(state__in=BUSY).order_by("id")


def work_on(lease: Lease[Upload]) -> None:
    """Call it inside `lease.held()`."""
    upload = lease.row
    try:
        if upload.attempts > MAX_ATTEMPTS:
            raise ConflictError(
                f"A worker stopped {MAX_ATTEMPTS} times on this file. It may be short of memory."
            )
        if upload.state == UploadState.UNDOING:
            _undo(upload)
        elif upload.source and upload.source.live:
            _finish(upload)
        else:
            _read(upload, lease.check)
    except (LeaseLostError, DatabaseError, InterfaceError):
        raise
    except FileError as error:
        _give_up(upload, list(error.problems))
    except (ConflictError, InputError) as error:
        _give_up(upload, [Problem(None, None, getattr(error, "problem", str(error)))])
    except Exception:
        logger.exception("Upload %s failed", upload.pk)
        _give_up(upload, [Problem(None, None, "Something went wrong. The site’s log says what.")])


def _read(upload: Upload, checkpoint: Callable[[], None]) -> None:
    shown, found = upload.report.get("bad_rows", 0), checking.check(upload)
    checkpoint()
    if found.content is None:
        _stop(upload, UploadState.REFUSED, found)
        return
    importing = upload.state == UploadState.IMPORTING
    if importing and found.report["bad_rows"] > shown:
        found.report["warnings"].insert(0, "The fleet has changed, so more rows would be skipped.")
        _stop(upload, UploadState.READY, found)
        return
    if not (importing or upload.commit_at_once):
        _stop(upload, UploadState.READY, found)
        return

    source = _begin(upload, found)
    if source and isinstance(found.content, rostered.Load):

        def progress(share: float) -> None:
            checkpoint()
            _save(upload, progress=READING_SHARE + (1 - READING_SHARE) * share)

        rostered.commit(source, found.content, progress)
    elif source and not isinstance(found.content, rostered.Load):
        tallies.commit(source, found.content)
    _finish(upload)


def _begin(upload: Upload, found: checking.Check) -> Import | None:
    """The hidden import that takes the rows. None if the file has no bearing on the fleet."""
    source = upload.source
    try:
        with transaction.atomic():
            if source is None and upload.fleet and _has_bearing(upload.fleet, found):
                source = upload.fleet.imports.create(
                    file_name=upload.file_name,
                    created_by=upload.created_by,
                    live=False,
                    digest=found.digest,
                )
            _save(upload, found, state=UploadState.IMPORTING, source=source, progress=READING_SHARE)
    except IntegrityError:
        raise ConflictError(ANOTHER_IS_RUNNING) from None
    return source


def _has_bearing(fleet: Fleet, found: checking.Check) -> bool:
    """A file with nothing new still holds other files' rows, unless it is one of them again."""
    if found.report["changes_anything"]:
        return True
    if isinstance(found.content, rostered.Load) and fleet.roster_from is None:
        return False
    others = fleet.imports.filter(live=True)
    return others.exists() and not others.filter(digest=found.digest).exists()


def _finish(upload: Upload) -> None:
    with transaction.atomic():
        storage.drop_file(upload)
        _save(upload, state=UploadState.DONE, **RELEASED)


def _undo(upload: Upload) -> None:
    warnings = undoing.undo(upload.source) if upload.source else []
    report = upload.report | {"warnings": warnings}
    _save(upload, state=UploadState.UNDONE, report=report, **RELEASED)


def _give_up(upload: Upload, problems: list[Problem]) -> None:
    """Whatever went wrong, the state must say truly whether the rows count."""
    source = Import.objects.filter(pk=upload.source_id or 0).first()
    if upload.state == UploadState.UNDOING:
        report = upload.report | {"warnings": [f"The undo stopped. {problems[0]}"]}
        state = UploadState.DONE if source and source.live else UploadState.UNDONE
        _save(upload, state=state, report=report, **RELEASED)
    elif source and source.live:
        _finish(upload)
    else:
        found = checking.Check(upload.report | {"skippable": False})
        _stop(upload, UploadState.REFUSED, checking.with_problems(found, problems))


def _stop(upload: Upload, state: UploadState, found: checking.Check) -> None:
    """Wait for a person. Rows already written stay hidden: another try may read them otherwise."""
    if source := Import.objects.filter(pk=upload.source_id or 0).first():
        undoing.take_back_history(source)
    _save(upload, found, state=state, source=None, commit_at_once=False, **RELEASED)


def _save(upload: Upload, found: checking.Check | None = None, **values: Any) -> None:
    if found:
        values |= {"report": found.report, "options": upload.options}
    with transaction.atomic():
        if found:
            storage.keep_problems(upload, found.problems)
        Upload.objects.filter(pk=upload.pk).update(**values)
    for name, value in values.items():
        setattr(upload, name, value)
