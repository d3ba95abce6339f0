"""What people ask of an upload. A small file is dealt with at once, and a large one by a worker."""

import logging
import secrets
from collections.abc import Collection
from contextlib import suppress
from pathlib import PurePath
from typing import Any

from django.core.files import File
from django.db import IntegrityError, InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from fleet import access
from fleet.background.leases import LEASE, Lease, LeaseLostError
from fleet.background.waking import wake
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import Fleet, User
from fleet.models.fleets import NAME_LENGTH
from fleet.months import Month
from fleet.services import fleets
from inspections.imports import storage, tasks, working
from inspections.models.imports import DRAFT, FILE_NAME_LENGTH, Upload, UploadState
from inspections.reading import FileError, Options
from inspections.reading.limits import check_bytes

SMALL_BYTES = 500_000

logger = logging.getLogger(__name__)


def receive(
    fleet: Fleet | None, by: User, file: "File[bytes]", options: dict[str, Any], **choices: bool
) -> Upload:
    """Store a file and read it. `choices` are `move_start` and `commit_at_once`."""
    Options(**options)
    try:
        check_bytes(file.size)
    except FileError as error:
        raise InputError("file", str(error)) from None
    _check_open(fleet)
    name = "".join(filter(str.isprintable, file.name or ""))[:FILE_NAME_LENGTH] or "upload"
    upload = Upload.objects.create(
        fleet=fleet,
        file_name=name,
        size=file.size,
        options=options,
        created_by=by,
        state=UploadState.READING,
        **choices,
        **_held(),
    )
    _run(upload, file)
    return upload


def read_again(upload: Upload, options: dict[str, Any], *, move_start: bool) -> None:
    Options(**options)
    idle = (UploadState.READY, UploadState.REFUSED)
    _move(upload, idle, UploadState.READING, options=options, move_start=move_start)
    _run(upload)


def commit(upload: Upload) -> None:
    _move(upload, [UploadState.READY], UploadState.IMPORTING)
    _run(upload)


def proposed(upload: Upload) -> dict[str, Any]:
    """The values of `commit_as_new_fleet` that come from the file."""
    proposal = upload.report["proposal"]
    name = PurePath(upload.file_name).stem.replace("_", " ").replace("-", " ").strip()
    return {
        "name": (name[:1].upper() + name[1:])[:NAME_LENGTH],
        "units": proposal["units"],
        "interval_months": proposal["interval_months"],
        "retire_unseen": True,
    }


def commit_as_new_fleet(upload: Upload, **chosen: Any) -> None:
    """`chosen` takes `retire_unseen` and the values of `create_fleet`, all but its first month."""
    if upload.fleet or upload.state != UploadState.READY:
        raise _moved_on(upload)
    proposal, values = upload.report["proposal"], proposed(upload) | chosen
    for name in proposal["fixed"]:
        if values[name] != proposal[name]:
            raise InputError(name, f"Comes from the file, which makes it {proposal[name]:,}.")
    if values["units"] < proposal["least_units"]:
        raise InputError("units", f"{proposal['least_units']:,} were inspected in a single month.")
    retire_unseen = values.pop("retire_unseen")
    values["units"] += 0 if retire_unseen else proposal["unseen"]
    with transaction.atomic():
        start = Month.parse(proposal["start_month"])
        fleet = fleets.create_fleet(upload.created_by, start_month=start, **values)
        made = {"fleet": fleet, "made_fleet": True, "retire_unseen": retire_unseen}
        _move(upload, [UploadState.READY], UploadState.IMPORTING, **made)
    _run(upload)


def undo(upload: Upload, by: User) -> None:
    if upload.state == UploadState.DONE and not upload.saved:
        raise ConflictError("This file added nothing, so there is nothing to undo.")
    _move(upload, [UploadState.DONE], UploadState.UNDOING, undone_by=by, undone_at=timezone.now())
    _run(upload)


def discard(upload: Upload) -> None:
    with transaction.atomic():
        if not Upload.objects.select_for_update().filter(pk=upload.pk, state__in=DRAFT).first():
            raise _moved_on(upload)
        Upload.objects.filter(pk=upload.pk).delete()


def _check_open(fleet: Fleet | None) -> None:
    if fleet:
        access.refuse_archived(fleet)


def _held() -> dict[str, Any]:
    return {"lease_token": secrets.token_hex(16), "lease_until": timezone.now() + LEASE}


def _move(upload: Upload, old: Collection[str], new: UploadState, **values: Any) -> None:
    """Of two people who ask at once, one gets a conflict."""
    _check_open(upload.fleet)
    try:
        with transaction.atomic():
            rows = Upload.objects.filter(pk=upload.pk, state__in=old)
            if not rows.update(state=new, **values, **_held()):
                raise _moved_on(upload)
    except IntegrityError:
        raise ConflictError(working.ANOTHER_IS_RUNNING) from None
    upload.refresh_from_db()


def _moved_on(upload: Upload) -> ConflictError:
    state = Upload.objects.filter(pk=upload.pk).values_list("state", flat=True).first()
    label = UploadState(state).label.lower() if state else "discarded"
    return ConflictError(f"That cannot be done to this file now. Its state is: {label}.")


def _run(upload: Upload, arriving: "File[bytes] | None" = None) -> None:
    """A request holds a lease as a worker does, and leaves to a worker what it cannot finish."""
    lease = Lease(upload)
    try:
        with suppress(LeaseLostError), lease.held():
            if arriving is not None:
                storage.keep_file(upload, arriving)
            if upload.size <= SMALL_BYTES:
                working.work_on(lease)
                return
    except (OperationalError, InterfaceError) as error:
        logger.warning("Upload %s is left to a worker: %s", upload.pk, error)
        if not connection.is_usable():
            connection.close()
    lease.release()
    wake(tasks.run_imports)
    with suppress(Upload.DoesNotExist):  # It was discarded.
        upload.refresh_from_db()
