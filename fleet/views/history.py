"""How a fleet's interval, size, settings and groups have changed."""

from itertools import groupby

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet import access
from fleet.refreshing import up_to_date


@require_safe
def history(request: HttpRequest, pk: int) -> HttpResponse:
    fleet = up_to_date(access.get_fleet(access.person(request), pk))
    groups = fleet.groups.order_by("-cut_month", "number")
    context = {
        "fleet": fleet,
        "tab": "history",
        "intervals": fleet.interval_changes.select_related("created_by"),
        "sizes": fleet.size_changes.select_related("created_by"),
        "settings": fleet.settings_changes.select_related("created_by"),
        "cuts": [(month, list(cut)) for month, cut in groupby(groups, lambda g: g.cut_month)],
    }
    return render(request, "fleet/history.html", context)
