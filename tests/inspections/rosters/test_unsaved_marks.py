"""The checklist's server side of keeping marks: with no JavaScript, and with no signal."""

from urllib.parse import urlencode

import pytest

from inspections.rosters import checklist, sheets, units
from inspections.rosters.drafts import NewUnit
from tests.inspections.rosters.steps import look, on
from tests.inspections.rosters.test_checklist import Shown, latest
from tests.support import text_of


@pytest.fixture
def show(under_way, as_person):
    client = as_person("staff")
    return lambda query="": Shown(client, under_way, query)


@pytest.mark.slow
def test_an_older_page_does_not_pass_what_another_has_marked(show, under_way):
    older = show()
    show().post({"A": "Flat"}, A="failed", go="search", search="K")
    older.post(rest="on")

    assert [row[:2] for row in latest(under_way)] == [(code, "passed") for code in "BCD"]
    after = show().page
    assert "1 marked, not saved yet" in text_of(after)
    assert 'value="Flat"' in after.text


@pytest.mark.slow
def test_marks_are_not_shown_to_the_next_person_nor_put_in_a_copy(show, under_way, as_person):
    mine = show()
    mine.post({"A": "Flat"}, go="?page=2")

    assert "Flat" in mine.client.get(mine.path).text
    assert "Flat" not in mine.client.get(mine.path, headers={"Offline-Copy": "1"}).text
    assert "Flat" not in as_person("manager").get(mine.path).text
    assert latest(under_way) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sent", "query"),
    [
        ({"go": "search", "search": "a&b"}, "?search=a%26b"),
        ({"go": "search", "search": ""}, "?location=North"),
        ({"go": "location", "location": "South"}, "?location=South"),
        ({"go": "?"}, ""),
    ],
)
def test_each_button_leads_to_its_list(show, sent, query):
    assert show("?location=North").post(**sent).url == show().path + query


@pytest.mark.slow
def test_a_date_with_no_marks_is_kept_for_that_day_only(show, clock):
    show().post(date="2023-01-12", go="?")
    assert show().values["date"] == "2023-01-12"
    clock("2023-01-16")
    assert show().values["date"] == "2023-01-16"


@pytest.mark.slow
def test_a_copy_holds_late_groups_and_says_what_it_leaves_out(roster, as_person, monkeypatch):
    monkeypatch.setattr(checklist, "UNITS_ON_A_DEVICE", 10)
    staff = as_person("staff")
    copy = staff.get(f"/fleets/{roster.pk}/checklist/", headers={"Offline-Copy": "1"})

    assert "only the first 10 of those" in text_of(copy)
    assert len(copy.context["held"]) == 10
    for line, group in copy.context["held"]:
        assert line.unit.code in Shown(staff, roster, f"?group={group}").codes


@pytest.mark.slow
def test_the_marks_of_six_pages_are_saved_together(people, clock, as_person):
    listed = [NewUnit(f"U{number}") for number in range(600)]
    fleet = units.create_roster_fleet(people.manager, listed, name="Big", interval_months=1)
    marks = {unit.code: "failed" for unit in listed}

    assert (
        Shown(as_person("manager"), fleet).post(dict.fromkeys(marks, ""), **marks).status_code
        == 302
    )
    assert fleet.results.filter(outcome="failed").count() == 600


@pytest.mark.slow
def test_a_sheet_lists_its_units_whatever_has_become_of_them(show, under_way, people):
    printed = {unit.code: unit for unit in under_way.roster.filter(code__in="ABCK")}
    look(under_way, people.staff, "A", "2023-01-10", "failed")
    units.change_unit(printed["B"], people.manager, out_of_service=on("2023-01-12"))
    shown = show(f"?sheet={sheets.code_for(unit.pk for unit in printed.values())}")

    assert sorted(shown.codes) == list("ABCK")
    assert "4 units on the sheet" in text_of(shown.page)
    assert shown.post(rest="on").url == shown.path
    assert [row[:2] for row in latest(under_way)] == [
        ("A", "failed"),
        ("C", "passed"),
        ("K", "passed"),
    ]


@pytest.mark.slow
def test_a_correction_is_refused_once_its_first_version_is_saved(show, under_way):
    shown, unit = show(), under_way.roster.get(code="A")

    def send(outcome, nonce, replaces=""):
        sent = shown.values | {f"outcome-{unit.pk}": outcome, "nonce": nonce}
        sent |= {"outbox_owner": shown.page.context["device"]["owner"], "outbox_replaces": replaces}
        return shown.client.post(shown.path, urlencode(sent), "application/x-www-form-urlencoded")

    assert [send("failed", "second", "first").status_code for _ in range(2)] == [302, 302]
    assert "is saved as “1 failed”" in text_of(send("passed", "fourth", "third second"))
    assert [row[:2] for row in latest(under_way)] == [("A", "failed")]
