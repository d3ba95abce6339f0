"""This month's checklist."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from fleet import access
from fleet.models import Fleet, Role, Unit, User
from fleet.refreshing import up_to_date
from inspections.models import NOTE_LENGTH
from inspections.offline.outbox import Saved
from inspections.rosters import checklist, results, selectors
from inspections.rosters.checklist import ChecklistForm
from inspections.rosters.forms import MARKS, Filter

REPAIRS_SHOWN = 10


def this_month(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    fleet = up_to_date(access.get_fleet(user, pk, Role.STAFF))
    if request.method == "POST":
        return _post(request, fleet, user)
    if not fleet.keeps_roster:
        return redirect("log", pk)

    chosen = Filter(request.GET).chosen("search", "location", "group")
    pages = Paginator(checklist.listed(fleet, **chosen), checklist.UNITS_PER_PAGE)
    page = pages.get_page(request.GET.get("page"))
    lines = checklist.lines(fleet, list(page))
    repairs = selectors.awaiting_repair(fleet).order_by("last_inspected", "position")
    context = {
        "chosen": chosen,
        "page": page,
        "locations": checklist.locations(fleet),
        "repairs": Paginator(repairs, REPAIRS_SHOWN).page(1),
        "has_units": fleet.roster.live().exists(),
    }
    return _page(request, fleet, ChecklistForm.blank(fleet, lines), lines, context)


def _post(request: HttpRequest, fleet: Fleet, user: User) -> HttpResponse:
    form = ChecklistForm(request.POST)
    is_valid, ids = form.is_valid(), form.ids("shown")
    found = Unit.objects.live().in_bulk(ids)
    units = [found[pk] for pk in ids if pk in found and found[pk].fleet_id == fleet.pk]
    if is_valid:
        with form.showing_refusals():
            if not (saved := results.already_saved(fleet, user, form.key)):
                marked, rest = form.drafts(units)
                saved = results.record(fleet, user, marked, rest=rest, request_key=form.key)
                if rest and (left_out := len(marked) + len(rest.units) - saved.total):
                    messages.warning(
                        request,
                        f"“The rest passed” left out {left_out:,} that had been recorded or "
                        "changed since the list was opened.",
                    )
            messages.success(request, f"Saved for {fleet}: {saved}.")
            # Saving shortens the list of what is due, so the same page now holds the next units.
            query = request.GET.copy()
            query.pop("search", None)
            return Saved(reverse("checklist", args=[fleet.pk], query=query))
    return _page(request, fleet, form, checklist.lines(fleet, units), {})


def _page(
    request: HttpRequest,
    fleet: Fleet,
    form: ChecklistForm,
    lines: list[checklist.Line],
    context: dict[str, object],
) -> HttpResponse:
    covered = set(form.ids("covered"))
    context |= {
        "fleet": fleet,
        "form": form,
        "marks": MARKS,
        "note_length": NOTE_LENGTH,
        "done": selectors.this_round(fleet),
        "lines": [(line, line.unit.pk in covered, *form.typed(line.unit.pk)) for line in lines],
        "covered": len(covered),
    }
    return render(request, "rosters/checklist.html", context, status=400 if form.errors else 200)
