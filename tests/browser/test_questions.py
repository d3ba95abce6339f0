"""A page that asks first, with the scripts running, and the Back button after it."""

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import PHONE, chromium
from tests.browser.steps import press
from tests.browser.test_reach import signed_in

pytestmark = pytest.mark.browser


@pytest.fixture
def fleet(make_fleet, log):
    fleet = make_fleet("2022-10")
    log(fleet, "2022-10", *[(1000, 90)] * 3)
    return fleet


def enter(page, inspected, failed):
    page.get_by_label("Inspected").fill(inspected)
    page.get_by_label("Found failed").fill(failed)
    press(page, "Save")


def test_back_after_each_question_shows_the_form(live_server, fleet):
    with chromium() as browser:
        page = signed_in(browser, live_server, "manager", viewport=PHONE)
        page.goto(f"/fleets/{fleet.pk}/log/")
        enter(page, "960", "900")
        press(page, "Yes, save it")
        expect(page.get_by_role("heading", name="What about the other 40?")).to_be_visible()
        press(page, "Not done, or not logged yet")
        expect(page.get_by_text("Saved for Lamps")).to_be_visible()
        for _ in range(2):
            page.go_back()
            expect(page.get_by_role("heading", name="Log inspections")).to_be_visible()

        page.goto(f"/fleets/{fleet.pk}/settings/")
        page.get_by_label("Longest interval allowed").fill("6")
        press(page, "Save settings")
        press(page, "Yes, save it")
        expect(page.get_by_text("Settings saved.")).to_be_visible()
        page.go_back()
        expect(page.get_by_label("Longest interval allowed")).to_have_value("6")
    assert fleet.entries.filter(month="2023-01").get().failed == 900


def test_a_wild_count_kept_with_no_signal_asks_when_it_is_opened(live_server, fleet):
    with chromium() as browser:
        page = signed_in(browser, live_server, "staff", viewport=PHONE)
        page.goto("/due/")
        outbox = page.get_by_role("region", name="Entries on this device")
        page.context.set_offline(True)
        enter(page, "1000", "900")
        expect(outbox).to_contain_text("1 entry kept")
        page.context.set_offline(False)
        expect(outbox).to_contain_text("Is that right?")
        press(page, "Open it")
        press(page, "Yes, save it")
        expect(page.get_by_text("Saved for Lamps")).to_be_visible()
        expect(outbox).to_be_hidden()
    assert fleet.entries.filter(month="2023-01").get().failed == 900
