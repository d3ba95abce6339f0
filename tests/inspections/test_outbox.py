from urllib.parse import urlencode

import pytest
from django.test import Client

ENTRY = {"month": "2022-01", "inspected": 1000, "failed": 7, "nonce": "once"}


@pytest.fixture
def post(fleet, as_person):
    owner = as_person("staff").get("/due/").context["device"]["owner"]

    def send(who, *, by_script=True, **changes):
        return (as_person(who) if who else Client()).post(
            f"/fleets/{fleet.pk}/log/",
            urlencode(ENTRY | {"outbox_owner": owner} | changes),
            "application/x-www-form-urlencoded",
            headers={"Outbox": "1"} if by_script else {},
        )

    return send


def test_a_repeat_is_saved_once_and_keeps_when_it_was_made(post, fleet):
    verdicts = [post("staff", made_at="2023-01-09T08:30:00.000Z").json() for _ in range(2)]

    assert [verdict["outbox"] for verdict in verdicts] == ["saved", "saved"]
    assert fleet.entries.get().made_at.isoformat() == "2023-01-09T08:30:00+00:00"


def test_a_clock_that_runs_ahead_is_not_believed(post, fleet):
    post("staff", made_at="2031-01-01T00:00:00Z")

    assert fleet.entries.get().made_at is None


@pytest.mark.parametrize("who", ["manager", None])
def test_it_is_never_saved_as_another_person(post, fleet, who):
    assert post(who).json() == {"outbox": "signed-out"}
    assert post(who, by_script=False).status_code == 409
    assert not fleet.entries.exists()


@pytest.mark.parametrize("change", [{"failed": 1001}, {"inspected": 900}])
def test_an_error_or_a_question_is_not_taken_for_a_save(post, fleet, change):
    assert post("staff", **change).json()["outbox"] == "refused"
    assert not fleet.entries.exists()


def test_a_copy_of_a_page_leaves_its_messages_for_the_person(fleet, as_person):
    staff = as_person("staff")
    staff.post(f"/fleets/{fleet.pk}/log/", ENTRY)

    assert "Saved for" not in staff.get("/due/", headers={"Offline-Copy": "1"}).text
    assert "Saved for" in staff.get("/due/").text
