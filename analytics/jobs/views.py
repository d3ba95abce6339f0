from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from analytics.jobs import downloads, selectors, services
from analytics.jobs.api import SimulationDetailSerializer
from analytics.jobs.kinds import all_kinds, kind_of
from fleet import access, spreadsheets
from fleet.background import presence
from fleet.errors import ConflictError
from fleet.limits import InputError

JOBS_PER_PAGE = 25


@require_safe
def simulations(request: HttpRequest) -> HttpResponse:
    rows = selectors.simulations_for(access.person(request)).defer("result_json")
    page = Paginator(rows, JOBS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "jobs/list.html", {"page": page, "kinds": all_kinds().values()})


@require_safe
def simulation(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    job = selectors.get_simulation(user, pk)
    kind = kind_of(job)
    query = kind.form_class.query(job.parameters)
    context = {
        "simulation": job,
        "fleet": job.fleet,
        "kind": kind,
        "parameters": kind.form_class.in_words(job.parameters),
        "again": query and f"{reverse(kind.form)}?{query}",
        "may_cancel": not job.is_finished and selectors.may_cancel(user, job),
    }
    return render(
        request, "jobs/job.html", (kind.context(job) if job.result_json else {}) | context
    )


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """The bar that a page asks for again and again. When the job ends, that page reloads."""
    job = selectors.get_simulation(access.person(request), pk)
    if job.is_finished:
        return HttpResponseClientRefresh()
    context = {"simulation": job, "no_worker": not presence.workers().exists()}
    return render(request, "jobs/progress.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    job = selectors.get_simulation(access.person(request), pk, to_cancel=True)
    try:
        services.cancel(job)
    except ConflictError as error:
        messages.info(request, str(error))
    return redirect(job)


@require_POST
def run_again(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.person(request)
    job = selectors.get_simulation(user, pk)
    try:
        return redirect(services.run_again(user, job))
    except (ConflictError, InputError) as error:
        say_not_started(request, error)
        return redirect(job)


def say_not_started(request: HttpRequest, error: ConflictError | InputError) -> None:
    why = error.problem if isinstance(error, InputError) else error
    messages.warning(request, f"It was not started. {why}")


@require_safe
def download(request: HttpRequest, pk: int, file_type: str) -> HttpResponse:
    job = selectors.get_simulation(access.person(request), pk)
    if not job.result_json or file_type not in ("json", *spreadsheets.FILE_TYPES):
        raise Http404("Not found.")
    if file_type != "json":
        return downloads.table(job, file_type)
    disposition = content_disposition_header(True, f"{downloads.file_name(job)}.json")
    return JsonResponse(
        SimulationDetailSerializer(job).data,
        json_dumps_params={"indent": 1},
        headers={"Content-Disposition": disposition},
    )
