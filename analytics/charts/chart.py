"""A chart as a page needs it. `templates/charts/chart.html` draws one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go


@dataclass(frozen=True)
class Table:
    """A chart's numbers, in words. The first cell of a row is its heading."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Chart:
    """`reading` says how to read it, and `notes` what else to know, such as what was left out.

    Plotly reads tags in a figure's text, so anything that a person typed belongs in the other
    fields, which the template escapes.
    """

    slug: str
    title: str
    reading: str
    figure: go.Figure
    table: Table
    notes: Sequence[str] = ()

    @property
    def spec(self) -> dict[str, Any]:
        """The figure as `charts.js` takes it."""
        spec: dict[str, Any] = self.figure.to_plotly_json()
        spec["layout"].pop("template", None)
        return spec
