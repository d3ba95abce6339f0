"""Units and locations that fail more often than chance explains."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.dashboard.outliers import MOST_NAMED, outliers
from fleet.api.base import FleetEndpoint


class OutlierSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="A unit's code, or a location.")
    unit = serializers.IntegerField(allow_null=True, help_text="Null for a location.")
    inspected = serializers.IntegerField(help_text="Without first looks and repair checks.")
    failed = serializers.IntegerField()
    expected = serializers.FloatField(help_text="Failures, at the whole fleet's rate.")
    chance = serializers.FloatField(help_text="Of this by luck, allowing for all those compared.")


class OutlierComparison(serializers.Serializer[Any]):
    compared = serializers.IntegerField()
    found = serializers.IntegerField(help_text="How many stand out.")
    worst = OutlierSerializer(many=True, help_text=f"Up to {MOST_NAMED}, least likely first.")


class OutliersSerializer(serializers.Serializer[Any]):
    units = OutlierComparison()
    locations = OutlierComparison()


class FleetOutliers(FleetEndpoint):
    @extend_schema(operation_id="get_outliers", responses=OutliersSerializer)
    def get(self, request: Request, id: int) -> Response:
        """A roster's units and locations that fail more often than chance explains."""
        return Response(OutliersSerializer(outliers(self.fleet)).data)
