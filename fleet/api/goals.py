"""The keys that state a goal, for a fleet and for the calculator alike."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from fleet import choices, limits
from fleet.api.fields import Choice, Number, Whole
from fleet.api.shapes import Input
from fleet.durations import parse_rate
from fleet.limits import InputError
from fleet.terms import Goal


class Confidence(Number):
    """It names the range of the goal that was sent. The service knows the goal that is stored."""

    def __init__(self, **options: Any) -> None:
        super().__init__(limits.WIDE_CONFIDENCE, **options)

    def to_internal_value(self, data: Any) -> float:
        try:
            return super().to_internal_value(data)
        except ValidationError:
            self.allowed = limits.confidence_for(self.parent.initial_data.get("goal", Goal.SHARE))
            return super().to_internal_value(data)


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string", "example": "2e-6/h"}]})
class Rate(serializers.Field[float, Any, float, Any]):
    def to_internal_value(self, data: Any) -> float:
        try:
            if isinstance(data, str):
                return parse_rate(data)
            choices.check_starting_rate(data)
        except InputError as error:
            raise ValidationError(error.problem) from None
        return float(data)


class GoalKeys(Input):
    goal = Choice(
        Goal.choices,
        required=False,
        help_text="What `target` is a share of: `share`, unless given. The others need `adaptive`.",
    )
    starting_rate = Rate(
        required=False,
        allow_null=True,
        help_text="Failures for each unit-month, or text such as 2e-6/h, 0.02/year or 50 years "
        "(a mean life). Needs `adaptive`.",
    )
    coverage = Number(
        limits.COVERAGE,
        required=False,
        allow_null=True,
        help_text="The share of failures that an inspection finds. Only under the goal `average`.",
    )
    overhaul_months = Whole(
        limits.OVERHAUL_MONTHS,
        required=False,
        allow_null=True,
        help_text="How often the failures that inspections miss are mended.",
    )
