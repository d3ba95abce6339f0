"""Links that carry a fitted Weibull into the other tools."""

from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from analytics.simulation import bounds
from analytics.simulation_pages.fitted_life import FittedLife
from analytics.simulation_pages.forms import PolicyForm
from analytics.toolbox.checkout import optimum
from analytics.toolbox.life import plan_study


class Link(NamedTuple):
    label: str
    url: str


def tool_links(
    scale: float, shape: float, time_unit: str, fleet: Mapping[str, Any] | None = None
) -> list[Link]:
    """Only to the tools that take such a curve. `fleet` is a fleet as a policy study takes it."""
    curve = {"scale": f"{scale:.6g}", "shape": f"{shape:.6g}"}
    links = []
    if 1 <= shape <= optimum.SHAPE.high and not optimum.TIME.problem(scale):
        query = curve | {"time_unit": time_unit}
        links.append(_link("Find how often to check such a part", "checkout", query))
    if not plan_study.SHAPE.problem(shape):
        links.append(_link("Plan a life test", "plan", curve))
    if not bounds.SHAPE.problem(shape):
        known = fleet or {}
        life = FittedLife(scale, shape, time_unit).link_fields(known.get("interval"))
        query = PolicyForm.as_typed(known) | life
        links.append(_link("Simulate a fleet that wears like this", "policy-new", query))
    return links


def _link(label: str, name: str, query: dict[str, str]) -> Link:
    return Link(label, f"{reverse(name)}?{urlencode(query)}")
