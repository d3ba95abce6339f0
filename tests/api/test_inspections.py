import pytest

from tests.api.client import answer, pick, refusal

JANUARY = {"month": "2022-01", "inspected": 400, "failed": 50}


@pytest.fixture
def path(fleet):
    return f"fleets/{fleet.pk}/inspections/"


def january(api, fleet):
    return pick(api.viewer.rows(f"fleets/{fleet.pk}/months/")[-1], "inspected", "failed")


@pytest.mark.slow
def test_like_entries_add_up_and_extras_do_not(api, fleet, path):
    first = answer(api.staff.post(path, **JANUARY, note="<b>North</b> yard"), 201)
    answer(api.manager.post(path, **JANUARY), 201)
    answer(api.staff.post(path, **JANUARY, extra=True), 201)

    assert pick(first, "created_by", "note", "extra") == ("staff", "<b>North</b> yard", False)
    assert api.viewer.read(f"inspections/{first['id']}/") == first
    assert len(api.viewer.rows(path)) == 3
    assert api.viewer.rows(f"{path}?month=2022-02") == []
    assert january(api, fleet) == (800, 100)


@pytest.mark.slow
def test_a_repeated_key_saves_once(api, fleet, path):
    def send(body):
        return api.staff.send("POST", path, body, headers={"Idempotency-Key": "sheet 14"})

    assert answer(send(JANUARY), 201) == answer(send(JANUARY), 201)
    assert "other figures" in answer(send(JANUARY | {"failed": 5}), 409)["detail"]
    assert january(api, fleet) == (400, 50)


@pytest.mark.slow
def test_failed_may_be_null_but_not_left_out(api, path):
    assert "null" in refusal(api.staff.post(path, month="2022-01", inspected=400), "failed")
    assert answer(api.staff.post(path, **JANUARY | {"failed": None}), 201)["failed"] is None


@pytest.mark.slow
def test_a_group_may_be_named(api, path):
    assert answer(api.staff.post(path, **JANUARY, group=3), 201)["group"] == 3
    assert "1 to 12" in refusal(api.staff.post(path, **JANUARY, group=13), "group")


@pytest.mark.slow
def test_a_correction_needs_a_reason_and_keeps_the_old_figures(api, fleet, path):
    entry = answer(api.staff.post(path, **JANUARY), 201)
    own = f"inspections/{entry['id']}/"

    assert refusal(api.staff.patch(own, failed=5), "reason")
    assert refusal(api.staff.patch(own, failed=5, reason=" "), "reason")
    assert refusal(api.staff.patch(own, voided=True, reason="Typo"), "voided")
    corrected = answer(api.manager.patch(own, **entry | {"failed": 5, "reason": "Typo"}))

    (old,) = corrected["corrections"]
    assert pick(old, "failed", "reason", "created_by") == (50, "Typo", "manager")
    assert january(api, fleet) == pick(corrected, "inspected", "failed") == (400, 5)


@pytest.mark.slow
def test_a_voided_entry_stays_visible_and_counts_for_nothing(api, fleet, path):
    own = f"inspections/{answer(api.staff.post(path, **JANUARY), 201)['id']}/"

    assert refusal(api.staff.post(f"{own}void/"), "reason")
    voided = answer(api.staff.post(f"{own}void/", reason="Wrong fleet"))

    assert pick(voided, "voided", "inspected") == (True, 400)
    assert api.viewer.rows(path) == [voided]
    assert api.viewer.rows(f"{path}?voided=false") == []
    assert january(api, fleet)[0] == 0
    answer(api.staff.post(f"{own}void/", reason="Again"), 409)
    answer(api.staff.patch(own, failed=1, reason="Typo"), 409)
