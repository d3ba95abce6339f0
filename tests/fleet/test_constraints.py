"""The database refuses impossible rows, whatever writes them."""

import pytest
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError

from fleet.models import Fleet, Group, IntervalChange, Membership, Round, SettingsChange, SizeChange

IMPOSSIBLE = [
    (Fleet, {"name": ""}),
    (Fleet, {"units": 0}),
    (Fleet, {"units": 10_000_001}),
    (Fleet, {"interval_months": 241}),
    (Fleet, {"target": 0.51}),
    (Fleet, {"target": float("nan")}),
    (Fleet, {"confidence": 0.79}),
    (Fleet, {"method": "guess"}),
    (Fleet, {"method": "adaptive", "goal": "guess"}),
    (Fleet, {"goal": "average"}),
    (Fleet, {"starting_rate": 0.01}),
    (Fleet, {"method": "adaptive", "starting_rate": 0}),
    (Fleet, {"method": "adaptive", "trigger": "published"}),
    (Fleet, {"method": "adaptive", "goal": "found", "confidence": 0.49}),
    (Fleet, {"method": "adaptive", "coverage": 0.9, "overhaul_months": 60}),
    (Fleet, {"method": "adaptive", "goal": "average", "coverage": 0.9}),
    (Fleet, {"method": "adaptive", "goal": "average", "overhaul_months": 60}),
    (SettingsChange, {"goal": "found"}),
    (Fleet, {"start_month": "2022-13"}),
    (IntervalChange, {"interval_months": 0}),
    (SizeChange, {"units": 0}),
    (SettingsChange, {"ceiling_months": 0}),
    (Membership, {"role": "owner"}),
    (Group, {"number": 0}),
    (Round, {"inspected": 12_001}),
    (Round, {"stage": "5"}),
]


def test_impossible_values_are_refused(fleet):
    accepted = []
    for model, values in IMPOSSIBLE:
        try:
            with transaction.atomic():
                model.objects.filter(pk=model.objects.first().pk).update(**values)
        except IntegrityError:
            continue
        accepted.append((model, values))
    assert accepted == []


@pytest.mark.parametrize(
    "model", [IntervalChange, SizeChange, SettingsChange, Membership, Group, Round]
)
def test_a_row_that_must_be_the_only_one_cannot_be_copied(fleet, model):
    row = model.objects.first()
    row.pk = None
    with pytest.raises(IntegrityError):
        row.save()


def test_a_fleet_cannot_be_deleted(fleet):
    with pytest.raises(ProtectedError):
        fleet.delete()
