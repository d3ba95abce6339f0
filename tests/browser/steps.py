"""Things that a person does on more than one walk through the site."""

from playwright.sync_api import expect

from tests.support import PASSWORD


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def choose_password(page):
    page.get_by_label("New password").fill(PASSWORD)
    page.get_by_label("The same password again").fill(PASSWORD)


def sign_in(page, site, name):
    page.goto("/sign-in/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(site.passwords[name])
    press(page, "Sign in")
    expect(page.get_by_role("navigation", name="Main")).to_be_visible()


def expect_charts_drawn(page):
    charts = page.locator("[data-chart]")
    expect(charts.first).to_be_visible()
    for chart in charts.all():
        expect(chart.locator(".trace").first).to_be_attached(timeout=60_000)
    return charts.count()
