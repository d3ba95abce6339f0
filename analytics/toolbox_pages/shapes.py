"""A result's shape in the API, read from its dataclass so that it has the command's keys."""

from dataclasses import is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from rest_framework import serializers
from rest_framework.response import Response

_PLAIN: dict[type, Any] = {
    bool: serializers.BooleanField,
    int: serializers.IntegerField,
    float: serializers.FloatField,
    str: serializers.CharField,
}


@cache
def shape_of(result: type) -> type[serializers.Serializer[Any]]:
    fields = {name: _field(hint) for name, hint in get_type_hints(result).items()}
    return type(f"Tool{result.__name__}", (serializers.Serializer,), fields)


def answered(result: object) -> Response:
    kind: type = type(result)
    return Response(shape_of(kind)(result).data)


def _field(hint: Any, **options: Any) -> Any:
    if get_origin(hint) is UnionType:
        (kind,) = set(get_args(hint)) - {NoneType}
        return _field(kind, allow_null=True)
    if get_origin(hint) is tuple:
        return serializers.ListField(child=_field(get_args(hint)[0]), **options)
    if isinstance(hint, type) and is_dataclass(hint):
        return shape_of(hint)(**options)
    return next(field for kind, field in _PLAIN.items() if issubclass(hint, kind))(**options)
