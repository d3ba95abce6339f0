"""A plan study as a kind of job: how it is started, shown and downloaded."""

from typing import TYPE_CHECKING, Any

from analytics.charts.chart import Table
from analytics.jobs.kinds import Kind
from analytics.study import Json
from analytics.toolbox.life import PlanStudy
from analytics.toolbox.life.plan_results import name_of, recommendation
from analytics.toolbox.life.plans import MEASURES
from analytics.toolbox.life.words import LABELS, figure, relative
from analytics.toolbox_pages.plan.charts import error_chart, looks_chart
from analytics.toolbox_pages.plan.page import PlanForm

if TYPE_CHECKING:
    from analytics.jobs.models import Simulation

_FIGURES = {
    "rmse": "Typical error (relative RMSE)",
    "empirical_width": "Width of the middle 95% of simulated results",
    "asymptotic_width": "The same width, by large-sample theory",
    "variance_share": "Share of the squared error that is scatter, and not bias",
}


def _page(simulation: "Simulation") -> dict[str, Any]:
    result = simulation.result or {}
    charts = [] if result["recommended"] is None else [error_chart(result), looks_chart(result)]
    return {
        "result": result,
        "sentences": recommendation(result),
        "charts": charts,
        "plans": _plans(result),
        "tables": {caption: _by_measure(result, name) for name, caption in _FIGURES.items()},
    }


def _plans(result: Json) -> Table:
    rows = [
        [
            name_of(each["spacing"], each["looks"]) + " (best)" * (place == result["recommended"]),
            relative(each["rmse"][result["quantity"]]),
            f"{each['units']:,}",
            f"{each['expected_inspections']:,.0f}",
            figure(each["expected_failures"], 3),
            figure(each["expected_cost"], 5),
            f"{each['no_maximum']:,}",
        ]
        for place, each in enumerate(result["plans"])
    ]
    headings = ["Typical error", "Units", "Inspections", "Failures", "Cost", "Runs with no fit"]
    return Table(["Plan", *headings], rows)


def _by_measure(result: Json, name: str) -> Table:
    rows = [
        [name_of(each["spacing"], each["looks"]), *(relative(each[name][m]) for m in MEASURES)]
        for each in result["plans"]
    ]
    return Table(["Plan", *(LABELS[measure].capitalize() for measure in MEASURES)], rows)


def _rows(result: Json) -> list[Json]:
    return [
        {key: value for key, value in each.items() if key not in _FIGURES}
        | {key: " ".join(map(str, each[key])) for key in ("times", "unsteady")}
        | {f"{name}_{measure}": each[name][measure] for name in _FIGURES for measure in MEASURES}
        | {"recommended": place == result["recommended"]}
        | {key: result[key] for key in ("runs", "seed")}
        for place, each in enumerate(result["plans"])
    ]


KINDS = (
    Kind(
        name="plan",
        label="Plan a life test",
        question="How many units, and when to look at them, to learn the most on a budget?",
        form_class=PlanForm,
        form="plan",
        study=PlanStudy,
        template="toolbox_pages/plan_result.html",
        context=_page,
        rows=_rows,
    ),
)
