"""The main loop with no mouse, and a mechanic's pages with gloves and a weak signal."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.chromium import PHONE, chromium
from tests.support import LAMP_FAILURES, PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.one_database]
GLOVED_PIXELS = 44
MOST_BYTES = 150_000


def tab_to(page, control):
    expect(control).to_be_visible()
    for _ in range(60):
        if control.evaluate("control => control === document.activeElement"):
            outline = control.evaluate("control => getComputedStyle(control).outlineStyle")
            assert outline != "none", "The focus cannot be seen."
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches {control}")


def type_in(page, label, text):
    tab_to(page, page.get_by_label(label))
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.type(text)


def enter_on(page, role, name):
    tab_to(page, page.get_by_role(role, name=name).first)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def signed_in(browser, site, name, **options):
    page = browser.new_page(base_url=site.url, service_workers="block", **options)
    page.goto("/")
    type_in(page, "Username", name)
    type_in(page, "Password", PASSWORD)
    enter_on(page, "button", "Sign in")
    return page


@pytest.fixture
def december_to_log(fleet, log, clock):
    clock("2023-01-03")
    log(fleet, "2022-01", *[(1000, failed) for failed in LAMP_FAILURES[:11]])
    return fleet


def test_the_main_loop_by_keyboard_alone(live_server, december_to_log):
    with chromium() as browser:
        staff = signed_in(browser, live_server, "staff")
        type_in(staff, "Inspected", "1000")
        type_in(staff, "Found failed", str(LAMP_FAILURES[11]))
        enter_on(staff, "button", "Save")

        manager = signed_in(browser, live_server, "manager")
        enter_on(manager, "link", "Read and decide")
        enter_on(manager, "button", "Approve 7 months")

    assert december_to_log.recommendations.get().state == "approved"


def test_an_entry_takes_three_taps_on_large_targets(live_server, december_to_log):
    with chromium() as browser:
        page = signed_in(browser, live_server, "staff", viewport=PHONE, has_touch=True)
        page.goto("/")
        taps = [
            (page.get_by_label("Inspected"), "1000"),
            (page.get_by_label("Found failed"), "150"),
            (page.get_by_role("button", name="Save"), ""),
        ]
        for target, number in taps:
            box = target.bounding_box()
            assert min(box["width"], box["height"]) >= GLOVED_PIXELS
            target.tap()
            page.keyboard.type(number)
        expect(page.get_by_text("1,000 inspected, 150 failed")).to_be_visible()


def test_staff_pages_are_light(live_server, subjects):
    about = {"log": "fleet", "records": "fleet", "entry": "entry", "checklist": "roster"}
    paths = [reverse(name, args=[subjects[subject]]) for name, subject in about.items()]
    paths += [reverse("due"), reverse("inbox"), reverse("unit", args=[subjects["unit"]])]
    with chromium() as browser:
        page = signed_in(browser, live_server, "staff")
        # Routing turns the cache off, so each is a first visit. Sizes are before compression.
        page.route("**", lambda route: route.continue_())
        for path in paths:
            page.goto(path)
            sizes = page.evaluate(
                """performance.getEntries()
                    .filter(entry => entry.decodedBodySize && entry.initiatorType !== "fetch")
                    .map(entry => entry.decodedBodySize)"""
            )
            assert len(sizes) > 5, path
            assert sum(sizes) < MOST_BYTES, path
