import pytest

from analytics.recommendations import deciding
from tests.analytics.steps import month, seen, waiting


@pytest.fixture
def work(clock, log):
    """`work(fleet, "2023-01", 0.09, 0.2)` logs all that is due, on the 3rd of each next month."""

    def work_months(fleet, first, *found_failed):
        for later, share in enumerate(found_failed):
            done = month(first) + later
            clock(f"{done + 1}-03")
            due = seen(fleet).rounds.get(month=done).due
            log(fleet, str(done), (due, round(due * share)))

    return work_months


@pytest.fixture
def approved(pending, people):
    """The lamps' first review: 7 months from January 2023."""
    deciding.approve(pending, people.manager)
    return pending


@pytest.fixture
def steady(fleet, log):
    """The lamps after a year that supports their 12 months."""
    log(fleet, "2022-01", *[(1000, 88)] * 12)
    return fleet


@pytest.fixture
def emergency(steady, work):
    """A bad January 2023 calls for 9 months."""
    work(steady, "2023-01", 0.25)
    return waiting(steady)
