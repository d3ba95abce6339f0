"""Links that carry a fitted Weibull into the other tools."""

import math
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from analytics.simulation import bounds
from analytics.toolbox.checkout import optimum
from analytics.toolbox.life import plan_study
from fleet import limits
from fleet.summaries import DAYS_IN_MONTH

# Hours are left out: they are usually hours of use, which say nothing of the calendar.
MONTHS_IN = {"days": 1 / DAYS_IN_MONTH, "weeks": 7 / DAYS_IN_MONTH, "months": 1, "years": 12}
_USUAL_FOUND_FAILED = 0.1


class Link(NamedTuple):
    label: str
    url: str


def tool_links(scale: float, shape: float, time_unit: str, **fleet: object) -> list[Link]:
    """Only to the tools that take such a curve. `fleet` holds more of the policy form's fields."""
    curve = {"scale": f"{scale:.6g}", "shape": f"{shape:.6g}"}
    links = []
    if 1 <= shape <= optimum.SHAPE.high and not optimum.TIME.problem(scale):
        query = curve | {"time_unit": time_unit}
        links.append(_link("Find how often to check such a part", "checkout", query))
    if not plan_study.SHAPE.problem(shape):
        links.append(_link("Plan a life test", "plan", curve))
    if not bounds.SHAPE.problem(shape):
        if time_unit in MONTHS_IN:
            fleet |= _found_failed(scale * MONTHS_IN[time_unit], shape, fleet.get("interval"))
        query = {name: str(value) for name, value in fleet.items()} | {"shape": curve["shape"]}
        links.append(_link("Simulate a fleet that wears like this", "policy-new", query))
    return links


def _found_failed(scale: float, shape: float, interval: object) -> dict[str, object]:
    """The policy study takes the scale as the share that an interval finds failed."""
    if not isinstance(interval, int):
        usual = scale * math.pow(-math.log1p(-_USUAL_FOUND_FAILED), 1 / shape)
        interval = round(min(max(usual, 1), limits.DEFAULT_CEILING_MONTHS))
    found = -math.expm1(-math.exp(min(shape * math.log(interval / scale), 10)))
    if bounds.FOUND_FAILED.problem(found):
        return {}
    return {"interval": interval, "found_failed": f"{100 * found:.4g}"}


def _link(label: str, name: str, query: dict[str, str]) -> Link:
    return Link(label, f"{reverse(name)}?{urlencode(query)}")
