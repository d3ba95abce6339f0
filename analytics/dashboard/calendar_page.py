"""The calendar feed, which is opened by its key and not by signing in."""

from functools import partial

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from analytics.dashboard.calendar_feed import feed
from fleet.people import links, tokens


@login_not_required
@require_safe
def calendar(request: HttpRequest) -> HttpResponse:
    person = tokens.owner_of_calendar(request.GET.get("key", ""))
    if person is None:
        raise Http404("Not found.")
    content = feed(person, partial(links.site_link, request=request))
    return HttpResponse(content, content_type="text/calendar; charset=utf-8")
