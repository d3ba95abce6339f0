"""Setting a fleet up, and changing it later."""

import math
from typing import Any

from django import forms

from fleet import clock, limits, rates, selectors
from fleet.forms.base import MonthField, NumberField, ReasonField
from fleet.forms.editing import EditForm
from fleet.forms.goals import RATE_FIELDS, FleetGoalForm
from fleet.models import Fleet, Method, Trigger, User
from fleet.models.fleets import NAME_LENGTH

# The ranges drawn in the report's figures 7-2.
_ALLOWANCES = {1 / 8: "An eighth", 1 / 6: "A sixth", 1 / 4: "A quarter", 1 / 3: "A third"}
_BEGINNINGS = ("units", "interval_months", "start_month", "established")


class FleetForm(FleetGoalForm):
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

    def __init__(self, data: Any, **options: Any) -> None:
        super().__init__(data, **options)
        # The list of errors follows the order of the page.
        self.order_fields(["name", *_BEGINNINGS])

    @property
    def is_to_save(self) -> bool:
        """With no script, a button of its own sends the form back with the goal's meaning."""
        return self.is_valid() and "preview" not in self.data

    @property
    def more_has_errors(self) -> bool:
        about_ceiling = any("ceiling" in question for question in self.questions)
        at_fault = {"ceiling_months", "time_zone"} & set(self.errors)
        return about_ceiling or bool(at_fault) or self._shows("method")


class SettingsForm(EditForm, FleetForm):
    statements = (("goal", "target"), RATE_FIELDS)
    fleet: Fleet

    method = forms.ChoiceField(
        choices=Method.choices,
        help_text="The adaptive method remembers all the records, so it suits a small fleet best. "
        "The other two use the latest ones. The formula is an approximation, and can fall a little "
        "short of your confidence below a few hundred units.",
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

    def __init__(self, data: Any, *, by: User, fleet: Fleet, has_records: bool) -> None:
        names = [name for name in self.base_fields if name not in ("reason", "shown", *RATE_FIELDS)]
        number, unit = rates.as_typed(fleet.starting_rate) if fleet.starting_rate else ("", None)
        rate = {"starting_rate": number, "starting_rate_unit": (unit or rates.RATE_UNITS[0]).suffix}
        stored = {name: getattr(fleet, name) for name in names} | rate
        super().__init__(data, stored, by=by, fleet=fleet)
        self.has_records = has_records
        allowances = {fleet.allowance: f"{fleet.allowance:.0%}"} | _ALLOWANCES
        self.fields["allowance"].choices = sorted(allowances.items())  # type: ignore[attr-defined]
        # A page keeps the fields that it was made with, whatever has been logged since.
        is_from_page = data is not None and "shown" in data
        if "start_month" not in data if is_from_page else has_records:
            for name in _BEGINNINGS:
                del self.fields[name]

    @property
    def changes(self) -> dict[str, Any]:
        """A rate is compared as a rate, in whichever unit it was typed."""
        changes, before = super().changes, self.fleet.starting_rate
        changes.pop("starting_rate", None)
        rate = self.cleaned_data.get("starting_rate", before)
        is_same = math.isclose(rate or 0, before or 0)
        return changes if is_same else changes | {"starting_rate": rate}

    @property
    def switches_method(self) -> bool:
        """The goal or a starting rate needs a method that the person did not choose."""
        return bool(self.cleaned_data["method"] != self["method"].data)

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
