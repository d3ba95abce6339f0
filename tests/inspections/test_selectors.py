import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from fleet import access
from fleet.models import Role
from fleet.months import Month
from fleet.refreshing import all_up_to_date
from inspections import selectors


@pytest.mark.parametrize(
    ("today", "tallies", "due", "late", "unlogged", "to_log"),
    [
        ("2023-01-03", [1000, 1000], 1000, 0, 0, "2023-01"),
        ("2023-01-03", [1000], 1000, 0, 1000, "2022-12"),
        ("2023-01-03", [1000, 600], 1000, 0, 400, "2022-12"),
        ("2023-01-03", [700], 1000, 300, 1300, "2022-12"),
        ("2023-01-08", [1000, 600], 1400, 400, 0, "2023-01"),
        ("2023-01-08", [1000, 600, 500], 900, 0, 0, "2023-01"),
        ("2023-01-08", [1000, 1000, 1000], 0, 0, 0, "2023-01"),
        ("2023-01-08", [], 3000, 2000, 0, "2022-11"),
    ],
)
def test_last_months_work_is_not_late_until_it_closes(
    make_fleet, log, clock, today, tallies, due, late, unlogged, to_log
):
    clock(today)
    fleet = make_fleet("2022-11")
    log(fleet, "2022-11", *[(inspected, 0) for inspected in tallies])

    [work] = selectors.current_work([fleet])

    assert (work.due, work.late, work.unlogged) == (due, late, unlogged)
    assert work == selectors.work_in(fleet, Month.of(2023, 1))
    assert selectors.month_to_log(fleet) == Month.parse(to_log)


def test_the_work_of_many_fleets_takes_one_query(make_fleet, people, django_assert_num_queries):
    for start in "2022-01", "2023-01", "2023-02":
        make_fleet(start)
    fleets = list(all_up_to_date(access.fleets_for(people.staff)))

    with django_assert_num_queries(1):
        work = [(str(one.round.month), one.due) for one in selectors.current_work(fleets)]

    assert work == [("2023-01", 12_000), ("2023-01", 1000), ("2023-02", 1000)]
    assert selectors.current_work([]) == []


def test_an_entry_is_read_through_its_fleet(fleet, log, people):
    [entry] = log(fleet, "2022-01", (1000, 141))

    assert selectors.get_entry(people.staff, entry.pk, Role.STAFF).fleet.can_record
    with pytest.raises(PermissionDenied):
        selectors.get_entry(people.viewer, entry.pk, Role.STAFF)
    for person, pk in (people.outsider, entry.pk), (people.staff, entry.pk + 1):
        with pytest.raises(Http404):
            selectors.get_entry(person, pk)
