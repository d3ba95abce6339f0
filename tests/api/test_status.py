import pytest

from tests.api.client import answer, pick


def test_a_new_fleet_has_work_due_and_no_estimate(api, make_fleet):
    fleet = make_fleet("2023-01", units=40, interval_months=4, established=False)
    status = api.viewer.read(f"fleets/{fleet.pk}/status/")

    assert pick(status, "stage", "stage_remaining", "attention") == ("1", 40, "none")
    assert pick(status, "month", "group", "due", "late") == ("2023-01", 1, 10, 0)
    assert status["next_review"] == {
        "kind": "first",
        "month": None,
        "inspections_needed": 40,
        "inspections_to_go": 80,
        "expected_month": "2023-08",
    }
    assert pick(status, "failed_in_service", "band", "pending_recommendation") == (None,) * 3


def test_a_fleet_that_begins_next_month_shows_its_first_month(api, make_fleet):
    path = f"fleets/{make_fleet('2023-02').pk}/"

    assert pick(api.viewer.read(f"{path}status/"), "month", "due") == ("2023-02", 1000)
    assert len(api.viewer.rows(f"{path}groups/")) == 12


def test_last_month_is_unlogged_for_a_week_and_then_late(api, clock, make_fleet, log):
    clock("2023-01-03")
    fleet = make_fleet("2022-12")
    log(fleet, "2022-12", (700, 70))
    path = f"fleets/{fleet.pk}/status/"

    assert pick(api.viewer.read(path), "due", "late", "unlogged") == (1000, 0, 300)
    clock("2023-01-08")
    assert pick(api.viewer.read(path), "due", "late", "unlogged") == (1300, 300, 0)


def test_the_lamps_are_above_their_band_with_a_decision_waiting(api, fleet, pending):
    status = api.viewer.read(f"fleets/{fleet.pk}/status/")

    assert status["failed_in_service"]["upper_limit"] == pytest.approx(0.082, abs=0.001)
    assert status["band"] == pytest.approx(
        {"found_failed": 0.15, "low": 0.0781, "high": 0.0907, "position": "above"}, abs=1e-4
    )
    assert (status["attention"], status["pending_recommendation"]["id"]) == ("decision", pending.pk)


@pytest.mark.slow
def test_an_emergency_comes_first(api, make_fleet, log):
    make_fleet("2023-01", name="A quiet one")
    fleet = make_fleet("2021-12")
    log(fleet, "2021-12", *[(1000, 85)] * 12, (1000, 500))
    first, second = api.viewer.rows("statuses/")

    assert first == answer(api.viewer.get(f"fleets/{fleet.pk}/status/"))
    assert (first["attention"], first["emergency"]["kind"]) == ("emergency", "emergency")
    assert second["emergency"] is None
    assert api.outsider.rows("statuses/") == []
