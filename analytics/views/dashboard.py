from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analytics import selectors
from analytics.models import Attention
from fleet import access

FLEETS_PER_PAGE = 25
_WORTH_SEARCHING = 8


@require_safe
def dashboard(request: HttpRequest) -> HttpResponse:
    user, archived = access.person(request), "archived" in request.GET
    fleets = selectors.fleets_by_attention(user, archived=archived)
    if search := request.GET.get("search", "").replace("\0", "").strip():
        fleets = fleets.filter(name__icontains=search)
    page = Paginator(fleets, FLEETS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "archived": archived,
        "search": search,
        "searchable": search or page.paginator.count >= _WORTH_SEARCHING,
        "needing": fleets.filter(status__attention__lt=Attention.NONE).count(),
        "has_archived": access.fleets_for(user).exclude(archived_at=None).exists(),
    }
    return render(request, "analytics/dashboard.html", context)
