from typing import Any

from django import forms

from fleet.forms.base import Form
from fleet.models import Role, User

ROLE_CHOICES = [
    (Role.VIEWER.value, "Viewer: reads"),
    (Role.STAFF.value, "Staff: also logs inspections"),
    (Role.MANAGER.value, "Manager: also decides and sets up"),
]


class PersonField(forms.ModelChoiceField[User]):
    def label_from_instance(self, person: Any) -> str:
        return f"{person.full_name} ({person.username})" if person.full_name else person.username


class RoleForm(Form):
    person = PersonField(User.objects.filter(is_active=True), empty_label="Choose someone")
    role = forms.ChoiceField(choices=ROLE_CHOICES, initial=Role.STAFF.value)
