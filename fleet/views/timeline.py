"""All that has happened to a fleet, newest first."""

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet import access
from fleet.models import Topic
from fleet.refreshing import up_to_date
from fleet.timeline import page

EVENTS_PER_PAGE = 50


class Filter(forms.Form):
    kind = forms.ChoiceField(choices=[("", "Everything"), *Topic.choices], required=False)
    before = forms.IntegerField(min_value=1, required=False)


@require_safe
def timeline(request: HttpRequest, pk: int) -> HttpResponse:
    fleet, form = up_to_date(access.get_fleet(access.person(request), pk)), Filter(request.GET)
    if not form.is_valid():
        raise Http404("Not found.")
    shown = page(fleet, EVENTS_PER_PAGE, **form.cleaned_data)
    context = {"fleet": fleet, "tab": "history", "form": form, "page": shown}
    return render(request, "fleet/timeline.html", context)
