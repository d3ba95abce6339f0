import pytest

from inspections.rosters import units
from inspections.rosters.drafts import NewUnit


@pytest.fixture
def roster(make_fleet, people):
    """Twelve units, A to L, in two yards, due every 3 months from 2022-10. It is 2023-01-15."""
    fleet = make_fleet("2022-10", name="Carts", units=12, interval_months=3, established=False)
    listed = [NewUnit(code, location="North" if code < "G" else "South") for code in "ABCDEFGHIJKL"]
    units.start_roster(fleet, people.manager, fleet.start_month, listed)
    return fleet


@pytest.fixture
def under_way(roster, people):
    """The first round was done on time, so A to D are due."""
    from tests.inspections.rosters.steps import look

    for codes, day in ("ABCD", "2022-10-10"), ("EFGH", "2022-11-10"), ("IJKL", "2022-12-10"):
        look(roster, people.staff, codes, day)
    return roster
