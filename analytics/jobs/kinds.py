"""The kinds of study that can run as a job. Each package that offers some lists them in `KINDS`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from analytics.jobs.forms import JobForm
from analytics.jobs.models import Simulation
from analytics.study import Json, Study

# By name, since their pages start jobs and so import this package.
_OFFERED_BY = ("analytics.simulation_pages.kinds", "analytics.toolbox_pages.plan.kinds")


@dataclass(frozen=True)
class Kind:
    name: str
    label: str
    # What it answers, in a sentence, and the form that starts one, with its URL name.
    question: str
    form_class: type[JobForm]
    form: str
    # Raises `InputError` for parameters that cannot be used.
    study: Callable[[Mapping[str, Any]], Study]
    # Included in a finished job's page, which loads plotly, with `simulation` and this context.
    template: str
    context: Callable[[Simulation], dict[str, Any]]
    # The result as a table to download: flat rows with the same keys.
    rows: Callable[[Json], Sequence[Mapping[str, Any]]]


@cache
def all_kinds() -> dict[str, Kind]:
    modules = [import_module(name) for name in _OFFERED_BY]
    return {kind.name: kind for module in modules for kind in module.KINDS}


def kind_of(job: Simulation) -> Kind:
    return all_kinds()[job.kind]
