"""No change of size or interval lets a fleet of counts off its late work."""

import pytest

from alerts.models import AlertKind
from analytics.recommendations import deciding
from fleet.services import fleets
from inspections.selectors import current_work
from tests.analytics.steps import seen


def owed(fleet):
    [work] = current_work([seen(fleet)])
    return work.due, work.late


@pytest.fixture
def behind(make_fleet, log, clock):
    """A year of 1,200 is logged, and then six months were missed."""
    clock("2022-06-30")
    fleet = make_fleet("2021-07", units=1200)
    log(fleet, "2021-07", *[(100, 15)] * 12)
    clock("2023-01-15")
    assert owed(fleet) == (700, 600)
    return fleet


@pytest.mark.slow
@pytest.mark.parametrize(("units", "wanted"), [(1201, (700, 600)), (600, (350, 300))])
def test_a_change_of_size_keeps_late_work_late(behind, people, units, wanted):
    fleets.update_fleet(behind, people.manager, units=units)
    assert owed(behind) == wanted
    assert behind.alerts.filter(kind=AlertKind.OVERDUE).latest("id").is_standing


@pytest.mark.slow
def test_so_does_approving_an_interval(behind, people, log):
    deciding.approve(behind.recommendations.get(), people.manager)
    assert owed(behind) == (600 + 1200 // 5, 600)
    assert behind.alerts.filter(kind=AlertKind.OVERDUE).latest("id").is_standing
    log(behind, "2023-01", (600, 100))
    assert owed(behind) == (240, 0)
