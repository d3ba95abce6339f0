"""Every list comes in pages."""

from typing import Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from fleet.api.fields import Whole
from fleet.api.shapes import Input
from fleet.limits import Range

PAGE_SIZES = Range(1, 1000, whole=True)


class PageQuery(Input):
    page = Whole(Range(1, 1_000_000_000, whole=True), default=1)
    page_size = Whole(PAGE_SIZES, default=100)


class Pages(PageNumberPagination):
    """Pages by the view's `PageQuery`, which refuses a bad size rather than choosing another."""

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        self.page_size, self.number = view.query["page_size"], int(view.query["page"])
        return super().paginate_queryset(queryset, request, view)

    def get_page_number(self, request: Request, paginator: Any) -> int:
        return self.number

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        """`PageQuery` already describes them."""
        return []
