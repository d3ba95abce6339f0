from typing import Any

from django.http import HttpRequest


def attempted_username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Names match in any case, so failed attempts must be counted in any case too."""
    return str((credentials or request.POST).get("username", "")).strip().casefold()
