"""A manager's choices about the interval."""

from typing import Any

from django import forms

from analytics.models.status import status_of
from analytics.recommendations.advice import Advice
from fleet import limits, selectors, wording
from fleet.forms.base import Form, MonthField, NumberField, ReasonField
from fleet.forms.editing import EditForm
from fleet.models import Fleet
from fleet.months import Month, in_force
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


class IntervalForm(EditForm):
    merges = False

    interval_months = NumberField(limits.INTERVAL_MONTHS, label="Inspect every", unit="months")
    effective_month = MonthField(label="Start in")
    reason = ReasonField(
        error_messages={"required": "Say why. It goes into the interval history."},
        help_text="More months than recommended leaves a warning until a review agrees.",
    )

    def __init__(self, data: Any, fleet: Fleet, **options: Any) -> None:
        # A new interval cancels all later ones, so any change shows in the latest.
        changes = fleet.interval_changes.filter(cancelled_at=None)
        latest = changes.values("interval_months", "effective_month")[0]
        initial = {"interval_months": None, "effective_month": dated.default_change_month(fleet)}
        status = status_of(fleet)
        self.fleet, self.waiting = fleet, status.pending if status else None
        stored = {**latest, "waiting": self.waiting and self.waiting.pk}
        super().__init__(data, stored, initial=initial, **options)

    def clean(self) -> None:
        """Saving decides whatever is waiting, and so acknowledges an emergency too."""
        super().clean()
        # With a prefix it is on a recommendation's own page, and can decide no other.
        if (
            self.waiting
            and not self.prefix
            and self._shown.get("waiting") != self.stored["waiting"]
        ):
            headline = Advice(self.waiting, self.fleet.interval_months).headline
            self.add_error(
                None,
                f"While your page was open, a recommendation came ({self.waiting}): “{headline}”. "
                "Save again to answer it with your interval.",
            )


def questions(fleet: Fleet, months: int, start: Month) -> list[str]:
    """What to ask before a change of interval is saved."""
    asked, soonest = [], dated.default_change_month(fleet)
    if start > soonest + 1:
        asked.append(
            f"{start.name} is {wording.months(start - soonest)} after the soonest start. Until "
            f"then the fleet would be inspected {wording.every(fleet.interval_months)}, as now. "
            "Is that the month you mean?"
        )
    status = status_of(fleet)
    if status and status.missed_spot_check and months > fleet.interval_months:
        asked.append(
            f"{status.missed_spot_check} missed the goal, and nothing has answered it yet. "
            f"Lengthen the interval to {wording.months(months)} all the same?"
        )
    return asked


class DeclineForm(Form):
    reason = ReasonField(required=False)
