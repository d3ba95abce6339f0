from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from django.db import transaction

from tests.api.client import Client
from tests.routes import more_subjects


@pytest.fixture
def api(people, clock):
    """A client for each person, each with a real token: `api.staff.get("fleets/")`."""
    return SimpleNamespace(**{name: Client.of(user) for name, user in vars(people).items()})


@pytest.fixture
def names(api, people, fleet, pending):
    """What fills the paths of `ROUTES`. The token is the manager's."""
    return {
        "fleet": fleet.pk,
        "entry": fleet.entries.first().pk,
        "recommendation": pending.pk,
        "person": people.viewer.pk,
        "token": people.manager.tokens.get().pk,
    } | more_subjects(fleet, people)


@pytest.fixture
def undone():
    """`with undone():` rolls back whatever happens inside, so that one set-up serves many tries."""

    @contextmanager
    def rolled_back():
        with transaction.atomic():
            yield
            transaction.set_rollback(True)

    return rolled_back
