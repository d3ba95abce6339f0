import pytest

from analytics.recommendations import deciding, requesting
from benchmarks import made_up_wear
from inspections.services import Draft, record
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


@pytest.fixture
def lengthened(make_fleet, people, clock):
    """`lengthened(shape)`: 12,000 units that went from 6 months to 9, and could go further."""

    start = month("2020-07")

    def make(shape, found=0.01):
        history = made_up_wear.lived(
            3, shape=shape, units=12_000, found=found, changes={12: 9}, months=30
        )
        drafts = [Draft(start + n, t.inspected, t.failed) for n, t in enumerate(history.tallies)]
        clock("2021-07-02")
        fleet = make_fleet(str(start), interval_months=6)
        record(fleet, people.staff, drafts[:12])
        deciding.set_interval(fleet, people.manager, interval_months=9, reason="A step")
        clock("2023-01-15")
        record(fleet, people.staff, drafts[12:])
        requesting.request_review(seen(fleet), people.manager)
        return fleet

    return make
