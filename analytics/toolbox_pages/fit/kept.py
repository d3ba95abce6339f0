"""Questions that no address can hold, kept a while so that Back and Reload can ask them again.

Each is a row of the session table, which is signed, expires, and is left out of backups. It is a
row of its own because a file in the person's session would be loaded with their every page.
"""

import secrets
from base64 import b64decode, b64encode
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.http import HttpRequest

KEPT_FOR = timedelta(days=1)
MOST_KEPT = 10
# In the person's session: each question's token and the key of its row, oldest first.
_KEPT = "kept_fits"


@dataclass(frozen=True)
class ChosenFile:
    """`content` is None once the file is no longer kept."""

    name: str
    content: bytes | None


@dataclass(frozen=True)
class Question:
    typed: dict[str, str]
    file: ChosenFile | None = None


def keep(request: HttpRequest, question: Question) -> str:
    """The token that finds it again, for this sign-in alone."""
    SessionStore.clear_expired()
    row = SessionStore()
    row["typed"] = question.typed
    if file := question.file:
        row["file"] = file.name, None if file.content is None else b64encode(file.content).decode()
    row.set_expiry(KEPT_FOR)
    row.create()
    token = secrets.token_urlsafe(9)
    kept = [*request.session.get(_KEPT, []), (token, row.session_key)]
    for _, key in kept[:-MOST_KEPT]:
        row.delete(key)
    request.session[_KEPT] = kept[-MOST_KEPT:]
    return token


def find(request: HttpRequest, token: str) -> Question | None:
    row = SessionStore(dict(request.session.get(_KEPT, [])).get(token))
    if "typed" not in row:
        return None
    if "file" not in row:
        return Question(row["typed"])
    name, text = row["file"]
    return Question(row["typed"], ChosenFile(name, None if text is None else b64decode(text)))
