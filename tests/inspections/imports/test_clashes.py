"""A second outcome for a unit and a day."""

import pytest

from inspections.imports import services
from inspections.rosters.results import void
from tests.inspections.imports.steps import imported, results, send


@pytest.fixture
def fleet(make_fleet):
    return make_fleet("2020-01", name="Carts", units=60, established=False)


@pytest.fixture
def first(fleet, people):
    lines = "A,2020-01-05,pass", "B,2020-01-05,fail", "C,2020-01-05,no access"
    return imported(fleet, people.manager, results(*lines))


def clashes(fleet, by, *lines):
    return [w for w in send(fleet, by, results(*lines)).report["warnings"] if "Both are kept" in w]


@pytest.mark.slow
def test_the_opposite_result_is_pointed_out_and_counts_as_said(fleet, people, first):
    lines = "A,2020-01-05,fail", "B,2020-01-05,pass"

    (warning,) = clashes(fleet, people.manager, *lines)

    assert "already recorded for “A” on 5 January 2020, and in 1 more case." in warning
    assert "count as one inspection that failed" in warning
    imported(fleet, people.manager, results(*lines))
    done = fleet.rounds.order_by("month")[0]
    assert (done.inspected, done.failed) == (2, 2)
    assert clashes(fleet, people.manager, *lines) == []


def test_another_day_or_unit_or_the_same_outcome_is_no_clash(fleet, people, first):
    lines = "A,2020-01-05,pass", "B,2020-01-06,pass", "D,2020-01-05,fail"
    assert clashes(fleet, people.manager, *lines) == []


@pytest.mark.slow
def test_what_was_undone_or_voided_is_no_clash(fleet, people, first):
    void(fleet.results.get(unit__code="A"), people.manager, reason="Wrong cart")
    assert clashes(fleet, people.manager, "A,2020-01-05,fail", "A,2020-01-05,pass") == []
    services.undo(first, people.manager)
    fleet.refresh_from_db()
    assert clashes(fleet, people.manager, "B,2020-01-05,pass") == []


@pytest.mark.slow
def test_could_not_inspect_gives_way(fleet, people, first):
    (warning,) = clashes(fleet, people.manager, "C,2020-01-05,pass", "A,2020-01-05,no access")
    assert "in 1 more case. Both are kept, and only the pass or the failure counts." in warning


def test_a_file_may_clash_with_itself(people):
    (warning,) = clashes(None, people.manager, "A,2020-01-05,fail", "A,2020-01-05,pass")
    assert warning.startswith("The file has both a pass and a failure for “A” on 5 January 2020.")
