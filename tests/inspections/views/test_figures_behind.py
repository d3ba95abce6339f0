"""Logging while a fault keeps a fleet's figures behind its records."""

from unittest import mock

from tests.pages import fields_of, say_yes
from tests.support import text_of


def test_work_that_still_shows_as_due_is_not_logged_twice_unasked(make_fleet, as_person, caplog):
    fleet = make_fleet("2023-01")
    staff, path = as_person("staff"), f"/fleets/{fleet.pk}/log/"

    def log_the_group():
        typed = fields_of(staff.get(path), "inspected") | {"inspected": 1000, "failed": 40}
        return staff.post(path, typed)

    with mock.patch("analytics.replay.status.store", side_effect=RuntimeError):
        log_the_group()
        page = log_the_group()

        assert "January 2023 already has 1,000 inspected on record" in text_of(page)
        assert fleet.entries.count() == 1

        say_yes(staff, page)

        assert fleet.entries.count() == 2
    caplog.clear()
