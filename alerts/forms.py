from django import forms

from alerts.models.alerts import NOTE_LENGTH
from alerts.services.channels import MUTABLE
from fleet.forms.base import Form, ReasonField
from fleet.forms.editing import EditForm


class AcknowledgeForm(Form):
    note = ReasonField(
        required=False, max_length=NOTE_LENGTH, label="What are you doing about it? (optional)"
    )


class PreferencesForm(EditForm):
    wanted = forms.MultipleChoiceField(
        choices=MUTABLE,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        label="Besides emergencies, mail me about",
    )


class WebhookForm(Form):
    url = forms.CharField(label="Address", widget=forms.URLInput)
    reminders = forms.BooleanField(required=False, label="Also send due and overdue reminders")
