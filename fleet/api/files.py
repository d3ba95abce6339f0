"""What routes that can answer with a table as a file have in common."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from rest_framework.request import Request

from fleet.api.base import Endpoint
from fleet.spreadsheets import FILE_TYPES


def json_or_file(shape: object) -> dict[tuple[int, str], Any]:
    """The schema's `responses`."""
    files = {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in FILE_TYPES.values()}
    return {(200, "application/json"): shape, **files}


class FileEndpoint(Endpoint):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A client may accept only the type of file that it asks for."""
        return super().perform_content_negotiation(request, force=True)
