from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.models import SpotCheck, SpotResult
from analytics.toolbox.sample.spot_check import Finding, SpotSize
from analytics.toolbox_pages.shapes import shape_of
from analytics.toolbox_pages.spot_checks import selectors, services
from fleet import limits
from fleet.api import fields
from fleet.api.base import FleetEndpoint, RoleEndpoint
from fleet.api.fields import Whole
from fleet.api.paging import PageQuery
from fleet.api.shapes import Input, Output
from fleet.models import Role


class NewSpotCheck(Input):
    tolerated = Whole(services.TOLERATED, default=0, help_text="Failed units that it may find.")


class NewSpotResult(Input):
    failed = Whole(limits.COUNT)
    inspected = Whole(services.INSPECTED, required=False, help_text="By default, all drawn.")
    reason = fields.reason()


class SpotSizes(serializers.Serializer[Any]):
    population = serializers.IntegerField(help_text="The units in service today.")
    sizes = shape_of(SpotSize)(many=True)
    untestable = serializers.CharField(
        allow_null=True, help_text="Why no spot check can test this goal. `sizes` is then empty."
    )


class SpotResultSerializer(Output):
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = SpotResult
        fields = ("inspected", "failed", "reason", "created_by", "created_at")


class DrawnUnit(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="With no roster, a place in your own list, from 1.")
    name = serializers.CharField()
    location = serializers.CharField()


class SpotCheckSerializer(Output):
    created_by = serializers.CharField(source="created_by.username")
    results = SpotResultSerializer(many=True, help_text="Newest first. The first one stands.")
    finding = serializers.SerializerMethodField(help_text="`verdict`: met, missed or undecided.")

    class Meta:
        model = SpotCheck
        fields: tuple[str, ...] = (
            *("id", "fleet", "date", "population", "target", "confidence", "tolerated", "size"),
            *("from_roster", "results", "finding", "created_by", "created_at"),
        )

    @extend_schema_field(shape_of(Finding)(allow_null=True))
    def get_finding(self, check: SpotCheck) -> dict[str, Any] | None:
        finding = selectors.Reading(check).finding
        return shape_of(Finding)(finding).data if finding else None


class SpotCheckDetailSerializer(SpotCheckSerializer):
    drawn = DrawnUnit(many=True)

    class Meta(SpotCheckSerializer.Meta):
        fields = (*SpotCheckSerializer.Meta.fields, "drawn")


class SpotCheckSizes(FleetEndpoint):
    @extend_schema(operation_id="size_spot_check", responses=SpotSizes)
    def get(self, request: Request, id: int) -> Response:
        """How many units to draw to show today that the goal is met."""
        population = selectors.population(self.fleet)
        sizes = selectors.sizes(self.fleet, population)
        untestable = selectors.why_goal_is_untestable(self.fleet)
        answer = {"population": population, "sizes": sizes, "untestable": untestable}
        return Response(SpotSizes(answer).data)


class SpotCheckList(FleetEndpoint):
    write_role = Role.STAFF
    queries = {"GET": PageQuery}

    @extend_schema(operation_id="list_spot_checks", responses=SpotCheckSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every draw, newest first."""
        return self.page(selectors.spot_checks(self.fleet), SpotCheckSerializer)

    @extend_schema(
        operation_id="draw_spot_check",
        request=NewSpotCheck,
        responses={201: SpotCheckDetailSerializer},
    )
    def post(self, request: Request, id: int) -> Response:
        """Draw units at random. For staff. 409 unless the goal is `share`."""
        check = services.draw(self.fleet, self.user, **NewSpotCheck.read(request.data))
        return Response(SpotCheckDetailSerializer(check).data, status=201)


class SpotCheckEndpoint(RoleEndpoint):
    write_role = Role.STAFF
    spot_check: SpotCheck

    def authorize(self) -> None:
        self.spot_check = selectors.get_spot_check(self.user, self.kwargs["id"], self.role)


class SpotCheckDetail(SpotCheckEndpoint):
    @extend_schema(operation_id="get_spot_check", responses=SpotCheckDetailSerializer)
    def get(self, request: Request, id: int) -> Response:
        """A draw, its units, and what its result proves."""
        return Response(SpotCheckDetailSerializer(self.spot_check).data)


class SpotCheckResult(SpotCheckEndpoint):
    @extend_schema(
        operation_id="record_spot_check", request=NewSpotResult, responses=SpotCheckDetailSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """Record what it found. Changing that needs a `reason`. For staff."""
        services.record(self.spot_check, self.user, **NewSpotResult.read(request.data))
        return Response(SpotCheckDetailSerializer(self.spot_check).data)
