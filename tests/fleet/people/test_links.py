import pytest

from fleet.models import User
from fleet.people import links, services
from tests.fleet.people.visits import NEW_PASSWORD, browser_of, choose_password, signed_in_as


def test_a_whole_link_prefers_the_site_address_then_the_request(settings, rf):
    request = rf.get("/", headers={"host": "localhost:9000"})
    assert links.site_link("/a/") == "http://127.0.0.1:8000/a/"
    assert links.site_link("/a/", request) == "http://localhost:9000/a/"
    settings.SITE_URL = "https://fleet.example.com"
    assert links.site_link("/a/", request) == "https://fleet.example.com/a/"


def test_a_password_link_survives_a_look_and_then_works_once(db, client):
    link = links.password_path(services.add_person("fitter"))
    assert "<strong>fitter</strong>" in client.get(link).text
    assert choose_password(client, link).url == "/"
    assert signed_in_as(client) == "fitter"

    again = choose_password(client, link, "some other password")
    assert again.status_code == 410
    assert "This link no longer works" in again.text
    assert User.objects.get().check_password(NEW_PASSWORD)


def test_a_reset_on_a_shared_phone_changes_who_is_signed_in(people):
    lost, shared = browser_of(people.staff), browser_of(people.viewer)
    choose_password(shared, links.password_path(people.staff))
    assert (signed_in_as(lost), signed_in_as(shared)) == (None, "staff")


@pytest.mark.parametrize(
    ("password", "again", "problem"),
    [(NEW_PASSWORD, "other", "two passwords differ"), ("short", "short", "too short")],
)
def test_a_refused_password_does_not_spend_the_link(people, client, password, again, problem):
    link = links.password_path(people.staff)
    assert problem in choose_password(client, link, password, again=again).text
    assert choose_password(client, link).status_code == 302


def test_links_last_three_days(db, client, clock):
    paths = [links.first_admin_path(), links.password_path(services.add_person("fitter"))]
    clock("2023-01-18T11:00:00+00:00")
    assert [client.get(path).status_code for path in paths] == [200, 200]
    clock("2023-01-18T13:00:00+00:00")
    assert [client.get(path).status_code for path in paths] == [410, 410]


def test_a_link_is_for_one_person_and_must_be_whole(people, client):
    link = links.password_path(people.staff)
    others = [link.replace(f"/{people.staff.pk}/", f"/{pk}/") for pk in (people.admin.pk, 10**30)]
    for path in *others, link[:-2] + "/":
        assert choose_password(client, path).status_code == 410


def test_correcting_an_address_ends_the_link_sent_to_the_wrong_one(people, client):
    link = links.password_path(people.staff)
    services.update_person(people.staff, people.admin, email="right@example.com")
    assert client.get(link).status_code == 410


def test_the_set_up_link_makes_one_administrator(db, client):
    link = links.first_admin_path()
    assert choose_password(client, link[:-2] + "/", username="chief").status_code == 410
    assert choose_password(client, link, username="chief").url == "/"
    assert signed_in_as(client) == "chief"
    assert links.first_admin_path() is None
    assert choose_password(client, link, username="second").status_code == 410
    assert User.objects.get().is_admin


def test_a_weak_password_at_set_up_makes_nobody_and_keeps_the_name(db, client):
    page = choose_password(client, links.first_admin_path(), "short", username="chief").text
    assert "too short" in page
    assert 'value="chief"' in page
    assert not User.objects.exists()
