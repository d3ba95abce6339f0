"""A form that voids a record, left open while a colleague corrects that record."""

import pytest

from inspections import services
from inspections.rosters import results, units
from inspections.rosters.drafts import NewUnit
from tests.inspections.rosters.steps import look
from tests.pages import fields_of
from tests.support import text_of


@pytest.fixture
def entry(make_fleet, log, people):
    [found] = log(make_fleet("2023-01"), "2023-01", (1000, 400))
    return found, lambda: services.correct(found, people.manager, failed=40, reason="Slip.")


@pytest.fixture
def result(make_fleet, people):
    fleet = make_fleet("2023-01", units=1)
    units.start_roster(fleet, people.manager, fleet.start_month, [NewUnit("A")])
    look(fleet, people.staff, "A", "2023-01-10")
    found = fleet.results.get()
    return found, lambda: results.correct(found, people.manager, outcome="failed", reason="Slip.")


@pytest.mark.parametrize(
    ("kind", "pages", "reads"),
    [("entry", "entries", "1,000 inspected, 40 failed"), ("result", "results", "Failed, 10 Jan")],
)
def test_it_shows_the_correction_and_a_second_press_voids(kind, pages, reads, request, as_person):
    record, correct = request.getfixturevalue(kind)
    staff, path = as_person("staff"), f"/{pages}/{record.pk}/"
    typed = fields_of(staff.get(path), "void") | {"void": "", "void-reason": "It is wrong."}
    correct()

    page = staff.post(path, typed)

    record.refresh_from_db()
    assert f"now reads: {reads}" in text_of(page)
    assert not record.voided

    staff.post(path, fields_of(page, "void") | {"void": ""})

    record.refresh_from_db()
    assert record.voided
