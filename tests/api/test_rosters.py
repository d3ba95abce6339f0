import pytest

from tests.api.client import answer, pick, refusal

FOUND = {"unit": "007", "date": "2023-01-10", "outcome": "failed", "note": "Flat"}


@pytest.fixture
def path(api, make_fleet):
    path = f"fleets/{make_fleet('2023-01', interval_months=2).pk}/"
    listed = [{"code": code, "location": "Yard"} for code in ("007", "7", "8", "9")]
    started = answer(api.manager.post(f"{path}roster/", month="2023-01", units=listed))
    assert pick(started, "roster_from", "units") == ("2023-01", 4)
    return path


def codes(api, path):
    return [unit["code"] for unit in api.viewer.rows(path)]


@pytest.mark.slow
def test_the_checklist_is_read_recorded_once_and_corrected(api, path):
    answer(api.manager.post(f"{path}units/order/", units=["9"], after="007"), 204)
    assert codes(api, f"{path}units/?show=due") == ["007", "9"]
    for _ in range(2):
        once = {"Idempotency-Key": "k"}
        sent = api.staff.send("POST", f"{path}results/", {"results": [FOUND]}, headers=once)
        assert pick(answer(sent, 201), "passed", "failed") == (0, 1)
    [result] = api.viewer.rows(f"{path}results/?unit=007")
    assert FOUND.items() <= result.items()
    assert (codes(api, f"{path}units/?show=repair"), api.viewer.rows(f"{path}results/?unit=7")) == (
        ["007"],
        [],
    )
    changed = answer(api.staff.patch(f"results/{result['id']}/", outcome="skipped", reason="Typo"))
    assert pick(changed["corrections"][0], "outcome", "reason") == ("failed", "Typo")
    unit = answer(api.manager.patch(f"units/{result['unit_id']}/", out_of_service="2023-01-12"))
    assert (unit["changes"][0]["out_of_service"], unit["last_inspected"]) == (None, None)
    assert codes(api, f"{path}units/?show=retired") == ["007"]


def test_a_bad_row_is_named_and_none_is_saved(api, path):
    rows = [FOUND, FOUND | {"unit": 7}, FOUND | {"date": "2023-02-30"}, FOUND | {"notes": ""}, 1]
    said = refusal(api.staff.post(f"{path}results/", results=rows), "results")
    for cause in "2 unit: Must be text", "3 date: Write a real", "4 notes: Is not", "5: Must be an":
        assert f"Row {cause}" in said
    unknown = api.staff.post(f"{path}results/", results=[FOUND, FOUND | {"unit": "07"}])
    assert "“07”" in refusal(unknown, "unit")
    assert api.viewer.rows(f"{path}results/") == []
