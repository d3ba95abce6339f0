"""Starting, following and cancelling jobs."""

from typing import Any

from django.http import Http404, HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.jobs import downloads, selectors, services
from analytics.jobs.models import JobState, Simulation
from fleet import access, limits
from fleet.api.base import Endpoint
from fleet.api.fields import Choice, Whole
from fleet.api.files import FileEndpoint, json_or_file
from fleet.api.paging import PageQuery
from fleet.api.shapes import Input, Output
from fleet.limits import InputError
from fleet.models import Role
from fleet.refreshing import up_to_date
from fleet.spreadsheets import FILE_TYPES

KINDS = [(name, name) for name in ("validation", "policy", "plan")]


class Parameters(serializers.DictField):
    def to_internal_value(self, data: Any) -> dict[str, Any]:
        if not isinstance(data, dict):
            raise ValidationError('Must be an object, such as {"units": 300}.')
        return data


class NewSimulation(Input):
    kind = Choice(KINDS)
    parameters = Parameters(help_text="The matching command’s flags, with underscores.")
    fleet = Whole(
        limits.ROW_ID, required=False, allow_null=True, help_text="Keep it with a fleet you manage."
    )


class SimulationQuery(PageQuery):
    fleet = Whole(limits.ROW_ID, required=False)
    state = Choice(JobState.choices, required=False)


class ResultQuery(Input):
    file_type = Choice([(name, name) for name in FILE_TYPES], required=False)


class SimulationSerializer(Output):
    parameters = serializers.DictField(help_text="With the defaults and the seed filled in.")
    progress = serializers.FloatField(help_text="From 0 to 1.")
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = Simulation
        fields = [
            "id", "kind", "title", "parameters", "fleet", "recommendation", "state", "progress",
            "error", "created_by", "created_at", "finished_at",
        ]  # fmt: skip


class SimulationDetailSerializer(SimulationSerializer):
    result = serializers.DictField(allow_null=True, help_text="The matching command’s JSON.")

    class Meta(SimulationSerializer.Meta):
        fields = [*SimulationSerializer.Meta.fields, "result"]


class SimulationList(Endpoint):
    queries = {"GET": SimulationQuery}

    @extend_schema(operation_id="list_simulations", responses=SimulationDetailSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your own jobs and those of your fleets, newest first."""
        wanted = {name: self.query[name] for name in ("fleet", "state") if name in self.query}
        rows = selectors.simulations_for(self.user).filter(**wanted)
        return self.page(rows, SimulationDetailSerializer)

    @extend_schema(
        operation_id="start_simulation",
        request=NewSimulation,
        responses={201: SimulationDetailSerializer},
    )
    def post(self, request: Request) -> Response:
        """Queue a study. Ask for it again until its `state` is done, failed or cancelled."""
        values, fleet = NewSimulation.read(request.data), None
        try:
            if values.get("fleet"):
                fleet = up_to_date(access.get_fleet(self.user, values["fleet"], Role.MANAGER))
            job = services.submit(self.user, values["kind"], values["parameters"], fleet=fleet)
        except Http404:
            raise InputError("fleet", "You have no fleet with that id.") from None
        except InputError as error:
            if error.field in ("kind", "jobs"):
                raise
            raise InputError("parameters", str(error)) from None
        return Response(SimulationDetailSerializer(job).data, status=201)


class SimulationEndpoint(Endpoint):
    simulation: Simulation

    def authorize(self) -> None:
        to_cancel = self.request.method not in SAFE_METHODS
        self.simulation = selectors.get_simulation(
            self.user, self.kwargs["id"], to_cancel=to_cancel
        )


class SimulationDetail(FileEndpoint, SimulationEndpoint):
    queries = {"GET": ResultQuery}

    @extend_schema(
        operation_id="get_simulation", responses=json_or_file(SimulationDetailSerializer)
    )
    def get(self, request: Request, id: int) -> Response | HttpResponse:
        """A job, with its result once it is done, or with why it failed.

        `file_type` downloads the result as a table, and is 409 while there is none.
        """
        if file_type := self.query.get("file_type"):
            return downloads.table(self.simulation, file_type)
        return Response(SimulationDetailSerializer(self.simulation).data)


class CancelSimulation(SimulationEndpoint):
    @extend_schema(
        operation_id="cancel_simulation", request=None, responses=SimulationDetailSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """Stop a job. For whoever started it, or a manager of its fleet. 409 if it has ended."""
        Input.read(request.data)
        services.cancel(self.simulation)
        return Response(SimulationDetailSerializer(self.simulation).data)


urlpatterns = [
    path("simulations/", SimulationList.as_view()),
    path("simulations/<int:id>/", SimulationDetail.as_view()),
    path("simulations/<int:id>/cancel/", CancelSimulation.as_view()),
]
