"""Taking in past months from a CSV file."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import IO, Any

from django.core.files.base import ContentFile
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fleet.api.base import FleetEndpoint
from fleet.api.fields import Choice, Flag, MonthField
from fleet.api.shapes import Input
from fleet.limits import InputError
from inspections.imports import tallies
from inspections.reading import MAX_BYTES, DateOrderNeeded, FileError, read_tallies
from inspections.reading.calendars import DATE_ORDERS


class CSVParser(BaseParser):
    """A body that is the file itself, handed on as if it had come in a form."""

    media_type = "text/csv"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> dict[str, Any]:
        return {"file": ContentFile(stream.read(MAX_BYTES + 1), name="upload.csv")}


class ImportOptions(Input):
    preview = Flag(required=False, help_text="Check the file and say what it holds. Save nothing.")
    date_order = Choice(
        list(DATE_ORDERS.items()), required=False, help_text="How to read 01/02/2024."
    )


class Upload(ImportOptions):
    file = serializers.FileField(help_text="`month,inspected,failed[,interval][,units]`")


class ImportedMonth(serializers.Serializer[Any]):
    month = MonthField()
    inspected = serializers.IntegerField()
    failed = serializers.IntegerField(allow_null=True)
    interval_months = serializers.IntegerField(allow_null=True, help_text="Where it changes.")
    units = serializers.IntegerField(allow_null=True, help_text="Where it changes.")
    already_logged = serializers.BooleanField(help_text="Its counts are not taken in again.")


class ImportResult(serializers.Serializer[Any]):
    saved = serializers.BooleanField(help_text="False for a preview, or if nothing was new.")
    months = ImportedMonth(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was assumed.")


class ImportFile(FleetEndpoint):
    parser_classes = [MultiPartParser, CSVParser]
    queries = {"POST": ImportOptions}

    @extend_schema(
        operation_id="import_file",
        request={"multipart/form-data": Upload, "text/csv": OpenApiTypes.BINARY},
        responses={200: ImportResult, 201: ImportResult},
    )
    def post(self, request: Request, id: int) -> Response:
        """Take in past months: all of them or none, and none twice. For managers.

        A refusal lists every bad row: as sentences under `file`, and under `problems` as `line`,
        `column` and `message`.
        """
        values = Upload.read(request.data)
        for name, value in self.query.items():
            if values.setdefault(name, value) != value:
                raise InputError(name, "Is one thing in the address and another in the form.")
        upload, preview = values["file"], values.get("preview", False)
        try:
            log = read_tallies(upload.read(MAX_BYTES + 1), date_order=values.get("date_order"))
            if preview:
                months = tallies.preview(self.fleet, log.rows)
            else:
                months = tallies.commit(self.fleet, self.user, upload.name, log.rows)
        except DateOrderNeeded as question:
            raise InputError("date_order", f"{question} Send dmy or mdy.") from None
        except FileError as error:
            sentences, parts = map(str, error.problems), map(asdict, error.problems)
            return Response({"file": list(sentences), "problems": list(parts)}, status=400)
        saved = not preview and any(month.changes_anything for month in months)
        result = ImportResult({"saved": saved, "months": months, "notes": log.notes})
        return Response(result.data, status=201 if saved else 200)
