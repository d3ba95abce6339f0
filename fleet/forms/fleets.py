"""Setting a fleet up, and changing it later."""

from typing import Any

from django import forms

from fleet import clock, limits
from fleet.forms.base import (
    Form,
    MonthField,
    NumberField,
    ReasonField,
    confidence_field,
    target_field,
)
from fleet.models import Method, Trigger
from fleet.models.fleets import NAME_LENGTH

# The ranges drawn in the report's figures 7-2.
_ALLOWANCES = {1 / 8: "An eighth", 1 / 6: "A sixth", 1 / 4: "A quarter", 1 / 3: "A third"}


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
        return bool({"ceiling_months", "time_zone"} & set(self.errors))


class SettingsForm(FleetForm):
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

    def __init__(self, data: Any, *, initial: dict[str, Any], has_records: bool) -> None:
        super().__init__(data, initial=initial)
        allowances = {initial["allowance"]: f"{initial['allowance']:.0%}"} | _ALLOWANCES
        self.fields["allowance"].choices = sorted(allowances.items())  # type: ignore[attr-defined]
        if has_records:
            for name in "units", "interval_months", "start_month", "established":
                del self.fields[name]


class SizeForm(Form):
    units = NumberField(limits.UNITS, label="Units in the fleet")
    effective_month = MonthField(label="From the start of")
    reason = ReasonField(required=False, label="Why? (optional)")
