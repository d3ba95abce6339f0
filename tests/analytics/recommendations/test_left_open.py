"""“Set another interval” decides whatever is waiting, so it must not do so unseen."""

import pytest

from tests.analytics.steps import seen, waiting
from tests.pages import fields_of
from tests.support import text_of


@pytest.fixture
def steady(make_fleet, log):
    fleet = make_fleet("2022-11", units=1200, interval_months=2, ceiling_months=2)
    log(fleet, "2022-11", (600, 6), (600, 6))
    return fleet


def filled_in(client, path):
    typed = {"interval_months": "2", "effective_month": "2023-02", "reason": "Policy"}
    return fields_of(client.get(path), "reason") | typed


def test_an_emergency_that_came_meanwhile_is_shown_before_it_is_answered(steady, log, as_person):
    manager, path = as_person("manager"), f"/fleets/{steady.pk}/interval/"
    typed = filled_in(manager, path)
    log(steady, "2023-01", (600, 200))

    page = manager.post(path, typed)

    assert "Inspect every month instead of 2" in text_of(page)
    assert waiting(steady).kind == "emergency"
    assert steady.alerts.get(kind="emergency").state == "open"

    manager.post(path, fields_of(page, "reason"))

    assert seen(steady).decisions.get().reason == "Policy"


def test_one_that_was_waiting_already_is_answered_at_once(steady, log, as_person):
    manager, path = as_person("manager"), f"/fleets/{steady.pk}/interval/"
    log(steady, "2023-01", (600, 200))

    manager.post(path, filled_in(manager, path))

    assert waiting(steady) is None
