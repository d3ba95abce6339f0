from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from analytics.recommendations import selectors
from analytics.reports import downloads
from fleet import access
from fleet.refreshing import up_to_date


@require_safe
def of_fleet(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    return downloads.of_fleet(up_to_date(access.get_fleet(user, pk)), user)


@require_safe
def of_recommendation(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    return downloads.of_recommendation(selectors.get_recommendation(user, pk), user)
