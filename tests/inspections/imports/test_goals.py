"""The goal and method that an import proposes."""

import pytest

from fleet.models import Fleet
from inspections.imports import services
from tests.inspections.imports.steps import results, rounds, send
from tests.pages import fields_of
from tests.support import text_of

pytestmark = pytest.mark.usefixtures("clock")

FEW = results(*rounds(12, 3, 2020))


@pytest.mark.slow
def test_the_page_proposes_the_adaptive_method_and_a_goal_that_suits_the_size(people, as_person):
    upload, client = send(None, people.manager, FEW), as_person("manager")
    page = client.get(upload.get_absolute_url())
    assert "A unit is failed no more than 5% of the time" in text_of(page)
    assert "With 12 units, 5% allows no failed unit" in text_of(page)
    assert "no failures" not in text_of(page)
    url, typed = f"{upload.get_absolute_url()}commit/", fields_of(page, "target")

    assert "allows no failed unit" in text_of(client.post(url, typed | {"goal": "share"}))
    assert client.post(url, typed | {"preview": ""}).status_code == 200
    assert not Fleet.objects.exists()
    client.post(url, typed)

    assert Fleet.objects.values_list("method", "goal", "units").get() == ("adaptive", "average", 12)


def test_the_service_behind_the_api_keeps_its_defaults(people):
    services.commit_as_new_fleet(send(None, people.manager, FEW))

    assert Fleet.objects.values_list("method", "goal").get() == ("exact", "share")
