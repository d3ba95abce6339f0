from typing import Any

from django import forms

from fleet import selectors
from fleet.forms.editing import EditForm
from fleet.models import Fleet, Role, User

ROLE_CHOICES = [
    (Role.VIEWER.value, "Viewer: reads"),
    (Role.STAFF.value, "Staff: also logs inspections"),
    (Role.MANAGER.value, "Manager: also decides and sets up"),
]


class PersonField(forms.ModelChoiceField[User]):
    def label_from_instance(self, person: Any) -> str:
        return f"{person.full_name} ({person.username})" if person.full_name else person.username


class RoleForm(EditForm):
    merges = False

    person = PersonField(User.objects.filter(is_active=True), empty_label="Choose someone")
    role = forms.ChoiceField(choices=ROLE_CHOICES, initial=Role.STAFF.value)

    def __init__(self, data: Any, fleet: Fleet) -> None:
        roles = selectors.team(fleet).values_list("user", "role")
        super().__init__(data, {f"role-{person}": role for person, role in roles})

    def key_of(self, name: str) -> str:
        return f"role-{self.data.get('person')}" if name == "role" else name
