"""“Test this”, for a fleet or a recommendation."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.jobs.api import SimulationSerializer
from analytics.recommendations.api import RecommendationEndpoint
from analytics.simulation_pages.trials import Trial
from fleet.api.base import FleetEndpoint
from fleet.api.shapes import Input


class TrialSerializer(serializers.Serializer[Trial]):
    verdict = serializers.CharField(
        source="outcome.verdict", allow_null=True, help_text="Null until the policy study is done."
    )
    holds = serializers.BooleanField(
        source="outcome.holds", allow_null=True, help_text="Null also if it is too close to call."
    )
    outdated = serializers.BooleanField(help_text="The figures have changed since the test.")
    policy = SimulationSerializer(allow_null=True)
    validation = SimulationSerializer(allow_null=True)


class FleetTrial(FleetEndpoint):
    @extend_schema(operation_id="get_fleet_test", responses=TrialSerializer)
    def get(self, request: Request, id: int) -> Response:
        """The latest test of the fleet's own figures."""
        return Response(TrialSerializer(Trial(self.fleet)).data)

    @extend_schema(operation_id="test_fleet", request=None, responses={201: TrialSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Start the studies. The same figures give the same jobs again. For managers.

        409 until the records show a failure rate.
        """
        Input.read(request.data)
        return Response(TrialSerializer(Trial(self.fleet).start(self.user)).data, status=201)


class RecommendationTrial(RecommendationEndpoint):
    @property
    def trial(self) -> Trial:
        return Trial(self.recommendation.fleet, self.recommendation)

    @extend_schema(operation_id="get_recommendation_test", responses=TrialSerializer)
    def get(self, request: Request, id: int) -> Response:
        """The test of a recommendation, on its own evidence."""
        return Response(TrialSerializer(self.trial).data)

    @extend_schema(
        operation_id="test_recommendation", request=None, responses={201: TrialSerializer}
    )
    def post(self, request: Request, id: int) -> Response:
        """Start the studies, unless they have been run. For managers."""
        Input.read(request.data)
        return Response(TrialSerializer(self.trial.start(self.user)).data, status=201)
