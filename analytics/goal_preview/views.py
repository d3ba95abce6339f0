from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analytics.goal_preview.forms import PreviewForm
from fleet import access
from fleet.models import Role
from fleet.refreshing import up_to_date


@require_safe
def goal_preview(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """The part of a set-up or Settings page that is asked for again as a person types."""
    user = access.person(request)
    fleet = None if pk is None else up_to_date(access.get_fleet(user, pk, Role.MANAGER))
    form = PreviewForm(request.GET, by=user, fleet=fleet)
    return render(request, "goal_preview/sentences.html", {"sentences": form.sentences()})
