"""The dated history of a fleet's size and settings."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import FleetEndpoint
from fleet.api.fields import Flag
from fleet.api.paging import PageQuery
from fleet.api.shapes import Output
from fleet.models import SettingsChange, SizeChange
from fleet.models.fleets import SETTINGS

CHANGE_FIELDS = ("effective_month", "reason", "created_by", "created_at", "cancelled_at")


class ChangeSerializer(Output):
    created_by = serializers.CharField(source="created_by.username")


class SizeChangeSerializer(ChangeSerializer):
    class Meta:
        model = SizeChange
        fields = ("id", "units", *CHANGE_FIELDS)


class SettingsChangeSerializer(ChangeSerializer):
    class Meta:
        model = SettingsChange
        fields = ("id", *SETTINGS, *CHANGE_FIELDS)


class HistoryQuery(PageQuery):
    include_cancelled = Flag(default=False, help_text="Also the changes that later ones cancelled.")


class HistoryEndpoint(FleetEndpoint):
    queries = {"GET": HistoryQuery}

    def history(self, changes: Any, shape: type[ChangeSerializer]) -> Response:
        if not self.query["include_cancelled"]:
            changes = changes.filter(cancelled_at=None)
        return self.page(changes.select_related("created_by"), shape)


class SizeList(HistoryEndpoint):
    @extend_schema(operation_id="list_sizes", responses=SizeChangeSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The history of the fleet's size, newest first."""
        return self.history(self.fleet.size_changes, SizeChangeSerializer)


class SettingsList(HistoryEndpoint):
    @extend_schema(operation_id="list_settings", responses=SettingsChangeSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The history of the fleet's goal and other settings, newest first."""
        return self.history(self.fleet.settings_changes, SettingsChangeSerializer)
