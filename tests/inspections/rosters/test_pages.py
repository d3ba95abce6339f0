import html
import re

import pytest
import segno

from fleet.months import Month
from inspections.rosters import selectors
from tests.inspections.rosters.steps import assert_in_step, due, look
from tests.support import text_of


@pytest.fixture
def manager(as_person, clock):
    return as_person("manager")


def codes(response):
    return "".join(map(str, response.context["page"]))


@pytest.mark.slow
def test_a_tally_fleet_moves_to_a_roster_and_back(make_fleet, log, manager):
    fleet = make_fleet("2022-07", units=6, interval_months=3)
    log(fleet, "2022-07", *[(2, 0)] * 6)
    home = fleet.get_absolute_url()
    assert manager.get(f"{home}roster/").context["form"]["month"].value() == Month.of(2023, 1)
    sent = {"units": "007\tPump\tPit\r\n\r\n7\r\n A \r\n", "location": "Yard", "month": "2022-12"}
    assert "January 2023 or later" in text_of(manager.post(f"{home}roster/", sent))
    manager.post(f"{home}roster/", sent | {"month": "2023-01"})
    assert list(fleet.roster.values_list("code", "name", "location")) == [
        ("007", "Pump", "Pit"),
        ("7", "", "Yard"),
        ("A", "", "Yard"),
    ]
    assert manager.get(f"{home}log/").url == f"{home}checklist/"
    assert "2 inspected, 0 failed" in text_of(manager.get(f"{home}records/"))
    manager.post(f"{home}roster/stop/")
    assert "2 due in January 2023" in text_of(manager.get(f"{home}log/"))


@pytest.mark.slow
def test_a_roster_with_results_cannot_go_back(under_way, manager):
    assert manager.post(f"/fleets/{under_way.pk}/roster/stop/").status_code == 409


@pytest.mark.slow
def test_units_are_added_edited_moved_retired_and_found(under_way, manager):
    listing = f"/fleets/{under_way.pk}/units/"
    for text, cause in ("M\nA", "Already on the roster: “A”"), ("M\n\tPump", "Line 2 has no id"):
        assert cause in text_of(manager.post(f"{listing}add/", {"units": text}))
    manager.post(f"{listing}add/", {"units": "M"})
    edit = {unit.code: f"/units/{unit.pk}/edit/" for unit in under_way.roster.all()}
    manager.post(edit["A"], {"code": "Z", "name": "Tug", "reason": "Repainted"})
    manager.post(edit["B"], {"action": "retire", "retire-out_of_service": "2023-01-15"})
    manager.post(edit["D"], {"action": "move", "after": ""})
    assert codes(manager.get(listing)) == "DZCEFGHIJKLM"
    for query, wanted in ("search=tug", "Z"), ("show=retired", "B"), ("show=due", "DZC"):
        assert codes(manager.get(f"{listing}?{query}")) == wanted
    assert "Was A, at North" in text_of(manager.get(edit["A"].removesuffix("edit/")))
    assert_in_step(under_way)


@pytest.mark.slow
def test_a_result_is_corrected_and_voided_and_both_stay_in_view(under_way, people, manager):
    result = look(under_way, people.staff, "A", "2023-01-10").results.get()
    path, sent = f"/results/{result.pk}/", {"date": "2023-01-09", "outcome": "failed"}
    assert "Say why" in text_of(manager.post(path, sent))
    page = text_of(manager.post(path, sent | {"reason": "Misread"}, follow=True))
    assert "Was Passed, 10 Jan 2023. Corrected by manager" in page
    failed = manager.get(f"/fleets/{under_way.pk}/results/?month=2023-01&outcome=failed")
    assert list(failed.context["page"]) == [result]
    page = text_of(manager.post(path, {"void": "", "void-reason": "Wrong cart"}, follow=True))
    assert ("Wrong cart" in page, due(under_way)) == (True, "ABCD")
    assert not selectors.awaiting_repair(under_way)


@pytest.mark.slow
def test_sheets_name_a_rosters_units_and_a_tallys_places(under_way, make_fleet, manager):
    sheet = f"/fleets/{under_way.pk}/sheet/"
    assert [codes(manager.get(sheet + query)) for query in ("", "?group=3")] == ["ABCD", "IJKL"]
    assert "Group 3 of 3, March 2023: 4 units" in text_of(manager.get(f"{sheet}?group=3"))
    assert manager.get(f"{sheet}?group=4").status_code == 404
    tally = make_fleet("2023-01", units=10, interval_months=3)
    assert manager.get(f"/fleets/{tally.pk}/sheet/?group=3").context["places"] == [7, 8, 9, 10]


def scanned(response):
    """The address of each label, after checking that its picture is the code for that address."""
    found = re.findall(r'class="qr"\s+href="([^"]+)"[^>]*><svg.*? d="(M4 4[^"]+)"', response.text)
    for address, drawn in found:
        assert drawn in segno.make_qr(html.unescape(address), error="m").svg_inline()
    return [address for address, _ in found]


@pytest.mark.slow
def test_each_label_opens_its_form(under_way, make_fleet, manager, settings):
    settings.SITE_URL = "https://fleet.example.com"
    found = scanned(manager.get(f"/fleets/{under_way.pk}/units/labels/?location=South"))
    assert all(address.startswith("https://fleet.example.com/") for address in found)
    assert "".join(manager.get(address).context["unit"].code for address in found) == "GHIJKL"

    found = scanned(manager.get(f"/fleets/{under_way.pk}/groups/labels/"))
    assert [codes(manager.get(to, follow=True)) for to in found] == ["ABCD", "EFGH", "IJKL"]

    tally = make_fleet("2023-01", units=10, interval_months=3)
    found = scanned(manager.get(f"/fleets/{tally.pk}/groups/labels/"))
    assert [manager.get(to).context["form"]["group"].value() for to in found] == [None, "2", "3"]
