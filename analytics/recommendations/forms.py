"""A manager's choices about the interval."""

from typing import Any

from django import forms

from fleet import limits, selectors
from fleet.forms.base import Form, MonthField, NumberField, ReasonField
from fleet.models import Fleet
from fleet.months import in_force
from fleet.services import dated


class ApproveForm(Form):
    effective_month = MonthField(label="Start in", widget=forms.RadioSelect)

    def __init__(self, data: Any, fleet: Fleet, interval_months: int) -> None:
        first, sizes = dated.default_change_month(fleet), selectors.sizes(fleet)
        super().__init__(data, initial={"effective_month": str(first)})
        self.fields["effective_month"].widget.choices = [
            (str(month), f"{month.name}: {in_force(sizes, month) // interval_months:,} due")
            for month in (first, first + 1)
        ]


class IntervalForm(Form):
    interval_months = NumberField(limits.INTERVAL_MONTHS, label="Inspect every", unit="months")
    effective_month = MonthField(label="Start in")
    reason = ReasonField(
        error_messages={"required": "Say why. It goes into the interval history."},
        help_text="More months than recommended leaves a warning until a review agrees.",
    )

    def __init__(self, data: Any, fleet: Fleet, **options: Any) -> None:
        initial = {"effective_month": dated.default_change_month(fleet)}
        super().__init__(data, initial=initial, **options)


class DeclineForm(Form):
    reason = ReasonField(required=False)
