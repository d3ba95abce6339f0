import pytest

from fleet.models import Fleet
from tests.api.client import answer, pick, refusal


def test_three_fields_make_a_fleet_that_its_creator_manages(api):
    made = answer(api.outsider.post("fleets/", name="Cars", units=40, interval_months=6), 201)

    assert pick(made, "start_month", "established", "role") == ("2023-01", False, "manager")
    assert pick(made, "target", "confidence", "method") == (0.05, 0.95, "exact")
    assert api.outsider.rows("fleets/") == [made]
    assert api.manager.rows("fleets/") == []


def test_a_fleet_can_be_sent_back_as_it_came(api, fleet, pending):
    path = f"fleets/{fleet.pk}/"
    shown = api.manager.read(path)

    assert answer(api.manager.patch(path, **shown)) == shown
    assert len(api.manager.rows(f"{path}recommendations/")) == 1
    renamed = shown | {"name": "Signal lamps"}
    assert answer(api.manager.patch(path, **renamed)) == renamed


@pytest.mark.parametrize(
    "change",
    [
        {"archived": True},
        {"role": "viewer"},
        {"interval_months": 6},
        {"start_month": "2021-01"},
        {"established": False},
    ],
)
def test_what_cannot_be_patched_is_refused(api, fleet, pending, change):
    assert refusal(api.manager.patch(f"fleets/{fleet.pk}/", **change), *change)


def test_a_new_size_is_dated_and_keeps_its_reason(api, fleet, pending):
    path = f"fleets/{fleet.pk}/"
    planned = api.manager.patch(path, units=13_000, effective_month="2023-02", reason="New line")

    assert answer(planned)["units"] == 12_000
    new, old = api.viewer.rows(f"{path}sizes/")
    assert pick(new, "units", "effective_month", "reason") == (13_000, "2023-02", "New line")
    assert old["units"] == 12_000
    assert answer(api.manager.patch(path, units=12_600))["units"] == 12_600
    assert [row["units"] for row in api.viewer.rows(f"{path}sizes/")] == [12_600, 12_000]


def test_a_new_goal_is_kept_in_the_history_and_runs_a_review(api, fleet, pending):
    path = f"fleets/{fleet.pk}/"
    answer(api.manager.patch(path, target=0.03, reason="New rule"))

    history = api.viewer.rows(f"{path}settings/")
    assert pick(history[0], "target", "effective_month", "reason") == (0.03, "2023-01", "New rule")
    latest = api.viewer.rows(f"{path}recommendations/")[0]
    assert pick(latest, "kind", "recommended_months") == ("requested", 4)


def test_settings_cannot_be_given_another_date(api, fleet, pending):
    later = api.manager.patch(f"fleets/{fleet.pk}/", target=0.03, effective_month="2023-02")

    assert "January 2023" in refusal(later, "effective_month")


def test_a_fleet_is_archived_and_restored_but_never_deleted(api, fleet):
    path, entry = f"fleets/{fleet.pk}/", {"month": "2022-01", "inspected": 5, "failed": 0}
    answer(api.manager.delete(path), 405)
    assert Fleet.objects.count() == 1

    assert answer(api.manager.post(f"{path}archive/"))["archived"]
    assert api.viewer.rows("fleets/") == api.viewer.rows("statuses/") == []
    assert api.viewer.rows("fleets/?archived=true") == [api.viewer.read(path)]
    assert api.viewer.rows("statuses/?archived=true") == [api.viewer.read(f"{path}status/")]
    assert "archived" in answer(api.staff.post(f"{path}inspections/", **entry), 409)["detail"]

    assert not answer(api.manager.post(f"{path}restore/"))["archived"]
    answer(api.staff.post(f"{path}inspections/", **entry), 201)


def test_a_role_is_given_changed_and_taken_away(api, fleet):
    path = f"fleets/{fleet.pk}/"
    answer(api.manager.post(f"{path}members/", username="Outsider", role="viewer"), 201)
    answer(api.manager.post(f"{path}members/", username="outsider", role="staff"))

    assert api.outsider.read(path)["role"] == "staff"
    team = {row["username"]: row["role"] for row in api.manager.rows(f"{path}members/")}
    assert team == {"manager": "manager", "outsider": "staff", "staff": "staff", "viewer": "viewer"}

    answer(api.manager.delete(f"{path}members/outsider/"), 204)
    answer(api.outsider.get(path), 404)
    answer(api.manager.delete(f"{path}members/outsider/"), 404)


def test_a_role_needs_a_known_person_and_a_fleet_keeps_a_manager(api, fleet):
    path = f"fleets/{fleet.pk}/members/"

    assert refusal(api.manager.post(path, username="nobody", role="staff"), "username")
    assert "needs a manager" in refusal(api.manager.delete(f"{path}manager/"), "role")
