"""Setting a fleet up, and changing it later."""

from typing import Any

from django import forms

from fleet import clock, limits, selectors
from fleet.forms.base import (
    Form,
    MonthField,
    NumberField,
    ReasonField,
    confidence_field,
    target_field,
)
from fleet.forms.editing import EditForm
from fleet.models import Fleet, Method, Trigger
from fleet.models.fleets import NAME_LENGTH

# The ranges drawn in the report's figures 7-2.
_ALLOWANCES = {1 / 8: "An eighth", 1 / 6: "A sixth", 1 / 4: "A quarter", 1 / 3: "A third"}
_BEGINNINGS = ("units", "interval_months", "start_month", "established")


class FleetForm(Form):
    """What a fleet needs on its first day."""

    name = forms.CharField(max_length=NAME_LENGTH, help_text="Such as “Tank cars, north yard”.")
    units = NumberField(limits.UNITS, label="Units in the fleet")
    interval_months = NumberField(limits.INTERVAL_MONTHS, label="Inspected every", unit="months")
    start_month = MonthField(
        label="First month to log",
        help_text="If you have past records to bring in, choose the month in which they begin.",
    )
    established = forms.TypedChoiceField(
        label="Was the fleet already on that interval before then?",
        choices=[
            ("True", "Yes: the inspections were up to date"),
            ("False", "No, or not sure: begin with a first round"),
        ],
        coerce=lambda answer: answer == "True",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose yes or no."},
        help_text="Failures found in a first round are not evidence: their age is unknown.",
    )
    target = target_field()
    confidence = confidence_field()
    ceiling_months = NumberField(
        limits.INTERVAL_MONTHS,
        label="Longest interval allowed",
        unit="months",
        initial=limits.DEFAULT_CEILING_MONTHS,
        help_text="Lower this if a regulation or a warranty sets a longest interval.",
    )
    single_visit = forms.BooleanField(
        required=False,
        label="Each month’s group is done in a single visit",
        help_text="Units are then older just before the visit, so a month comes off the interval.",
    )
    time_zone = forms.ChoiceField(
        choices=lambda: [(zone, zone.replace("_", " ")) for zone in clock.time_zones()],
        initial="UTC",
        help_text="Months begin and end by this clock.",
    )

    @property
    def more_has_errors(self) -> bool:
        about_ceiling = any("ceiling" in question for question in self.questions)
        return about_ceiling or bool({"ceiling_months", "time_zone"} & set(self.errors))


class SettingsForm(EditForm, FleetForm):
    method = forms.ChoiceField(
        choices=Method.choices,
        help_text="The formula is an approximation, and can fall a little short of your confidence "
        "below a few hundred units. The exact method suits any size.",
    )
    trigger = forms.ChoiceField(
        label="Emergency trigger",
        choices=Trigger.choices,
        help_text="The calibrated trigger raises fewer false alarms. In a small fleet it is also "
        "slower to notice a real rise than the published one.",
    )
    allowance = forms.TypedChoiceField(
        label="Suggest a review when the interval could grow by",
        coerce=float,
        help_text="This sets the width of the band. It never starts an update by itself.",
    )
    reason = ReasonField(required=False, label="Why the change? (optional)")

    def __init__(self, data: Any, *, fleet: Fleet, has_records: bool) -> None:
        names = [name for name in self.base_fields if name not in ("reason", "shown")]
        super().__init__(data, {name: getattr(fleet, name) for name in names})
        self.has_records = has_records
        allowances = {fleet.allowance: f"{fleet.allowance:.0%}"} | _ALLOWANCES
        self.fields["allowance"].choices = sorted(allowances.items())  # type: ignore[attr-defined]
        # A page keeps the fields that it was made with, whatever has been logged since.
        is_from_page = data is not None and "shown" in data
        if "start_month" not in data if is_from_page else has_records:
            for name in _BEGINNINGS:
                del self.fields[name]

    def clean(self) -> None:
        super().clean()
        if self.has_records and "units" in self.changes:
            self.add_error(
                "units",
                "Inspections were logged while your page was open, so a new size now needs a date. "
                f"Put back {self.initial['units']:,} here, and use “Change the size”.",
            )


class SizeForm(EditForm):
    merges = False

    units = NumberField(limits.UNITS, label="Units in the fleet")
    effective_month = MonthField(label="From the start of")
    reason = ReasonField(required=False, label="Why? (optional)")

    def __init__(self, data: Any, fleet: Fleet) -> None:
        # A new size cancels all later ones, so any change shows in the latest.
        latest = selectors.size_changes(fleet).values("units", "effective_month")[0]
        initial = {"units": fleet.units, "effective_month": fleet.working_month}
        super().__init__(data, latest, initial=initial)
