import pytest
from django.urls import reverse

from fleet import access
from fleet.models import User
from fleet.people import selectors, services
from fleet.services import team
from tests.fleet.people.visits import browser_of, choose_password, shown, signed_in_as, text_of


def invite(admin, **values):
    return admin.post("/people/invite/", {"username": "fitter"} | values, follow=True)


def at(name, person):
    return reverse(name, args=[person.pk])


def test_only_an_administrator_gets_in(people, client):
    routes = "person", "person-link", "person-remove", "person-restore"
    manager = browser_of(people.manager)
    for path in "/people/invite/", *[at(name, people.staff) for name in routes]:
        assert manager.post(path, {"username": "fitter", "is_admin": "on"}).status_code == 403
        assert client.post(path).url.startswith("/sign-in/")
    for path in "/people/", "/people/invite/", at("person", people.staff), "/people/999999/":
        assert manager.get(path).status_code == 403
    assert User.objects.filter(is_active=True, is_superuser=False).count() == 4


def test_an_invitation_is_shown_once_and_leads_in(admin, client, mailoutbox):
    link = shown(invite(admin, email="fitter@example.com"), "link")
    assert shown(admin.get(at("person", selectors.named("fitter"))), "link") is None
    assert "Invited" in admin.get("/people/").text
    assert not mailoutbox

    choose_password(client, link)
    assert signed_in_as(client) == "fitter"
    assert "Invited" not in admin.get("/people/").text


def test_an_invitation_is_mailed_when_it_can_be(admin, outbox):
    page = invite(admin, email="fitter@example.com", full_name="Fitter & mate")
    [message] = outbox()
    assert "mailed to fitter@example.com" in page.text
    assert message.body.startswith("Hello Fitter & mate,\n\nadmin has invited you")
    assert "\nhttp://fleet.example.com/password/" in message.body


def test_a_dead_mail_server_still_leaves_a_link(admin, client, dead_mail_server):
    page = invite(admin, email="fitter@example.com")
    assert "The mail could not be sent" in page.text
    assert choose_password(client, shown(page, "link")).status_code == 302


def test_a_taken_name_is_refused_and_the_rest_kept(admin):
    page = invite(admin, username="STAFF", full_name="Night fitter")
    assert list(page.context["form"].errors) == ["username"]
    assert 'value="Night fitter"' in page.text


def test_an_invitation_gives_a_role_only_in_a_fleet_the_inviter_manages(people, admin, make_fleet):
    managed, worked_in, unseen = (make_fleet(name=name) for name in ("Doors", "Horns", "Pumps"))
    team.set_role(managed, people.manager, people.admin, "manager")
    team.set_role(worked_in, people.manager, people.admin, "staff")
    for fleet in worked_in, unseen:
        page = invite(admin, fleet=fleet.pk, role="staff")
        assert list(page.context["form"].errors) == ["fleet"]
        assert fleet.name not in page.text

    invite(admin, fleet=managed.pk, role="viewer")
    roles = access.fleets_for(selectors.named("fitter")).values_list("name", "role")
    assert list(roles) == [("Doors", "viewer")]


def test_the_list_is_searched_and_paged(admin):
    User.objects.bulk_create(User(username=f"fitter{number:02}") for number in range(60))
    assert len(admin.get("/people/", {"q": "FITTER", "page": 2}).context["page"]) == 10
    assert "Nobody matches" in admin.get("/people/", {"q": "zz\0"}).text


def test_an_administrator_steps_down_only_after_naming_another(people, admin):
    me = at("person", people.admin)
    assert "needs an administrator" in admin.post(me).text
    assert "needs an administrator" in admin.post(at("person-remove", people.admin)).text

    admin.post(at("person", people.staff), {"full_name": "Deputy", "is_admin": "on"})
    assert admin.post(me).url == "/"
    assert str(selectors.administrators().get()) == "Deputy"


def test_an_administrator_who_leaves_is_signed_out(people, admin):
    services.add_person("deputy", is_admin=True)
    assert admin.post(at("person-remove", people.admin)).url == "/sign-in/"
    assert signed_in_as(admin) is None


def test_a_new_link_leaves_the_password_until_it_is_used(people, admin, client):
    phone = browser_of(people.staff)
    link = shown(admin.post(at("person-link", people.staff), follow=True), "link")
    assert signed_in_as(phone) == "staff"
    choose_password(client, link)
    assert (signed_in_as(phone), signed_in_as(client)) == (None, "staff")


def test_handing_over_a_fleet_never_shows_its_name(people, admin, fleet):
    path = at("person-remove", people.manager)
    asked, refused = admin.get(path), admin.post(path)
    assert "the only manager of 1 fleet," in text_of(asked)
    assert list(refused.context["form"].errors) == ["successor"]

    done = admin.post(path, {"successor": people.staff.pk}, follow=True)
    assert "No access" in done.text
    assert access.fleets_for(people.staff).get().role == "manager"
    for page in asked, refused, done, admin.get(at("person", people.staff)):
        assert fleet.name not in page.text


def test_restored_access_comes_with_a_link(people, admin, client):
    admin.post(at("person-remove", people.staff))
    assert admin.post(at("person-link", people.staff)).status_code == 409
    restored = admin.post(at("person-restore", people.staff), follow=True)
    choose_password(client, shown(restored, "link"))
    assert signed_in_as(client) == "staff"


@pytest.mark.parametrize("name", ["person-link", "person-restore"])
def test_a_link_is_never_made_by_a_get(people, admin, name):
    assert admin.get(at(name, people.staff)).status_code == 405
