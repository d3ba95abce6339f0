from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from fleet.errors import ConflictError


class PageMiddleware(MiddlewareMixin):
    """Keeps records out of a shared phone's cache, and explains a conflict as a page."""

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if isinstance(response, HttpResponseNotAllowed) and request.method == "GET":
            # Back can lead here, and a browser shows its own error page for an empty answer.
            response.content = render_to_string("405.html", request=request)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, ConflictError):
            return render(request, "409.html", {"exception": error}, status=409)
        return None
