"""How recommendations and decisions look in an answer."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from analytics.models import Decision, Recommendation
from analytics.replay import snapshots
from fleet.api.shapes import Output


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class DecisionSerializer(Output):
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = Decision
        fields = (
            *("id", "recommendation", "previous_months", "advised_months", "interval_months"),
            *("effective_month", "against_advice", "reason", "created_by", "created_at"),
        )


class RecommendationBriefSerializer(Output):
    class Meta:
        model = Recommendation
        fields: tuple[str, ...] = (
            *("id", "fleet", "kind", "month", "state"),
            *("interval_months", "indicated_months", "recommended_months", "inspected", "failed"),
        )


class RecommendationSerializer(RecommendationBriefSerializer):
    warnings = WarningSerializer(many=True, source="evidence.warnings")
    evidence = serializers.DictField(help_text="All that is needed to redo the sum by hand.")
    decision = DecisionSerializer(allow_null=True)
    requested_by = serializers.CharField(source="requested_by.username", allow_null=True)

    class Meta(RecommendationBriefSerializer.Meta):
        fields: tuple[str, ...] = (
            *RecommendationBriefSerializer.Meta.fields,
            *("warnings", "evidence", "decision", "requested_by", "corrects", "beside"),
            *("rests_on_corrected_records", "created_at", "withdrawn_at"),
        )


class Outlook(serializers.Serializer[Any]):
    """The work, and the share failed in service, once the fleet has settled on an interval."""

    interval_months = serializers.IntegerField()
    monthly_inspections = serializers.FloatField()
    expected = serializers.FloatField()
    upper_limit = serializers.FloatField()


class RecommendationDetailSerializer(RecommendationSerializer):
    if_unchanged = serializers.SerializerMethodField()
    if_approved = serializers.SerializerMethodField()

    class Meta(RecommendationSerializer.Meta):
        fields = (*RecommendationSerializer.Meta.fields, "if_unchanged", "if_approved")

    @extend_schema_field(Outlook)
    def get_if_unchanged(self, recommendation: Recommendation) -> dict[str, float]:
        return _outlook(recommendation, recommendation.interval_months)

    @extend_schema_field(Outlook)
    def get_if_approved(self, recommendation: Recommendation) -> dict[str, float]:
        return _outlook(recommendation, recommendation.recommended_months)


def _outlook(recommendation: Recommendation, interval_months: int) -> dict[str, float]:
    in_service = snapshots.outlook(recommendation, interval_months)
    return {
        "interval_months": interval_months,
        "monthly_inspections": recommendation.evidence["units"] / interval_months,
        "expected": in_service.expected,
        "upper_limit": in_service.upper_limit,
    }
