import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support import LAMP_FAILURES, text_of


@pytest.mark.slow
def test_fleets_that_need_a_manager_come_first(as_person, make_fleet, log):
    year = [(1000, failed) for failed in LAMP_FAILURES]
    make_fleet(name="A quiet", start="2023-01")
    make_fleet(name="B late", start="2022-11")
    log(make_fleet(name="C waiting"), "2022-01", *year)
    log(make_fleet(name="D emergency", start="2021-12"), "2021-12", *year, (1000, 400))

    response = as_person("manager").get("/fleets/")

    assert [fleet.name[0] for fleet in response.context["fleets"]] == ["D", "C", "B", "A"]
    assert "3 of 4 need attention." in text_of(response)


def test_the_turn_of_a_month_shows_with_nobody_writing(as_person, make_fleet, clock):
    make_fleet(start="2023-01")
    assert "Nothing needs attention." in text_of(as_person("manager").get("/fleets/"))

    clock("2023-02-08")

    assert "Inspections are late" in text_of(as_person("manager").get("/fleets/"))


@pytest.mark.slow
def test_lists_make_no_more_queries_for_more_fleets(as_person, make_fleet, pending, log):
    client = as_person("manager")

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert {client.get(url).status_code for url in ("/fleets/", "/due/")} == {200}
        return len(made)

    few = queries()
    for _ in range(5):
        log(make_fleet(start="2022-12", interval_months=1), "2022-12", (12_000, 50))

    assert queries() == few


def test_search_finds_by_part_of_a_name(as_person, make_fleet):
    make_fleet(name="North 100% yard")
    make_fleet(name="South 1000 yard")

    found = as_person("viewer").get("/fleets/", {"search": "100%"}).context["fleets"]

    assert [fleet.name for fleet in found] == ["North 100% yard"]


def test_someone_with_no_fleet_is_told_what_to_do(as_person, fleet):
    assert "No fleets yet" in text_of(as_person("outsider").get("/fleets/"))
