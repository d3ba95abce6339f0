"""All that has happened to a fleet."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from fleet import timeline
from fleet.api.base import FleetEndpoint
from fleet.api.fields import Choice, Whole
from fleet.api.paging import PAGE_SIZES
from fleet.api.shapes import Input, Output
from fleet.limits import Range
from fleet.models import TimelineEvent, Topic


class TimelineQuery(Input):
    kind = Choice(Topic.choices, required=False)
    before = Whole(Range(1, 10**15, whole=True), required=False, help_text="An event’s id.")
    page_size = Whole(PAGE_SIZES, default=100)


class TimelineEventSerializer(Output):
    created_by = serializers.CharField(
        source="created_by.username", allow_null=True, help_text="Null if it was automatic."
    )

    class Meta:
        model = TimelineEvent
        fields = ("id", "kind", "action", "summary", "reason", "path", "created_by", "created_at")


@extend_schema_serializer(many=False)
class TimelinePageSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = TimelineEventSerializer(many=True)


class Timeline(FleetEndpoint):
    queries = {"GET": TimelineQuery}
    pagination_class = None

    @extend_schema(operation_id="list_timeline", responses=TimelinePageSerializer)
    def get(self, request: Request, id: int) -> Response:
        """Newest first. Following `next` repeats and misses nothing, even as events arrive."""
        page = timeline.page(self.fleet, self.query.pop("page_size"), **self.query)
        here = request.build_absolute_uri()
        older = page.older and replace_query_param(here, "before", page.older)
        return Response(TimelinePageSerializer({"next": older, "results": page.events}).data)
