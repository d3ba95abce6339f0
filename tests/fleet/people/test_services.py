from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from fleet import access
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.models import User
from fleet.people import links, selectors, services, tokens
from fleet.services import fleets, team
from tests.fleet.people.visits import NEW_PASSWORD, browser_of, signed_in_as
from tests.support import PASSWORD


def test_a_new_person_has_no_password_and_no_powers(db):
    person = services.add_person(" Fitter ", email=" f@example.com", full_name="Night\n fitter")
    assert (person.username, person.email) == ("Fitter", "f@example.com")
    assert str(person) == "Night fitter"
    assert not person.has_usable_password()
    assert not person.is_admin


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("username", ""),
        ("username", "two words"),
        ("username", "<b>"),
        ("username", "x" * 151),
        ("email", "nowhere"),
        ("email", "a@example.com\nBcc: b@example.com"),
        ("email", "a@\udcffexample.com"),
        ("email", "x" * 250 + "@example.com"),
        ("full_name", "x" * 151),
        ("full_name", "a\0b"),
    ],
    ids=ascii,
)
def test_bad_details_name_their_field(db, field, value):
    with pytest.raises(InputError) as refusal:
        services.add_person(**{"username": "fitter", field: value})
    assert refusal.value.field == field
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("first", "second"), [("fitter", "FITTER"), ("équipe", "Équipe"), ("fitter", "ｆitter")]
)
def test_a_name_is_taken_in_any_case(db, first, second):
    services.add_person(first)
    with pytest.raises(InputError, match=f"username: Someone already has the username “{first}”"):
        services.add_person(second)


def test_a_refused_role_adds_nobody(people, fleet):
    with pytest.raises(InputError, match="role"):
        services.add_to_team(fleet, people.manager, "owner", "fitter")
    assert selectors.named("fitter") is None


def test_nobody_makes_themselves_an_administrator(people):
    with pytest.raises(PermissionDenied):
        services.update_person(people.staff, people.staff, is_admin=True)
    assert list(selectors.administrators()) == [people.admin]


def test_the_last_active_administrator_stays(people):
    services.remove_access(services.add_person("former", is_admin=True), people.admin)
    with pytest.raises(InputError, match="is_admin: The site needs an administrator"):
        services.update_person(people.admin, people.admin, is_admin=False, full_name="Changed")
    with pytest.raises(ConflictError, match="needs an administrator"):
        services.remove_access(people.admin, people.admin)
    assert selectors.administrators().get().full_name == ""


def test_removal_ends_everything_and_a_restore_brings_none_of_it_back(people, fleet):
    services.update_person(people.staff, people.admin, is_admin=True)
    phone = browser_of(people.staff)
    _, secret = tokens.create_token(people.staff, "Script")
    link = links.password_path(people.staff)

    services.remove_access(people.staff, people.admin)
    assert not people.staff.is_active
    services.restore_access(people.staff)

    person = User.objects.get(pk=people.staff.pk)
    assert (person.is_active, person.is_admin) == (True, False)
    assert signed_in_as(phone) is None
    assert tokens.owner_of(secret) is None
    assert phone.get(link).status_code == 410
    assert not access.fleets_for(person).exists()
    assert person.memberships.get().ended_by == people.admin


@pytest.mark.parametrize("successor", [None, "manager", "viewer"])
def test_an_only_manager_needs_a_successor_with_access(people, fleet, successor):
    services.remove_access(User.objects.get(username="viewer"), people.admin)
    with pytest.raises(InputError) as refusal:
        services.remove_access(people.manager, people.admin, successor=vars(people).get(successor))
    assert refusal.value.field == "successor"
    assert fleet.name not in refusal.value.problem
    assert User.objects.get(username="manager").is_active
    assert access.fleets_for(people.manager).get().role == "manager"


def test_a_successor_takes_only_the_fleets_left_with_no_manager(people, make_fleet):
    make_fleet(name="Alone")
    fleets.set_archived(make_fleet(name="Archived"), people.manager, True)
    team.set_role(make_fleet(name="Shared"), people.manager, people.viewer, "manager")

    services.remove_access(people.manager, people.admin, successor=people.staff)

    roles = dict(access.fleets_for(people.staff).values_list("name", "role"))
    assert roles == {"Alone": "manager", "Archived": "manager", "Shared": "staff"}
    assert not access.fleets_for(people.admin).exists()


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("wrong", NEW_PASSWORD, "old_password"),
        (PASSWORD, "short", "new_password"),
        (PASSWORD, "password123", "new_password"),
        (PASSWORD, "staff@example.com", "new_password"),
    ],
)
def test_a_refused_password_leaves_the_old_one(people, old, new, field):
    with pytest.raises(InputError) as refusal:
        services.change_password(people.staff, old, new)
    assert refusal.value.field == field
    assert User.objects.get(username="staff").check_password(PASSWORD)


def successes_at_once(*actions):
    start = Barrier(len(actions))

    def attempt(action):
        start.wait()
        try:
            action()
        except (InputError, ConflictError):
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return sum(pool.map(attempt, actions))


def test_two_administrators_leaving_at_once_leave_one(transactional_db):
    one, two = (services.add_person(name, is_admin=True) for name in ("one", "two"))
    done = successes_at_once(
        lambda: services.remove_access(one, one),
        lambda: services.update_person(two, two, is_admin=False),
    )
    assert (done, selectors.administrators().count()) == (1, 1)


def test_two_set_ups_at_once_make_one_administrator(transactional_db):
    done = successes_at_once(
        lambda: services.add_first_admin("one", NEW_PASSWORD),
        lambda: services.add_first_admin("two", NEW_PASSWORD),
    )
    assert (done, User.objects.count()) == (1, 1)


def test_a_link_used_twice_at_once_works_once(transactional_db):
    key = links.password_path(services.add_person("fitter")).split("/")[-2]

    def use():
        services.set_password_by_link(User.objects.get(), key, NEW_PASSWORD)

    assert successes_at_once(use, use) == 1
