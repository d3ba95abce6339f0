"""How the PDF sets out each method's sums: a module by the method's name, with its `SUMS`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from analytics.procedure import InService, Replay
from analytics.procedure.methods import method_named
from analytics.recommendations.advice import Advice
from analytics.reports.blocks import Block


@dataclass(frozen=True)
class Sums:
    description: str
    review: Callable[[Advice], list[Block]]
    in_service: Callable[[Replay, InService], list[Block]]
    # From a check as it is stored, and the interval then in force.
    trigger: Callable[[Mapping[str, Any], int], list[Block]]


def sums_by(method: str) -> Sums:
    sums: Sums = import_module(f"{__name__}.{method_named(method).name}").SUMS
    return sums
