"""The widest numbers on the narrowest phone, and that the checks of every page can fail."""

import pytest
from django.conf import settings
from django.urls import reverse

from tests.browser.chromium import DESKTOP, SMALL_PHONE, chromium
from tests.browser.legibility import layout_faults, loose_marks, resize

pytestmark = [pytest.mark.browser, pytest.mark.one_database]


def test_a_wide_table_is_fitted_to_the_screen_as_it_turns(live_server, make_fleet, as_person):
    path = reverse("fleet-history", args=[make_fleet(units=10_000_000).pk])
    session = as_person("viewer").cookies[settings.SESSION_COOKIE_NAME]
    with chromium() as browser:
        page = browser.new_page(viewport=SMALL_PHONE, service_workers="block")
        cookie = {"name": session.key, "value": session.value, "url": live_server.url}
        page.context.add_cookies([cookie])
        page.goto(live_server.url + path)
        places = page.get_by_role("cell", name="to 10,000,000")
        heading = "cell => getComputedStyle(cell, '::before').content"

        assert layout_faults(page) == []
        assert places.evaluate(heading) == "none"
        page.add_style_tag(content="html { font-size: 125% }")
        resize(page, SMALL_PHONE)
        assert layout_faults(page) == []
        assert places.evaluate(heading) == '"Places in the round"'
        resize(page, DESKTOP)
        assert places.evaluate(heading) == "none"

        page.route("**/tables.js", lambda route: route.abort())
        resize(page, SMALL_PHONE)
        page.reload()
        assert "cut off: Places in the round" in layout_faults(page)[0]


def test_each_fault_is_noticed():
    with chromium() as browser:
        page = browser.new_page(viewport=SMALL_PHONE)
        page.set_content(
            """<p style="width: 2ch; overflow: auto">300</p>
            <p style="height: 1lh; overflow: hidden">One line<br>Another</p>
            <p style="width: 400px">Every 7 months
            , or .5 years, as a .csv file.</p>"""
        )

        assert layout_faults(page) == [
            "cut off: 300",
            "cut off: Another",
            "the page scrolls sideways",
        ]
        assert loose_marks(page) == ["a space before a mark: 'Every 7 months ,'"]
