"""What every route shares: who is asking comes first, then what they asked."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework.generics import GenericAPIView
from rest_framework.metadata import SimpleMetadata
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView

from fleet import access
from fleet.api.shapes import Input
from fleet.models import Fleet, Role, User
from fleet.refreshing import up_to_date


class _Metadata(SimpleMetadata):
    def determine_actions(self, request: Request, view: APIView) -> dict[str, Any]:
        """The schema describes bodies. The framework would look for one serializer to a route."""
        return {}


class Endpoint(GenericAPIView[Any]):
    metadata_class = _Metadata
    # What the query string may hold, by method. It holds nothing unless it is named here.
    queries: dict[str, type[Input]] = {}
    query: dict[str, Any]
    user: User

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method not in self.allowed_methods:
            self.http_method_not_allowed(request)
        self.user = access.person(request)
        self.authorize()
        method = "GET" if request.method == "HEAD" else request.method
        self.query = self.queries.get(method or "", Input).read(request.query_params)

    def authorize(self) -> None:
        """Find what the path names, or refuse. It runs before any input is looked at."""

    def page(
        self, rows: QuerySet[Any] | Sequence[Any], shape: type[BaseSerializer[Any]]
    ) -> Response:
        return self.get_paginated_response(shape(self.paginate_queryset(rows), many=True).data)


class AdminEndpoint(Endpoint):
    def authorize(self) -> None:
        access.administrator(self.request)


class RoleEndpoint(Endpoint):
    read_role = Role.VIEWER
    write_role = Role.MANAGER

    @property
    def role(self) -> Role:
        """The least role in the fleet that this request takes."""
        return self.read_role if self.request.method in SAFE_METHODS else self.write_role


class FleetEndpoint(RoleEndpoint):
    fleet: Fleet

    def authorize(self) -> None:
        self.fleet = up_to_date(access.get_fleet(self.user, self.kwargs["id"], self.role))
