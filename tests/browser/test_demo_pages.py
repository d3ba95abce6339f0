import pytest
from playwright.sync_api import expect

from tests.browser.steps import expect_charts_drawn, press, sign_in

PAGES = [
    "/due/",
    "/fleets/",
    "/fleets/new/",
    "/fleets/2/",
    "/fleets/3/",
    "/fleets/4/records/",
    "/fleets/4/reviews/",
    "/fleets/4/history/",
    "/fleets/4/timeline/",
    "/fleets/4/settings/",
    "/fleets/4/team/",
    "/fleets/4/log/",
    "/fleets/4/import/",
    "/recommendations/1/",
    "/entries/1/",
    "/calculator/",
    "/account/",
    "/people/",
]


@pytest.fixture
def phone(demo_site, open_page):
    return open_page(demo_site, phone=True)


def test_every_page_fits_a_phone_and_draws_its_charts(phone, demo_site):
    sign_in(phone, demo_site, "manager")

    for path in PAGES:
        assert phone.goto(path).status == 200, path
        if phone.locator("[data-chart]").count():
            expect_charts_drawn(phone)
        phone.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
        assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth"), path


def test_an_overfull_month_is_split_into_due_and_extra(phone, demo_site):
    sign_in(phone, demo_site, "staff")
    form = phone.get_by_role("form", name="Office tower lamps")
    form.get_by_label("Inspected").fill("1040")
    form.get_by_label("Found failed").fill("150")
    form.get_by_role("button", name="Save").click()

    press(phone, "Change the numbers")
    expect(phone.get_by_label("Found failed")).to_have_value("150")
    press(phone, "Save")
    phone.get_by_label("Failed among the extra ones").fill("6")
    phone.get_by_label("Failed among the extra ones").press("Enter")

    expect(phone.get_by_role("status")).to_contain_text("1,000 inspected, 144 failed")
    expect(phone.get_by_text("1,000 logged, and nothing more is due.")).to_be_visible()
