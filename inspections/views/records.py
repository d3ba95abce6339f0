"""A fleet's records, and putting a wrong one right."""

from collections import defaultdict

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from fleet import access
from fleet.models import Role, Stage
from fleet.refreshing import up_to_date
from inspections import selectors, services
from inspections.forms import CorrectionForm, VoidForm

MONTHS_PER_PAGE = 24


@require_safe
def records(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = up_to_date(access.get_fleet(access.person(request), pk))
    rounds = fleet.rounds.filter(month__lte=fleet.current_month)
    page = Paginator(rounds, MONTHS_PER_PAGE).get_page(request.GET.get("page"))
    entries = defaultdict(list)
    shown = selectors.entries_with_history(fleet).filter(month__in=[done.month for done in page])
    for found in shown:
        entries[found.month].append(found)
    context = {
        "fleet": fleet,
        "tab": "records",
        "page": page,
        "months": [(done, entries[done.month]) for done in page],
        "has_entries": selectors.has_records(fleet),
    }
    return render(request, "inspections/records.html", context)


def entry(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    found = selectors.get_entry(user, pk, Role.STAFF)
    fleet, voiding = found.fleet, "void" in request.POST
    initial = services.Draft.of(found).values | {"not_counted": found.failed is None}
    correcting = request.method == "POST" and not voiding
    correction = CorrectionForm(request.POST if correcting else None, initial=initial)
    void = VoidForm(request.POST if voiding else None, prefix="void")

    if correction.is_valid():
        with correction.showing_refusals():
            month, reason = correction.cleaned_data["month"], correction.cleaned_data["reason"]
            first_round = fleet.rounds.filter(month=month, stage=Stage.FIRST_ROUND).exists()
            figures = correction.draft(first_round=first_round).values
            services.correct(found, user, reason=reason, **figures)
            messages.success(request, f"The entry for {month.name} now reads: {found}.")
            return redirect("records", fleet.pk)
    if void.is_valid():
        with void.showing_refusals():
            services.void(found, user, reason=void.cleaned_data["reason"])
            messages.success(request, f"The entry for {found.month.name} is voided.")
            return redirect("records", fleet.pk)
    context = {"fleet": fleet, "entry": found, "form": correction, "void": void}
    return render(request, "inspections/entry.html", context)
