"""Reading recommendations, asking for one, and deciding."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.models import Recommendation, State
from analytics.recommendations import deciding, requesting, selectors
from analytics.recommendations.shapes import (
    RecommendationDetailSerializer,
    RecommendationSerializer,
)
from fleet import limits
from fleet.api import fields
from fleet.api.base import FleetEndpoint, RoleEndpoint
from fleet.api.fields import Choice, Flag, MonthField, Whole
from fleet.api.paging import PageQuery
from fleet.api.shapes import Input
from fleet.limits import InputError


class RecommendationQuery(PageQuery):
    state = Choice(State.choices, required=False)
    include_withdrawn = Flag(default=False, help_text="Also those that corrections withdrew.")


class Verdict(Input):
    interval_months = Whole(
        limits.INTERVAL_MONTHS, required=False, allow_null=True, help_text="To approve another."
    )
    effective_month = MonthField(
        required=False, allow_null=True, help_text="Any month after the last one recorded."
    )
    reason = fields.reason()


class RecommendationList(FleetEndpoint):
    queries = {"GET": RecommendationQuery}

    @extend_schema(
        operation_id="list_recommendations", responses=RecommendationSerializer(many=True)
    )
    def get(self, request: Request, id: int) -> Response:
        """The fleet's reviews, newest first."""
        rows = selectors.recommendations(self.fleet, withdrawn=self.query["include_withdrawn"])
        if state := self.query.get("state"):
            rows = rows.filter(state=state)
        return self.page(rows, RecommendationSerializer)

    @extend_schema(
        operation_id="request_review", request=None, responses={201: RecommendationDetailSerializer}
    )
    def post(self, request: Request, id: int) -> Response:
        """Ask for a review now. The same records give the same one again. For managers."""
        Input.read(request.data)
        recommendation = requesting.request_review(self.fleet, self.user)
        return Response(RecommendationDetailSerializer(recommendation).data, status=201)


class RecommendationEndpoint(RoleEndpoint):
    recommendation: Recommendation

    def authorize(self) -> None:
        self.recommendation = selectors.get_recommendation(self.user, self.kwargs["id"], self.role)

    def answer(self) -> Response:
        return Response(RecommendationDetailSerializer(self.recommendation).data)


class RecommendationDetail(RecommendationEndpoint):
    @extend_schema(operation_id="get_recommendation", responses=RecommendationDetailSerializer)
    def get(self, request: Request, id: int) -> Response:
        """A recommendation, with what follows if it is approved and if nothing changes."""
        return self.answer()


class Approve(RecommendationEndpoint):
    @extend_schema(
        operation_id="approve", request=Verdict, responses=RecommendationDetailSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """Put the recommended interval in force, or another. For managers.

        More months than recommended need a `reason`.
        """
        deciding.approve(self.recommendation, self.user, **Verdict.read(request.data))
        return self.answer()


class Decline(RecommendationEndpoint):
    @extend_schema(
        operation_id="decline", request=Verdict, responses=RecommendationDetailSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """Keep the interval in force, in every month. For managers.

        Declining a shortening needs a `reason`.
        """
        values = Verdict.read(request.data)
        kept = self.recommendation.fleet.interval_months
        is_pending = self.recommendation.state == State.PENDING
        if is_pending and values.get("interval_months") not in (None, kept):
            raise InputError(
                "interval_months",
                f"Declining keeps the interval at {kept}. To set another, approve with it instead.",
            )
        deciding.decline(self.recommendation, self.user, reason=values.get("reason", ""))
        return self.answer()
