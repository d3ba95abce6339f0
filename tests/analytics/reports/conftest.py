import pytest

from fleet.models import Fleet
from tests.analytics.conftest import approved, emergency, steady, work
from tests.analytics.reports.paper import Paper

__all__ = ["approved", "emergency", "steady", "work"]


@pytest.fixture
def read(as_person):
    """The report of a fleet or a recommendation, as a viewer downloads it."""

    def download(subject):
        kind = "fleets" if isinstance(subject, Fleet) else "recommendations"
        return Paper.of(as_person("viewer").get(f"/{kind}/{subject.pk}/report.pdf"))

    return download
