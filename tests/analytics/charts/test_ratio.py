import pytest

from analytics.procedure import Settings
from tests.analytics.charts.drawn import START, charts, traces

LAMPS = [(1000, 150)] * 12


@pytest.mark.parametrize(
    ("tallies", "fleet", "share", "ratio"),
    [
        (LAMPS, {}, 0.15, pytest.approx(0.5886, abs=5e-5)),
        ([(30, 3)] * 10, {"units": 300}, 0.1, pytest.approx(0.56255, abs=5e-6)),
        ([(39, 4)], {"units": 39}, 4 / 39, pytest.approx(0.1293, rel=0.01)),
        ([(20, 0)], {"units": 20}, 0, pytest.approx(0.5964, rel=0.01)),
        ([(40, 40)], {"units": 40}, 1, 0),
    ],
)
def test_the_fleet_is_marked_on_its_own_methods_curve(tallies, fleet, share, ratio):
    chart = charts(tallies, interval_months=len(tallies), **fleet)["ratio"]
    curve, _, mark = chart.spec["data"]
    assert (mark["x"], mark["y"]) == ([share], [ratio])
    assert curve["y"][curve["x"].index(share)] == ratio
    assert curve["y"] == sorted(curve["y"], reverse=True)


@pytest.mark.parametrize(("single_visit", "months"), [(False, 7), (True, 8)])
def test_the_present_interval_is_measured_against_the_wait_observed(single_visit, months):
    fleet = {"interval_changes": {START + 12: 7}, "settings": Settings(single_visit=single_visit)}
    chart = charts(LAMPS, **fleet)["ratio"]
    assert traces(chart)["Present interval"]["y"] == pytest.approx([months / 12] * 2)


def test_no_failures_stays_on_the_axis_and_comes_with_its_warnings():
    chart = charts([(1000, 0)] * 12)["ratio"]
    axis = chart.spec["layout"]["yaxis"]
    assert axis["type"] == "log"
    assert 10 ** axis["range"][0] < 1 < traces(chart)["This fleet"]["y"][0] < 10 ** axis["range"][1]
    assert "vouches" in " ".join(chart.notes)
    assert "never more than doubles" in " ".join(chart.notes)
