"""The PDFs of a fleet and of a recommendation."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from analytics.recommendations.api import RecommendationEndpoint
from analytics.reports import downloads
from fleet.api.base import FleetEndpoint
from fleet.api.files import FileEndpoint

ANSWERS = {(200, downloads.PDF): OpenApiTypes.BINARY}


class FleetReport(FileEndpoint, FleetEndpoint):
    @extend_schema(operation_id="get_fleet_report", responses=ANSWERS)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The fleet's evidence report as a PDF, from its records as they now stand."""
        return downloads.of_fleet(self.fleet, self.user)


class RecommendationReport(FileEndpoint, RecommendationEndpoint):
    @extend_schema(operation_id="get_recommendation_report", responses=ANSWERS)
    def get(self, request: Request, id: int) -> HttpResponse:
        """A recommendation and its decision as a PDF, from the evidence kept with it."""
        return downloads.of_recommendation(self.recommendation, self.user)
