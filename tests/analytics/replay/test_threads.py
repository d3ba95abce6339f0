"""Real threads, each with its own connection, released at the same moment."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from analytics.models import Recommendation
from analytics.recommendations import deciding, requesting
from fleet import selectors
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import Fleet
from fleet.services.team import set_role
from inspections.services import Draft, record
from tests.analytics.steps import listed, month, seen, waiting

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(*actions):
    """What each action returned, or the refusal that it raised."""
    barrier = Barrier(len(actions))

    def run(action):
        try:
            fleet = Fleet.objects.get()
            barrier.wait(timeout=30)
            return action(fleet)
        except (ConflictError, InputError) as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


def count(outcomes, kind):
    return sum(isinstance(outcome, kind) for outcome in outcomes)


def test_two_managers_make_one_decision(pending, fleet, people):
    set_role(fleet, people.manager, people.staff, "manager")
    mine, theirs = Recommendation.objects.get(), Recommendation.objects.get()

    outcomes = at_once(
        lambda _: deciding.approve(mine, people.manager),
        lambda _: deciding.decline(theirs, people.staff, reason="No budget."),
    )

    assert count(outcomes, ConflictError) == 1
    assert seen(fleet).interval_months == fleet.decisions.get().interval_months


def test_a_double_tap_saves_once(fleet, people):
    def tap(fleet):
        return record(fleet, people.staff, [Draft(month("2022-01"), 1000, 9)], request_key="tap")

    assert at_once(tap, tap, tap) == [fleet.entries.get()] * 3


@pytest.mark.slow
def test_entries_cannot_together_exceed_the_fleet(fleet, people):
    def enter(fleet):
        return record(fleet, people.staff, [Draft(month("2022-01"), 5000, 9)])

    assert count(at_once(*[enter] * 5), InputError) == 3
    assert fleet.rounds.get(month=month("2022-01")).inspected == 10_000


@pytest.mark.slow
def test_a_year_typed_in_at_once_is_replayed_in_full(fleet, people):
    def enter(later):
        draft = Draft(month("2022-01") + later, 1000, 150)
        return lambda fleet: record(fleet, people.staff, [draft])

    at_once(*map(enter, range(12)))

    assert not Fleet.objects.get().is_stale
    assert listed(fleet) == [("first", 7, "pending")]


@pytest.mark.slow
def test_requests_made_together_are_one(pending, fleet, people):
    outcomes = at_once(*[lambda fleet: requesting.request_review(fleet, people.manager)] * 3)

    assert outcomes == [waiting(fleet)] * 3


def test_two_managers_cannot_both_step_down(fleet, people):
    set_role(fleet, people.manager, people.staff, "manager")

    outcomes = at_once(
        lambda fleet: set_role(fleet, people.manager, people.manager, None),
        lambda fleet: set_role(fleet, people.staff, people.staff, None),
    )

    assert count(outcomes, InputError) == 1
    assert selectors.team(fleet).filter(role="manager").count() == 1
