"""A stored roster, through the replay, to its schedule and recommendations."""

from datetime import date

import pytest

from fleet.months import Month
from inspections.rosters import results, selectors, units
from inspections.rosters.drafts import NewResult, NewUnit
from inspections.selectors import current_work
from tests.inspections.rosters.steps import assert_in_step, due, look

FAILURES = (14, 13, 15, 12, 16, 14, 16, 16, 15, 17, 13, 15)


def part_way(month, share):
    return month.first_day + ((month + 1).first_day - month.first_day) * share


@pytest.mark.slow
@pytest.mark.parametrize("established", [True, False])
def test_a_roster_on_schedule_recommends_what_its_tallies_do(make_fleet, people, log, established):
    start, failures = ("2022-01", FAILURES) if established else ("2021-01", FAILURES * 2)
    tally, roster = (make_fleet(start, units=1200, established=established) for _ in range(2))
    log(tally, start, *[(100, failed) for failed in failures])
    first = roster.start_month
    units.start_roster(roster, people.manager, first, [NewUnit(str(n)) for n in range(1200)])
    found = [
        NewResult(
            str(month % 12 * 100 + n),
            part_way(first + month, (n + 0.5) / 100),
            "failed" if n < failed else "passed",
        )
        for month, failed in enumerate(failures)
        for n in range(100)
    ]
    results.record(roster, people.staff, found)

    ours, theirs = roster.status.pending, tally.status.pending
    assert ours.indicated_months == pytest.approx(theirs.indicated_months, rel=0.01)
    assert ours.recommended_months == theirs.recommended_months < 12
    assert (ours.month, ours.kind) == (theirs.month, theirs.kind)
    assert roster.status.upper_limit == pytest.approx(tally.status.upper_limit, rel=0.01)
    schedule = ("month", "stage", "group_number", "due", "inspected", "failed", "usable")
    assert list(roster.rounds.values_list(*schedule)) == list(tally.rounds.values_list(*schedule))


@pytest.mark.slow
def test_units_that_join_and_leave_reset_neither_lateness_nor_the_turn(under_way, people, clock):
    """A is never inspected. Each month one unit joins, and the last to join leaves."""
    seen = []
    for month in 1, 2, 3, 4, 5:
        clock(f"2023-{month:02}-20")
        units.add_units(under_way, people.manager, [NewUnit(str(month))])
        if earlier := under_way.roster.filter(code=str(month - 1)).first():
            units.change_unit(earlier, people.manager, out_of_service=date(2023, month, 20))
        [work] = current_work([under_way])
        seen.append((work.round.group_number, work.late, due(under_way)))
        look(under_way, people.staff, due(under_way)[1:], f"2023-{month:02}-20")
    assert seen == [
        (1, 0, "ABCD"),
        (2, 1, "AEFGH"),
        (3, 1, "AIJKL"),
        (1, 1, "ABCD"),
        (2, 1, "AEFGH"),
    ]
    assert selectors.this_round(under_way).cut_month == Month.of(2022, 10)
    assert_in_step(under_way)
