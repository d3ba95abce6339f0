"""How django-axes tells whose sign-in failed."""

from typing import Any

from django.http import HttpRequest

from fleet.people import names


def attempted_username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Names match in any case, so failed attempts must be counted in any case too."""
    typed = str((credentials or request.POST).get("username", ""))
    # Folding can lengthen a name past the column that holds it.
    return names.folded(typed)[:255]
