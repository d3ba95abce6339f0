"""What-if questions that need no fleet."""

from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analytics import procedure
from analytics.procedure import Settings
from analytics.procedure.questions import exact_beside
from analytics.recommendations.shapes import WarningSerializer
from fleet import limits
from fleet.api.base import Endpoint
from fleet.api.fields import Choice, Flag, Number, Whole
from fleet.api.goals import Confidence, GoalKeys
from fleet.api.shapes import Input
from fleet.models import Method
from fleet.models.fleets import SETTINGS


class Sample(Input):
    units = Whole(limits.UNITS)
    inspected = Whole(limits.SAMPLE, required=False, help_text="One of each unit, unless given.")
    confidence = Number(limits.CONFIDENCE, default=limits.DEFAULT_CONFIDENCE)


class Goal(Sample):
    target = Number(limits.TARGET, default=limits.DEFAULT_TARGET)
    method = Choice(
        Method.choices, required=False, help_text="Exact below 100 units, unless given."
    )


class LimitQuery(Sample):
    failed = Whole(limits.COUNT)
    ratio = Number(limits.RATIO, help_text="The new interval ÷ the observed one.")
    z_beta = Number(limits.Z_BETA, required=False)


class IntervalQuery(Goal, GoalKeys):
    confidence = Confidence(default=limits.DEFAULT_CONFIDENCE)
    failed = Whole(limits.COUNT)
    interval_months = Number(limits.OBSERVED_MONTHS, help_text="When the failures were found.")
    single_visit = Flag(default=False)


class BandQuery(Goal):
    allowance = Number(limits.ALLOWANCE, default=limits.DEFAULT_ALLOWANCE)


class Limit(serializers.Serializer[Any]):
    upper_limit = serializers.FloatField()
    expected = serializers.FloatField()
    exact_upper_limit = serializers.FloatField(
        allow_null=True, help_text="Given when the formula is outside its range."
    )
    warnings = WarningSerializer(many=True)


class Indication(serializers.Serializer[Any]):
    ratio = serializers.FloatField()
    indicated_months = serializers.FloatField()
    method = Choice(Method.choices)
    exact_months = serializers.FloatField(
        allow_null=True, help_text="Given when the formula is outside its range."
    )
    warnings = WarningSerializer(many=True)


class Band(serializers.Serializer[Any]):
    """Both are null when even finding no failure would not support the interval."""

    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)


class CalculateLimit(Endpoint):
    queries = {"GET": LimitQuery}

    @extend_schema(operation_id="calculate_limit", responses=Limit)
    def get(self, request: Request) -> Response:
        """How much of a fleet could be failed in service, by the FRA report's formula?"""
        limit = procedure.upper_limit(**self.query)
        exact, warnings = exact_beside(limit)
        answer = asdict(limit) | {"exact_upper_limit": exact, "warnings": warnings}
        return Response(Limit(answer).data)


class CalculateInterval(Endpoint):
    queries = {"GET": IntervalQuery}

    @extend_schema(operation_id="calculate_interval", responses=Indication)
    def get(self, request: Request) -> Response:
        """What is the longest interval that meets the goal?"""
        return Response(Indication(procedure.indicated_interval(**_arguments(self.query))).data)


class CalculateBand(Endpoint):
    queries = {"GET": BandQuery}

    @extend_schema(operation_id="calculate_band", responses=Band)
    def get(self, request: Request) -> Response:
        """Between which shares found failed may an interval stand? Not by `adaptive`."""
        band = procedure.band(**_arguments(self.query))
        return Response(Band(band or {"low": None, "high": None}).data)


def _arguments(query: dict[str, Any]) -> dict[str, Any]:
    settings = Settings(**{name: query[name] for name in SETTINGS if name in query})
    return {name: query[name] for name in query if name not in SETTINGS} | {"settings": settings}
