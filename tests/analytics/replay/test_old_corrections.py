"""The adaptive method remembers every month, so an old correction changes every review since."""

import pytest

from alerts.models import Message
from inspections.imports import services
from tests.analytics.steps import correct, month, waiting
from tests.inspections.imports.steps import imported

TEN_YEARS = "month,inspected,failed\n" + "".join(
    f"{month('2013-01') + later},25,2\n" for later in range(120)
)


@pytest.fixture
def fleet(make_fleet):
    return make_fleet("2013-01", units=300, method="adaptive")


@pytest.fixture
def upload(fleet, people):
    return imported(fleet, people.manager, TEN_YEARS)


def told_by(fleet, change):
    events = fleet.timeline.filter(kind="recommendation")
    before = events.latest("pk").pk
    change()
    return list(events.filter(pk__gt=before).order_by("pk"))


def test_past_reviews_that_are_redone_share_one_event(fleet, upload):
    old, messages = waiting(fleet), Message.objects.count()

    new, past, withdrawn = told_by(fleet, lambda: correct(fleet, "2014-03", failed=1))

    count = fleet.recommendations.filter(withdrawn_at__isnull=False).count() - 1
    assert count > 5
    assert past.summary.startswith(f"{count} earlier reviews, from December 2014 to ")
    assert "were worked out again" in past.summary
    assert (new.action, new.path) == ("raised", waiting(fleet).get_absolute_url())
    assert (withdrawn.action, withdrawn.path) == ("withdrawn", old.get_absolute_url())
    assert waiting(fleet).recommended_months == old.recommended_months
    assert Message.objects.count() == messages


def test_an_undo_does_not_say_that_they_were_redone(fleet, upload, people):
    past, _latest = told_by(fleet, lambda: services.undo(upload, people.manager))

    assert "were withdrawn" in past.summary
    assert waiting(fleet) is None
