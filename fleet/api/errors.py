"""Every refusal as JSON: `{field: [message]}` for bad input, and else `{"detail": message}`."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from fleet.errors import ConflictError
from fleet.limits import InputError


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    response = _own_response(error, context) or exception_handler(error, context)
    if response is not None:
        response.data = _encodable(response.data)
    return response


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    hint = "" if request.path.endswith("/") else " Routes end with a slash."
    detail = f"There is no such route.{hint} They are listed at /api/docs/."
    return JsonResponse({"detail": detail}, status=404)


def _own_response(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case InputError():
            return Response({error.field: [error.problem]}, status=400)
        case ConflictError():
            return Response({"detail": str(error)}, status=409)
        case RequestDataTooBig() | TooManyFieldsSent() | TooManyFilesSent():
            return Response({"detail": "The request is too large."}, status=413)
        case exceptions.UnsupportedMediaType():
            accepted = " or ".join(parser.media_type for parser in context["view"].get_parsers())
            return Response({"detail": f"Send this with Content-Type: {accepted}."}, status=415)
    return None


def _encodable(data: Any) -> Any:
    """A message may quote its input, and JSON can carry half a character that UTF-8 cannot."""
    if isinstance(data, str):
        return data.encode(errors="backslashreplace").decode()
    if isinstance(data, dict):
        return {_encodable(key): _encodable(value) for key, value in data.items()}
    return [_encodable(item) for item in data] if isinstance(data, list) else data
