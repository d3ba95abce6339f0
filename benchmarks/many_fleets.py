"""A site of thousands of made-up fleets. Fifty are entered as people would, and then copied."""

from typing import TYPE_CHECKING

import numpy as np
from django.apps import apps
from django.db import connection, transaction
from django.db.models import Model
from django.test import Client
from django.utils import timezone

from fleet import clock

if TYPE_CHECKING:
    from fleet.models import User

ORIGINALS = 50
# The originals' ids are all below this, and each copy's are moved up by a multiple of it.
_STRIDE = 1_000_000


def enter_originals(years: int) -> "User":
    """Their manager. A third of them are a month behind, and each has a member of staff."""
    from fleet.people.services import add_person
    from fleet.services.fleets import create_fleet
    from fleet.services.team import set_role
    from inspections.services import Draft, record

    manager, staff, random = add_person("manager"), add_person("staff"), np.random.default_rng(1996)
    start = clock.current_month("UTC", timezone.now()) - 12 * years
    for number in range(ORIGINALS):
        fleet = create_fleet(
            manager,
            name=f"Fleet {number}",
            units=1200,
            interval_months=6,
            start_month=start,
            established=True,
        )
        set_role(fleet, manager, staff, "staff")
        found = random.binomial(200, 0.07, 12 * years - (number % 3 == 0)).tolist()
        record(fleet, staff, [Draft(start + later, 200, each) for later, each in enumerate(found)])
    return manager


def grow_to(fleets: int) -> None:
    owned = _fleets_and_what_they_own()
    have = owned[0]._base_manager.count()
    with transaction.atomic(), connection.cursor() as cursor:
        for copy in range(have // ORIGINALS, fleets // ORIGINALS):
            for model in owned:
                cursor.execute(_copying(model, owned, copy * _STRIDE))


def signed_in(person: "User") -> Client:
    client = Client(headers={"host": "localhost"})
    client.force_login(person, "django.contrib.auth.backends.ModelBackend")
    return client


def _fleets_and_what_they_own() -> list[type[Model]]:
    owned: list[type[Model]] = [apps.get_model("fleet", "Fleet")]
    for model in owned:
        links = [link for link in model._meta.get_fields(include_hidden=True) if not link.concrete]
        for link in links:
            if isinstance(link.related_model, type) and link.related_model not in owned:
                owned.append(link.related_model)
    return owned


def _copying(model: type[Model], owned: list[type[Model]], shift: int) -> str:
    quote, names, values = connection.ops.quote_name, [], []
    for field in model._meta.concrete_fields:
        names.append(quote(str(field.column)))
        is_id = field.primary_key or field.related_model in owned
        values.append(f"{names[-1]} + {shift}" if is_id else names[-1])
    table, key = quote(model._meta.db_table), quote(str(model._meta.pk.column))
    source = f"SELECT {', '.join(values)} FROM {table} WHERE {key} < {_STRIDE}"
    return f"INSERT INTO {table} ({', '.join(names)}) {source}"
