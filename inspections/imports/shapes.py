"""An import as the API takes and gives it."""

from collections.abc import Mapping
from typing import Any

from django.utils.datastructures import MultiValueDict
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ParseError, ValidationError

from fleet import limits
from fleet.api.fields import Choice, Flag, Text, Whole
from fleet.api.fleets import NewFleet
from fleet.api.paging import PageQuery
from fleet.api.shapes import Input, Output
from fleet.models.fleets import NAME_LENGTH
from fleet.spreadsheets import FILE_TYPES
from inspections.models.imports import Upload
from inspections.reading import Problem
from inspections.reading.headings import Kind
from inspections.reading.options import (
    COLUMN_OPTIONS,
    DATE_ORDERS,
    DATE_SYSTEMS,
    ENCODINGS,
    REPEATABLE,
)
from inspections.reading.problems import SHEET_STRIDE

KINDS = [(kind.value, kind.value) for kind in Kind]


@extend_schema_field({"type": "integer", "enum": list(DATE_SYSTEMS)})
class DateSystem(Whole):
    """The year from which serial dates count."""


def _texts(meaning: str) -> serializers.ListField:
    child = Text(allow_blank=True, max_length=500)
    return serializers.ListField(child=child, required=False, max_length=100, help_text=meaning)


class ReadingOptions(Input):
    kind = Choice(KINDS, required=False, help_text="What the rows are.")
    sheet = _texts("Several are read together.")
    encoding = Choice([(name, name) for name in ENCODINGS], required=False)
    date_order = Choice(list(DATE_ORDERS.items()), required=False, help_text="For 01/02/2024.")
    date_system = DateSystem(limits.Range(*DATE_SYSTEMS, whole=True), required=False)
    unit_column = _texts("Several form one id.")
    failed_when = _texts("A value, or a comparison such as `<=85`.")
    where = _texts("`COLUMN=VALUE` or `COLUMN!=VALUE`.")
    skip_bad_rows = Flag(required=False)

    def get_fields(self) -> dict[str, Any]:
        meaning = "A heading, or a number such as `#3`. Blank if there is none."
        return {
            name: Text(required=False, allow_blank=True, max_length=500, help_text=meaning)
            for name in COLUMN_OPTIONS.values()
        } | dict(super().get_fields())

    @classmethod
    def read(cls, sent: object, *, shown: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """In a form or a query string, a list is given by repeating its name."""
        if isinstance(sent, MultiValueDict):
            lists = sent.lists()
            sent = MultiValueDict(
                {key: [all_] if key in REPEATABLE else all_ for key, all_ in lists}
            )
        return super().read(sent, shown=shown)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        """Inside another shape, it is as strict as on its own."""
        if self.parent is None or data is serializers.empty:
            return super().run_validation(data)
        try:
            return self.read(data)
        except ParseError:
            raise ValidationError("Must be an object.") from None
        except ValidationError as error:
            details = dict(error.detail) if isinstance(error.detail, dict) else {}
            raise ValidationError(
                [f"{name}: {_flat(why)}" for name, why in details.items()]
            ) from None


def _flat(detail: Any) -> str:
    if isinstance(detail, str):
        return detail
    return " ".join(map(_flat, detail.values() if isinstance(detail, dict) else detail))


_MOVE_START = "Begin a fleet that has no records in the file's first month, if that is earlier."


class ImportOptions(ReadingOptions):
    preview = Flag(required=False, help_text="Read the file and say what it holds. Import nothing.")
    move_start = Flag(required=False, help_text=_MOVE_START)


class FleetFile(ImportOptions):
    file = serializers.FileField(help_text="CSV, TSV, xlsx, xls or ods.")


class NewFleetFile(ReadingOptions):
    file = serializers.FileField(help_text="CSV, TSV, xlsx, xls or ods.")


class ImportChange(Input):
    options = ReadingOptions(required=False, help_text="These replace all the earlier ones.")
    move_start = Flag(required=False, help_text=_MOVE_START)


class ProposedFleet(NewFleet):
    name = Text(max_length=NAME_LENGTH, required=False)
    units = Whole(limits.UNITS, required=False)
    interval_months = Whole(limits.INTERVAL_MONTHS, required=False)
    start_month = None  # type: ignore[assignment]
    retire_unseen = Flag(required=False, help_text="The long unseen left service. True by default.")


class ProblemQuery(PageQuery):
    file_type = Choice(
        [(name, name) for name in FILE_TYPES], required=False, help_text="Download the bad rows."
    )


class ProblemSerializer(serializers.Serializer[Problem]):
    line = serializers.SerializerMethodField()
    sheet = serializers.SerializerMethodField(help_text="Its number, if several were read.")
    column = serializers.CharField(allow_null=True)
    message = serializers.CharField()
    option = serializers.CharField(allow_null=True, help_text="The one that would settle it.")

    def get_line(self, problem: Problem) -> int | None:
        return problem.line and problem.line % SHEET_STRIDE

    def get_sheet(self, problem: Problem) -> int | None:
        return (problem.line or 0) // SHEET_STRIDE or None


def _object(name: str, meaning: str) -> serializers.DictField:
    return serializers.DictField(
        source=f"report.{name}", default=None, allow_null=True, help_text=meaning
    )


def _list(name: str, meaning: str, child: Any) -> serializers.ListField:
    return serializers.ListField(
        source=f"report.{name}", default=list, child=child, help_text=meaning
    )


class ImportSerializer(Output):
    state = serializers.CharField(
        help_text="`reading`, `refused`, `ready`, `importing`, `done`, `undoing` or `undone`."
    )
    saved = serializers.BooleanField(help_text="It is done, and added something.")
    created_by = serializers.CharField(source="created_by.username")
    options = serializers.DictField(help_text="As chosen, or as remembered from an earlier file.")
    headings = _list("labels", "The file's columns.", serializers.CharField())
    columns = _object("columns", "The columns that were read, by the option that names each.")
    summary = _object("summary", "What the file holds, with the keys of the `read` command.")
    new = _object("new", "The `months`, or the `units` and `results`, that the fleet lacked.")
    months = _list("months", "Monthly counts, with `already_logged`.", serializers.DictField())
    proposal = _object(
        "proposal", "For a new fleet: `units`, `interval_months`, `unseen` and more."
    )
    notes = _list("notes", "What was assumed.", serializers.CharField())
    warnings = _list("warnings", "What else it does to the fleet.", serializers.CharField())
    problems = _list("problems", "The first 200, as sentences.", serializers.CharField())

    class Meta:
        model = Upload
        fields = (
            *("id", "fleet", "file_name", "state", "progress", "saved", "created_by", "created_at"),
            *("options", "move_start", "headings", "columns", "summary", "new", "months"),
            *("proposal", "notes", "warnings", "problems"),
        )
