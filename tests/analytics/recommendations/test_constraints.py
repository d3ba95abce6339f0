import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from analytics.models import Decision, Recommendation
from analytics.recommendations import deciding


def test_impossible_recommendations_and_decisions_are_refused(pending, people):
    def refused():
        return pytest.raises(IntegrityError)

    rows = Recommendation.objects
    with refused(), transaction.atomic():
        rows.create(**rows.values().get() | {"id": None})
    for values in (
        {"failed": 12_001},
        {"indicated_months": -1},
        {"recommended_months": 0},
        {"state": "ignored"},
        {"kind": "hunch"},
        {"withdrawn_at": timezone.now()},
    ):
        with refused(), transaction.atomic():
            rows.update(**values)

    deciding.decline(pending, people.manager, reason="No budget.")
    with refused(), transaction.atomic():
        Decision.objects.update(reason="")
    with refused(), transaction.atomic():
        Decision.objects.create(**Decision.objects.values().get() | {"id": None})
