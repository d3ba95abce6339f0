from fleet.models import ApiToken
from tests.api.client import Client, answer, pick, refusal
from tests.support import PASSWORD

NEW_PASSWORD = " another long password "


def test_an_invitation_gives_a_link_that_works(api, client):
    invited = answer(api.admin.post("people/", username="newcomer", full_name="Night shift"), 201)

    assert pick(invited, "has_access", "has_password", "mailed") == (True, False, False)
    assert invited["link"].startswith("http://testserver/")
    assert 'name="new_password"' in client.get(invited["link"], follow=True).text
    assert "newcomer" in [row["username"] for row in api.admin.rows("people/")]
    assert "already" in refusal(api.admin.post("people/", username="Newcomer"), "username")


def test_a_link_is_also_mailed_if_the_site_sends_mail(api, people, settings, mailoutbox):
    settings.SENDS_MAIL, settings.SITE_URL = True, "http://fleet.example.com"
    handed = answer(api.admin.post(f"people/{people.staff.pk}/password-link/"))

    assert handed["mailed"]
    assert handed["link"] in mailoutbox[0].body


def test_a_person_is_edited_and_the_site_keeps_an_administrator(api, people):
    path = f"people/{people.staff.pk}/"
    assert refusal(api.admin.patch(f"people/{people.admin.pk}/", is_admin=False), "is_admin")
    assert refusal(api.admin.patch(path, email="not an address"), "email")

    changed = api.admin.read(path) | {"is_admin": True, "full_name": "Day shift"}
    assert answer(api.admin.patch(path, **changed)) == changed == api.staff.read(path)


def test_access_is_removed_and_restored(api, people, fleet):
    path = f"people/{people.manager.pk}/"
    assert "only manager" in refusal(api.admin.post(f"{path}remove-access/"), "successor")

    assert not answer(api.admin.post(f"{path}remove-access/", successor="staff"))["has_access"]
    assert api.staff.read(f"fleets/{fleet.pk}/")["role"] == "manager"
    answer(api.manager.get("account/"), 401)
    answer(api.admin.post(f"{path}password-link/"), 409)

    restored = answer(api.admin.post(f"{path}restore-access/"))
    assert pick(restored, "has_access", "has_password") == (True, False)
    answer(api.manager.get("account/"), 401)


def test_people_change_their_own_details_but_not_their_standing(api):
    changed = api.staff.read("account/") | {"email": "yard@example.com"}

    assert answer(api.staff.patch("account/", **changed)) == changed
    assert refusal(api.staff.patch("account/", is_admin=True), "is_admin")
    assert api.staff.read("account/") == changed


def test_a_password_is_changed_exactly_as_typed(api, people):
    def change(old, new):
        return api.staff.post("account/password/", old_password=old, new_password=new)

    assert refusal(change("wrong", NEW_PASSWORD), "old_password")
    assert refusal(change(PASSWORD, "short"), "new_password")
    answer(change(PASSWORD, NEW_PASSWORD), 204)

    people.staff.refresh_from_db()
    assert people.staff.check_password(NEW_PASSWORD)


def test_a_token_is_shown_once_and_works_until_it_is_revoked(api):
    made = answer(api.staff.post("account/tokens/", name="Nightly job"), 201)
    secret = made.pop("token")

    assert api.staff.rows("account/tokens/")[0] == made
    assert secret not in str(list(ApiToken.objects.values()))
    assert Client(secret).read("account/")["username"] == "staff"

    answer(api.staff.delete(f"account/tokens/{made['id']}/"), 204)
    assert "revoked" in answer(Client(secret).get("account/"), 401)["detail"]
    assert [row["name"] for row in api.staff.rows("account/tokens/")] == ["Tests"]
