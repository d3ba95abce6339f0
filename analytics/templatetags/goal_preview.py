"""Shows a goal's meaning on the pages of apps that may not import the engine."""

from django import template

from analytics.goal_preview.forms import PreviewForm
from fleet.forms.fleets import FleetForm

register = template.Library()


@register.inclusion_tag("goal_preview/sentences.html")
def goal_preview(form: FleetForm) -> dict[str, list[str]]:
    typed = {field.name: field.value() for field in form} | form.known
    return {"sentences": PreviewForm(typed, by=form.by, fleet=form.fleet).sentences()}
