"""Reading a JSON body so that whatever is wrong in it can be pinned on a field."""

import json
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import parsers
from rest_framework.exceptions import ParseError, ValidationError

_MOST_DIGITS = 100


class JSONParser(parsers.JSONParser):
    """Lets NaN and endless numbers through for their field to refuse, and refuses a key twice."""

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        try:
            return json.loads(stream.read(), parse_int=_integer, object_pairs_hook=_object)
        except ValueError as error:
            raise ParseError(f"The body is not valid JSON: {error}.") from None
        except RecursionError:
            raise ParseError("The body is nested too deeply.") from None


def _integer(digits: str) -> float:
    return int(digits) if len(digits) <= _MOST_DIGITS else float(digits)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = {}
    for name, value in pairs:
        if name in values:
            raise ValidationError({name: ["Is given more than once."]})
        values[name] = value
    return values
