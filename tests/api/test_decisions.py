import pytest

from tests.api.client import answer, pick, refusal
from tests.support import LAMP_FAILURES


def test_the_reports_lamps_from_set_up_to_seven_groups(api):
    lamps = {"name": "Lamps", "units": 12_000, "interval_months": 12, "established": True}
    made = answer(api.manager.post("fleets/", **lamps, start_month="2022-01"), 201)
    path = f"fleets/{made['id']}/"
    for number, failed in enumerate(LAMP_FAILURES, 1):
        entry = {"month": f"2022-{number:02}", "inspected": 1000, "failed": failed}
        answer(api.manager.post(f"{path}inspections/", **entry), 201)

    (found,) = api.manager.rows(f"{path}recommendations/")
    assert pick(found, "kind", "month", "state", "decision") == (
        ("first", "2022-12", "pending", None)
    )
    assert pick(found, "inspected", "failed", "recommended_months") == (12_000, 1800, 7)
    assert found["indicated_months"] == pytest.approx(7.06, abs=0.005)
    assert found["evidence"]["found_failed"] == 0.15

    approved = answer(api.manager.post(f"recommendations/{found['id']}/approve/"))
    assert approved["state"] == "approved"
    assert pick(approved["decision"], "interval_months", "effective_month") == (7, "2023-01")
    assert pick(api.manager.read(f"{path}status/"), "stage", "interval_months") == ("3", 7)
    sizes = [group["size"] for group in api.manager.rows(f"{path}groups/")]
    assert (len(sizes), sum(sizes)) == (7, 12_000)
    assert len(api.manager.rows(f"{path}groups/?month=2022-12")) == 12
    assert refusal(api.manager.get(f"{path}groups/?month=2021-12"), "month")
    assert [row["interval_months"] for row in api.manager.rows(f"{path}intervals/")] == [7, 12]


def test_a_recommendation_says_what_follows_either_way(api, pending):
    shown = api.viewer.read(f"recommendations/{pending.pk}/")

    assert shown["if_unchanged"]["monthly_inspections"] == 1000
    assert shown["if_approved"]["monthly_inspections"] == pytest.approx(12_000 / 7)
    assert shown["if_approved"]["upper_limit"] < 0.05 < shown["if_unchanged"]["expected"]


@pytest.mark.parametrize("second", ["approve", "decline"])
def test_a_second_decision_is_a_conflict(api, fleet, pending, second):
    answer(api.manager.post(f"recommendations/{pending.pk}/approve/"))
    again = api.manager.post(f"recommendations/{pending.pk}/{second}/", interval_months=5)

    assert "already approved" in answer(again, 409)["detail"]
    assert fleet.decisions.count() == 1


def test_declining_a_shortening_needs_a_reason_and_leaves_a_warning(api, fleet, pending):
    path = f"recommendations/{pending.pk}/decline/"
    assert refusal(api.manager.post(path), "reason")
    assert refusal(api.manager.post(path, interval_months=9, reason="No crew"), "interval_months")

    assert answer(api.manager.post(path, reason="No crew"))["state"] == "declined"
    status = api.viewer.read(f"fleets/{fleet.pk}/status/")
    assert pick(status, "attention", "interval_months") == ("against-advice", 12)
    assert pick(status["standing_warning"], "reason", "advised_months") == ("No crew", 7)


def test_another_interval_may_be_approved_from_a_later_month(api, fleet, pending):
    path = f"recommendations/{pending.pk}/approve/"
    assert refusal(api.manager.post(path, interval_months=9), "reason")
    assert refusal(api.manager.post(path, effective_month="2022-12"), "effective_month")

    answer(api.manager.post(path, interval_months=6, effective_month="2023-03"))
    status = api.viewer.read(f"fleets/{fleet.pk}/status/")
    assert status["interval_months"] == 12
    assert pick(status["planned_change"], "interval_months", "effective_month") == (6, "2023-03")


def test_setting_the_interval_cancels_a_planned_change(api, fleet, pending):
    path = f"fleets/{fleet.pk}/intervals/"
    answer(api.manager.post(f"recommendations/{pending.pk}/approve/", effective_month="2023-03"))

    assert refusal(api.manager.post(path, interval_months=6), "reason")
    decision = answer(api.manager.post(path, interval_months=6, reason="Rule"), 201)

    assert pick(decision, "previous_months", "effective_month") == (12, "2023-01")
    assert [row["interval_months"] for row in api.viewer.rows(path)] == [6, 12]
    everything = api.viewer.rows(f"{path}?include_cancelled=true")
    assert [bool(row["cancelled_at"]) for row in everything] == [True, False, False]


def test_a_requested_review_comes_first_and_supersedes(api, fleet, pending):
    path = f"fleets/{fleet.pk}/recommendations/"
    asked = [answer(api.manager.post(path), 201) for _ in range(2)]

    assert asked[0] == asked[1]
    assert pick(asked[0], "kind", "state", "requested_by") == ("requested", "pending", "manager")
    assert [row["state"] for row in api.viewer.rows(path)] == ["pending", "superseded"]
    assert [row["id"] for row in api.viewer.rows(f"{path}?state=superseded")] == [pending.pk]
    answer(api.manager.post(f"recommendations/{pending.pk}/approve/"), 409)


def test_there_is_no_review_without_records(api, fleet):
    refused = answer(api.manager.post(f"fleets/{fleet.pk}/recommendations/"), 409)

    assert "nothing to review" in refused["detail"]


def test_a_withdrawn_recommendation_is_listed_only_if_asked_for(api, fleet, pending):
    path = f"fleets/{fleet.pk}/recommendations/"
    answer(api.staff.patch(f"inspections/{fleet.entries.first().pk}/", failed=160, reason="Typo"))

    assert [row["failed"] for row in api.viewer.rows(path)] == [1806]
    assert len(api.viewer.rows(f"{path}?include_withdrawn=true")) == 2
