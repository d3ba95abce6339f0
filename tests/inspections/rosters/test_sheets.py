"""A printed sheet's QR code opens every unit that is on the paper."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.recommendations import deciding
from inspections.rosters import sheets, units
from inspections.rosters.drafts import NewUnit
from tests.inspections.rosters.steps import look, on
from tests.support import text_of


def printed(client, fleet, query=""):
    """The units of each part of a sheet, by the address in its code."""
    response = client.get(f"/fleets/{fleet.pk}/sheet/{query}")
    addresses = re.findall(r'class="qr"\s+href="([^"]+)"', response.text)
    on_paper = ([unit.code for unit in part.lines] for part in response.context["parts"])
    return dict(zip(addresses, on_paper, strict=True))


def offered(client, fleet, address):
    """The units that can be marked on the page at an address."""
    ids = re.findall(r'name="outcome-(\d+)"', client.get(address).text)
    return sorted(fleet.roster.filter(pk__in=ids).values_list("code", flat=True))


@pytest.mark.slow
@pytest.mark.parametrize(("query", "on_paper"), [("", "ABCD"), ("?group=2", "EFGH")])
def test_it_does_whatever_has_happened_since(under_way, people, as_person, clock, query, on_paper):
    staff, fleet, by = as_person("staff"), under_way, people.manager
    [(address, codes)] = printed(staff, fleet, query).items()
    assert codes == [*on_paper]
    for happen in [
        lambda: deciding.set_interval(fleet, by, interval_months=12, reason="Policy"),
        lambda: look(fleet, by, "AEL", "2023-01-15"),
        lambda: units.change_unit(fleet.roster.get(code="K"), by, out_of_service=on("2023-01-15")),
        lambda: units.reorder(fleet, by, "HD"),
        lambda: clock("2023-02-02"),
    ]:
        happen()
        assert offered(as_person("staff"), fleet, address) == codes


def test_a_long_sheet_has_a_code_for_each_page_of_the_checklist(make_fleet, people, as_person):
    fleet, staff = make_fleet("2023-01", interval_months=2), as_person("staff")
    codes = [f"{number:03}" for number in range(620)]
    units.start_roster(fleet, people.manager, fleet.start_month, [*map(NewUnit, codes)])
    parts = printed(staff, fleet) | printed(staff, fleet, "?page=2")
    assert list(parts.values()) == [codes[:100], codes[100:200], codes[200:300], codes[300:310]]
    for address in list(parts)[2:]:
        assert offered(staff, fleet, address) == parts[address]
    assert "310 units (this part has 301 to 310)" in text_of(
        staff.get(f"/fleets/{fleet.pk}/sheet/?page=2")
    )


def test_a_code_opens_no_unit_of_another_fleet(under_way, make_fleet, people, as_person):
    other, staff = make_fleet("2023-01"), as_person("staff")
    units.start_roster(other, people.manager, other.start_month, [NewUnit("Z")])
    code = sheets.code_for(under_way.roster.values_list("pk", flat=True))
    assert offered(staff, under_way, f"/fleets/{other.pk}/checklist/?sheet={code}") == []


@given(st.sets(st.integers(1, 150) | st.integers(1, 2**40), min_size=1, max_size=100))
def test_a_code_gives_back_its_units(ids):
    assert sheets.units_in(sheets.code_for(ids)) == sorted(ids)


def test_the_code_of_a_run_is_short():
    assert sheets.code_for([17, 10, 11, 12]) == "a-2.5"


@pytest.mark.parametrize("code", ["", "a..b", "-3", "A", "1-2s", "1-zz", "z" * 11, "١"])
def test_a_damaged_code_names_nothing(code):
    assert sheets.units_in(code) == []
