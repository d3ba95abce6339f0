from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analytics.toolbox_pages.spot_checks import selectors, services
from analytics.toolbox_pages.spot_checks.selectors import Reading
from fleet import access, limits
from fleet.forms.base import Form, NumberField, ReasonField, posted
from fleet.forms.editing import EditForm
from fleet.models import Role
from fleet.refreshing import up_to_date

CHECKS_PER_PAGE = 25


class DrawForm(Form):
    tolerated = NumberField(services.TOLERATED, label="Failed units allowed")


class ResultForm(EditForm):
    inspected = NumberField(services.INSPECTED)
    failed = NumberField(limits.COUNT, label="Found failed")
    reason = ReasonField(label="Why the result changes", required=False)


def spot_checks(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    fleet = up_to_date(access.get_fleet(user, pk, _role(request)))
    form = DrawForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            return redirect(services.draw(fleet, user, **form.cleaned_data))
    population = selectors.population(fleet)
    page = Paginator(selectors.spot_checks(fleet), CHECKS_PER_PAGE).get_page(
        request.GET.get("page")
    )
    context = {
        "fleet": fleet,
        "form": form,
        "untestable": selectors.why_goal_is_untestable(fleet),
        "population": population,
        "sizes": selectors.sizes(fleet, population),
        "most_drawn": services.MOST_DRAWN,
        "page": page,
        "readings": [Reading(check) for check in page],
    }
    return render(request, "toolbox_pages/spot_checks.html", context)


def spot_check(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    check = selectors.get_spot_check(user, pk, _role(request))
    if found := check.result:
        form = ResultForm(posted(request), {"inspected": found.inspected, "failed": found.failed})
    else:
        form = ResultForm(posted(request), {}, initial={"inspected": check.size})
    if form.is_valid():
        with form.showing_refusals():
            services.record(check, user, **form.cleaned_data)
            return redirect(check)
    context = {
        "fleet": check.fleet,
        "check": check,
        "reading": Reading(check),
        "results": check.results.select_related("created_by"),
        "form": form,
    }
    return render(request, "toolbox_pages/spot_check_page.html", context)


def _role(request: HttpRequest) -> Role:
    return Role.STAFF if request.method == "POST" else Role.VIEWER
