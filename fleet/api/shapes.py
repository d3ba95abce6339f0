"""What the shapes of all requests, and of all answers, have in common."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from django.utils.datastructures import MultiValueDict
from rest_framework import serializers
from rest_framework.exceptions import ParseError, ValidationError

from fleet.api.fields import MonthField
from fleet.models import fields as columns


class Input(serializers.Serializer[Any]):
    # A docstring here would be inherited as the description of every request in the schema.

    @classmethod
    def read(cls, sent: object, *, shown: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The checked values, or an error that names every field at fault, unknown ones included.

        `shown` is the thing as a GET gives it: what cannot be changed may be sent back unchanged.
        """
        if not isinstance(sent, Mapping):
            raise ParseError('The body must be one JSON object, such as {"name": "value"}.')
        shown, errors = shown or {}, {}
        if isinstance(sent, MultiValueDict):
            errors = {name: ["Is given more than once."] for name, all_ in sent.lists() if all_[1:]}
        # As a plain dict, since the framework takes a blank in a query string as not sent.
        shape = cls(data=dict(sent.items()), context={"all_text": isinstance(sent, MultiValueDict)})
        for name, value in sent.items():
            if name in shape.fields or (name in shown and value == shown[name]):
                continue
            errors[name] = ["Cannot be changed here." if name in shown else shape._unknown(name)]
        if not shape.is_valid() or errors:
            raise ValidationError({**shape.errors, **errors})
        return dict(shape.validated_data)

    def _unknown(self, name: str) -> str:
        if near := get_close_matches(name[:50], list(self.fields), n=1):
            return f"Is not known here. Did you mean {near[0]}?"
        return f"Is not known here. This takes {', '.join(self.fields) or 'nothing'}."


class Output(serializers.ModelSerializer[Any]):
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        columns.MonthField: MonthField,
    }

    def get_fields(self) -> dict[str, Any]:
        """An answer holds every key, and the schema should say so."""
        fields = super().get_fields()
        for field in fields.values():
            field.required = not field.read_only
        return fields
