import pytest

from analytics.jobs import tasks
from analytics.simulation import bounds


@pytest.fixture
def work():
    """Does here and now whatever jobs are waiting."""
    return tasks.run_chunks


@pytest.fixture(autouse=True)
def _short_studies(monkeypatch):
    monkeypatch.setattr(bounds, "DEFAULT_POLICY_RUNS", 20)
    monkeypatch.setattr(bounds, "DEFAULT_YEARS", 4)
    monkeypatch.setattr(bounds, "DEFAULT_VALIDATION_RUNS", 1000)
