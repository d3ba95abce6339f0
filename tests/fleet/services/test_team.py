import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404

from fleet import access
from fleet.limits import InputError
from fleet.models import Role
from fleet.refreshing import all_up_to_date
from fleet.services.team import set_role


def test_each_person_sees_a_fleet_once_in_their_present_role(fleet, people):
    set_role(fleet, people.manager, people.staff, "manager")
    set_role(fleet, people.manager, people.staff, "viewer")
    set_role(fleet, people.manager, people.staff, "viewer")

    assert [one.role for one in access.fleets_for(people.staff)] == ["viewer"]
    assert fleet.memberships.filter(user=people.staff).count() == 3
    with pytest.raises(PermissionDenied):
        access.get_fleet(people.staff, fleet.pk, Role.STAFF)


def test_nobody_sees_a_fleet_without_a_role(fleet, people):
    set_role(fleet, people.manager, people.viewer, None)

    for person in people.viewer, people.outsider, people.admin:
        assert not all_up_to_date(access.fleets_for(person)).exists()
        with pytest.raises(Http404):
            access.get_fleet(person, fleet.pk)


@pytest.mark.parametrize("role", [None, "staff"])
def test_a_fleet_keeps_a_manager(fleet, people, role):
    with pytest.raises(InputError, match="needs a manager"):
        set_role(fleet, people.manager, people.manager, role)

    assert access.get_fleet(people.manager, fleet.pk).can_manage


def test_a_role_must_be_real_and_its_holder_active(fleet, people):
    with pytest.raises(InputError, match=r"^role"):
        set_role(fleet, people.manager, people.outsider, "owner")
    people.outsider.is_active = False
    with pytest.raises(InputError, match="no longer has access"):
        set_role(fleet, people.manager, people.outsider, "viewer")
