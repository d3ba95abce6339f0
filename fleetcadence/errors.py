"""What a request is told when the site itself fails. It reads nothing from the database."""

import errno
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

RETRY_SECONDS = 10
_DISK_WORDS = ("disk is full", "disk i/o error", "no space left", "could not extend file")
_DISK = "The server’s disk is full, or cannot be written to."
_DATABASE = "The database is not answering."
_ADVICE = (
    "What you sent may not have been saved. Try again in a minute: the site recovers by itself "
    "once the cause is put right. If it lasts, tell whoever runs the site."
)


def server_error(request: HttpRequest) -> HttpResponse:
    cause = _passing_cause(sys.exception())
    status, headers = (503, {"Retry-After": str(RETRY_SECONDS)}) if cause else (500, {})
    if request.path_info.startswith("/api/"):
        detail = f"{cause} {_ADVICE}" if cause else "The server failed. Its log says why."
        return JsonResponse({"detail": detail}, status=status, headers=headers)
    page = render_to_string(f"{status}.html", {"cause": cause, "advice": _ADVICE})
    return HttpResponse(page, status=status, headers=headers)


def _passing_cause(error: BaseException | None) -> str | None:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return _DISK
    if isinstance(error, OperationalError | InterfaceError):
        return _DISK if any(word in str(error).lower() for word in _DISK_WORDS) else _DATABASE
    return None
