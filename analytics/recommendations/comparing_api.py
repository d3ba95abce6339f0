"""The adaptive method's answer beside a fleet's own, and the switch to it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.recommendations import comparing
from analytics.recommendations.shapes import RecommendationBriefSerializer
from analytics.replay.loading import replay_fleet
from fleet.api import fields
from fleet.api.base import FleetEndpoint
from fleet.api.fields import MonthField
from fleet.api.shapes import Input
from fleet.refreshing import require_current
from fleet.terms import Method


class Switch(Input):
    reason = fields.reason()


class AdaptiveAnswer(serializers.Serializer[Any]):
    """The review that a switch would run."""

    month = MonthField()
    indicated_months = serializers.FloatField()
    recommended_months = serializers.IntegerField()
    inspected = serializers.IntegerField(source="evidence.inspected")
    failed = serializers.IntegerField(source="evidence.failed")


class BothAnswers(serializers.Serializer[Any]):
    method = serializers.ChoiceField(Method.choices, help_text="The fleet’s own.")
    present = RecommendationBriefSerializer(allow_null=True, help_text="The advice that stands.")
    adaptive = AdaptiveAnswer(
        allow_null=True, help_text="Null before any review, and once the fleet has switched."
    )
    differs = serializers.BooleanField()


class AdaptiveAdvice(FleetEndpoint):
    @extend_schema(operation_id="compare_with_adaptive", responses=BothAnswers)
    def get(self, request: Request, id: int) -> Response:
        """The fleet's advice, and what the adaptive method would advise. It changes nothing."""
        return self.answer()

    @extend_schema(operation_id="switch_to_adaptive", request=Switch, responses=BothAnswers)
    def post(self, request: Request, id: int) -> Response:
        """Switch to the adaptive method. `present` is the review that this runs. For managers."""
        comparing.switch(self.fleet, self.user, **Switch.read(request.data))
        return self.answer()

    def answer(self) -> Response:
        fleet = self.fleet
        require_current(fleet)
        comparison = comparing.compare(fleet, replay_fleet(fleet))
        both = {
            "method": fleet.method,
            "present": fleet.status.latest,
            "adaptive": comparison and comparison.adaptive,
            "differs": bool(comparison and comparison.differs),
        }
        return Response(BothAnswers(both).data)
