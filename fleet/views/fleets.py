"""Creating a fleet, and its settings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from fleet import access, clock, selectors
from fleet.forms.base import posted
from fleet.forms.fleets import FleetForm, SettingsForm, SizeForm
from fleet.models import Role
from fleet.refreshing import up_to_date
from fleet.services import fleets


def new(request: HttpRequest) -> HttpResponse:
    form = FleetForm(
        posted(request), initial={"start_month": clock.current_month("UTC", timezone.now())}
    )
    if not form.is_bound:
        form.fields["time_zone"].widget.attrs["data-guess-time-zone"] = True
    if form.is_valid():
        with form.showing_refusals():
            fleet = fleets.create_fleet(access.person(request), **form.cleaned_data)
            messages.success(request, "The fleet is set up.")
            return redirect(fleet)
    return render(request, "fleet/new.html", {"form": form})


def settings(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    fleet = up_to_date(access.get_fleet(user, pk, Role.MANAGER))
    has_records = selectors.recorded_rounds(fleet).exists()
    initial = {name: getattr(fleet, name) for name in SettingsForm.base_fields if name != "reason"}
    form = SettingsForm(posted(request), initial=initial, has_records=has_records)
    if form.is_valid():
        with form.showing_refusals():
            fleets.update_fleet(fleet, user, **form.cleaned_data)
            messages.success(request, "Settings saved.")
            return redirect(fleet)
    context = {"fleet": fleet, "form": form, "has_records": has_records, "tab": "settings"}
    return render(request, "fleet/settings.html", context)


def size(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    fleet = up_to_date(access.get_fleet(user, pk, Role.MANAGER))
    initial = {"units": fleet.units, "effective_month": fleet.working_month}
    form = SizeForm(posted(request), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            fleets.update_fleet(fleet, user, **form.cleaned_data)
            month = form.cleaned_data["effective_month"]
            messages.success(request, f"The new size holds from {month.name}.")
            return redirect(fleet)
    context = {
        "title": "Change the fleet’s size",
        "intro": "New units join the end of the round as if just inspected, and removed ones "
        "leave evenly. The groups are cut again, and the stage goes on.",
        "form": form,
        "submit": "Save the size",
        "back": reverse("fleet-settings", args=[pk]),
        "back_label": fleet.name,
    }
    return render(request, "form_page.html", context)


@require_POST
def set_archived(request: HttpRequest, pk: int, archived: bool) -> HttpResponse:
    fleet = up_to_date(access.get_fleet(access.person(request), pk, Role.MANAGER))
    fleets.set_archived(fleet, access.person(request), archived)
    messages.success(request, "The fleet is archived." if archived else "The fleet is restored.")
    return redirect(fleet)
