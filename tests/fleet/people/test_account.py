from fleet.people import tokens
from tests.fleet.people.visits import browser_of, choose_password, shown, signed_in_as
from tests.support import PASSWORD


def test_a_person_changes_their_details_but_not_their_powers(people):
    details = {"full_name": "<b>Nights</b>", "email": "n@example.com", "is_admin": "on"}
    page = browser_of(people.staff).post("/account/", details, follow=True)
    people.staff.refresh_from_db()
    assert (people.staff.email, people.staff.is_admin) == ("n@example.com", False)
    assert "&lt;b&gt;Nights" in page.text
    assert "<b>" not in page.text


def test_a_bad_address_is_kept_in_the_form(people):
    page = browser_of(people.staff).post("/account/", {"full_name": "Nights", "email": "nowhere"})
    assert list(page.context["form"].errors) == ["email"]
    assert 'value="nowhere"' in page.text
    people.staff.refresh_from_db()
    assert people.staff.full_name == ""


def test_a_new_password_needs_the_old_and_signs_out_other_devices(people):
    here, there = browser_of(people.staff), browser_of(people.staff)
    refused = choose_password(here, "/account/password/", old_password="wrong")
    assert list(refused.context["form"].errors) == ["old_password"]
    assert signed_in_as(there) == "staff"

    assert choose_password(here, "/account/password/", old_password=PASSWORD).url == "/account/"
    assert (signed_in_as(here), signed_in_as(there)) == ("staff", None)


def test_a_token_is_shown_once_and_can_be_revoked(people):
    phone = browser_of(people.staff)
    made = phone.post("/account/tokens/new/", {"name": "Depot script"})
    secret = shown(made, "secret")
    assert "no-store" in made["Cache-Control"]
    assert tokens.owner_of(secret) == people.staff

    page = phone.get("/account/").text
    assert "Depot script" in page
    assert secret not in page

    revoked = phone.post(f"/account/tokens/{people.staff.tokens.get().pk}/revoke/", follow=True)
    assert not revoked.context["tokens"]
    assert tokens.owner_of(secret) is None


def test_a_token_is_its_owners_alone(people, admin):
    token, secret = tokens.create_token(people.staff, "Depot script")
    assert "Depot script" not in admin.get("/account/").text
    assert admin.post(f"/account/tokens/{token.pk}/revoke/").status_code == 404
    assert tokens.owner_of(secret) == people.staff
