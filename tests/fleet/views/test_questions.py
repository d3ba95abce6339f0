"""What set-up, Settings and the size page ask before they save."""

import pytest

from fleet import selectors
from fleet.locking import changing
from fleet.models import Fleet
from fleet.months import Month
from fleet.services import dated, fleets
from tests.fleet.views.test_fleets import TYPED
from tests.pages import fields_of, say_yes
from tests.support import text_of

FEBRUARY = Month.of(2023, 2)


@pytest.fixture
def manager(as_person, clock):
    return as_person("manager")


@pytest.fixture
def submit(manager, fleet):
    def post(page, control, **typed):
        url = f"/fleets/{fleet.pk}/{page}/"
        return manager.post(url, fields_of(manager.get(url), control) | typed)

    return post


@pytest.fixture
def growing(fleet, people):
    fleets.update_fleet(fleet, people.manager, units=13_200, effective_month=FEBRUARY)


@pytest.mark.slow
def test_set_up_asks_about_an_interval_above_the_ceiling(manager):
    asked = manager.post("/fleets/new/", TYPED | {"interval_months": "24", "ceiling_months": "12"})
    assert "interval of 24 months is longer than the ceiling of 12 months" in text_of(asked)

    asked_again = say_yes(manager, asked, interval_months="36")
    assert "interval of 36 months" in text_of(asked_again)
    assert not Fleet.objects.exists()

    say_yes(manager, asked_again)
    assert Fleet.objects.values_list("name", "interval_months").get() == ("Tank cars", 36)


def test_an_interval_at_the_ceiling_is_not_asked_about(manager):
    assert manager.post("/fleets/new/", TYPED | {"ceiling_months": "12"}).status_code == 302


@pytest.mark.slow
def test_settings_ask_once_about_a_ceiling_below_the_interval(manager, submit, fleet, log):
    log(fleet, "2022-01", (1000, 141))
    asked = submit("settings", "target", ceiling_months="6", reason="New rule")
    assert "interval of 12 months is longer than the ceiling of 6 months" in text_of(asked)
    assert Fleet.objects.get().ceiling_months != 6

    say_yes(manager, asked)
    assert fleet.settings_changes.values_list("ceiling_months", "reason")[0] == (6, "New rule")
    assert submit("settings", "target", target="4").status_code == 302


def test_settings_ask_about_a_starting_interval_above_the_ceiling(submit):
    assert "interval of 200 months" in text_of(submit("settings", "target", interval_months="200"))


@pytest.mark.slow
def test_settings_ask_about_what_a_planned_interval_would_pass_or_lose(submit, fleet, people):
    with changing(fleet) as locked:
        dated.set_interval(locked, people.manager, 24, FEBRUARY, "Planned")

    lower = text_of(submit("settings", "target", ceiling_months="12"))
    restarted = text_of(submit("settings", "target", interval_months="6"))

    assert "24 months planned from February 2023 is longer than the ceiling of 12" in lower
    assert "This cancels the change to 24 months from February 2023." in restarted


def test_a_second_fleet_with_the_same_name_is_asked_about(manager, make_fleet):
    make_fleet(name="Éclairs  nord")
    asked = manager.post("/fleets/new/", TYPED | {"name": "éclairs Nord"})
    assert "You already have a fleet called “Éclairs nord”" in text_of(asked)

    say_yes(manager, asked)
    assert Fleet.objects.count() == 2


def test_the_name_of_a_fleet_that_they_cannot_see_is_not_given_away(as_person, fleet):
    assert as_person("admin").post("/fleets/new/", TYPED | {"name": "Lamps"}).status_code == 302


@pytest.mark.slow
def test_renaming_asks_only_about_another_fleets_name(submit, make_fleet, people):
    fleets.set_archived(make_fleet(name="Pumps"), people.manager, True)

    assert "an archived fleet called “Pumps”" in text_of(submit("settings", "name", name="Pumps"))
    assert submit("settings", "name", name="LAMPS").status_code == 302


@pytest.mark.parametrize("page", ["settings", "size"])
def test_a_planned_size_shows_until_it_is_in_force(as_person, manager, fleet, growing, clock, page):
    url, words = f"/fleets/{fleet.pk}/{page}/", "From February 2023 the fleet has 13,200 units."
    assert words in text_of(manager.get(url))
    clock("2023-02-01")
    manager = as_person("manager")
    response = manager.get(url)
    assert response.status_code == 200
    assert words not in text_of(response)


def test_a_backdated_size_asks_before_it_cancels_a_later_one(manager, submit, fleet, growing):
    asked = submit("size", "units", units="12100", effective_month="2022-06")
    assert "This cancels the change to a size of 13,200 from February 2023." in text_of(asked)
    assert selectors.planned_size(fleet)

    say_yes(manager, asked)
    assert selectors.sizes(fleet) == {Month.of(2022, 1): 12_000, Month.of(2022, 6): 12_100}


def test_a_planned_size_is_put_right_without_a_question(submit, fleet, growing):
    submit("size", "units", units="13000", effective_month="2023-02")

    assert selectors.planned_size(fleet).units == 13_000


def test_a_size_that_is_refused_is_not_asked_about_first(submit, growing):
    page = text_of(submit("size", "units", effective_month="2020-01"))

    assert "Must be from January 2022" in page
    assert "This cancels" not in page


@pytest.mark.parametrize(
    ("page", "typed"), [("settings", {"units": "900"}), ("roster", {"month": "2023-01"})]
)
def test_the_other_pages_that_cancel_a_planned_size_ask_too(submit, growing, page, typed):
    assert "This cancels the change to a size of 13,200" in text_of(submit(page, "units", **typed))


def test_an_address_that_only_receives_a_form_answers_back_with_a_page(manager, fleet):
    response = manager.get(f"/fleets/{fleet.pk}/archive/")

    assert response.status_code == 405
    assert "There is no page here" in text_of(response)
