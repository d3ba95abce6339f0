import pytest

from analytics.jobs import services
from fleet.background import leases


@pytest.fixture
def submit(people, clock):
    """Queue a quick study of three chunks, as the manager unless `by` says otherwise."""

    def queue(by="manager", **options):
        parameters = {"preset": "E-3", "runs": 200, "seed": 1}
        return services.submit(getattr(people, by), "validation", parameters, **options)

    return queue


@pytest.fixture
def job(submit):
    return submit()


@pytest.fixture
def lapse(clock, time_machine):
    """Let every lease run out, as if its worker had died."""
    return lambda: time_machine.shift(leases.LEASE)
