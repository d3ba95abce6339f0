"""What the “Test this” card needs, so that the pages that include it need not know."""

from typing import Any

from django import template
from django.urls import reverse

from analytics.models import Recommendation
from analytics.simulation_pages.forms import PolicyForm
from analytics.simulation_pages.trials import Trial
from fleet.background import presence
from fleet.models import Fleet

register = template.Library()


@register.inclusion_tag("simulation_pages/trial.html")
def trial_card(fleet: Fleet, row: Recommendation | None) -> dict[str, Any]:
    trial = Trial(fleet, row or None)
    subject, pk = ("recommendation", row.pk) if row else ("fleet", fleet.pk)
    figures = trial.figures or {"units": fleet.units, "interval": fleet.interval_months}
    return {
        "trial": trial,
        "can_start": fleet.can_manage and trial.can_start,
        "no_worker": trial.is_running and not presence.workers().exists(),
        "start_url": reverse(f"{subject}-test", args=[pk]),
        "card_url": reverse(f"{subject}-verdict", args=[pk]),
        "form_url": f"{reverse('policy-new')}?{PolicyForm.query(figures)}",
    }


@register.filter
def tone(holds: bool | None) -> str:
    return {True: "good", False: "bad", None: "warn"}[holds]
