"""The database refuses impossible rows, whatever writes them."""

import pytest
from django.db import IntegrityError
from django.db.models import ProtectedError

from inspections import services
from inspections.models import Correction, Entry


@pytest.fixture
def entry(fleet, log, people):
    [entry] = log(fleet, "2022-01", (1000, 141))
    services.correct(entry, people.staff, reason="Misread.", failed=114)
    return entry


@pytest.mark.parametrize(
    ("model", "values"),
    [
        (Entry, {"failed": 1001}),
        (Entry, {"failed": -1}),
        (Entry, {"inspected": 10_000_001}),
        (Entry, {"month": "2022-00"}),
        (Entry, {"group": 0}),
        (Entry, {"group": 1, "extra": True}),
        (Correction, {"failed": 1001}),
        (Correction, {"reason": ""}),
    ],
)
def test_impossible_values_are_refused(entry, model, values):
    with pytest.raises(IntegrityError):
        model.objects.update(**values)


def test_a_request_is_stored_once(entry, log):
    log(entry.fleet, "2022-02", (1000, 138))
    with pytest.raises(IntegrityError):
        Entry.objects.update(request_key="tap")


def test_a_corrected_entry_cannot_be_deleted(entry):
    with pytest.raises(ProtectedError):
        entry.delete()
