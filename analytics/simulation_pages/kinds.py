"""The two studies as kinds of job: how each is started, shown and downloaded."""

from typing import TYPE_CHECKING, Any

from analytics.charts.chart import Table
from analytics.jobs.kinds import Kind
from analytics.simulation import PolicyStudy, ValidationStudy, tables
from analytics.simulation.presets import PRINTED_COLUMNS
from analytics.simulation_pages.forms import PolicyForm, ValidationForm
from analytics.simulation_pages.policy_charts import policy_charts
from analytics.simulation_pages.validation_charts import validation_charts
from analytics.study import Json
from fleet.wording import coverage_sentence

if TYPE_CHECKING:
    from analytics.jobs.models import Simulation


def _validation_page(simulation: "Simulation") -> dict[str, Any]:
    result = simulation.result or {}
    headings, *rows = tables.by_setting(result)
    printed = [row["printed"] for row in result["rows"] if row["printed"]]
    return {
        "result": result,
        "charts": validation_charts(result),
        "table": Table(headings, rows),
        "wrong_rows": sum(not row["sound"] for row in printed),
    }


def _validation_rows(result: Json) -> list[Json]:
    rows = result["rows"] + result["nearby"]
    shown = (*PRINTED_COLUMNS, "sound") if any(row["printed"] for row in rows) else ()
    return [
        {key: value for key, value in row.items() if key != "printed"}
        | {f"printed_{key}": (row["printed"] or {}).get(key) for key in shown}
        | {key: result[key] for key in ("confidence", "runs", "seed")}
        for row in rows
    ]


def _policy_page(simulation: "Simulation") -> dict[str, Any]:
    result, parameters = simulation.result or {}, simulation.parameters
    headings, *rows = tables.by_policy(result, parameters)
    coverage = parameters.get("coverage")
    return {
        "result": result,
        "asked": parameters,
        "coverage": coverage and coverage_sentence(coverage, parameters["overhaul"]),
        "stresses": tables.stresses(parameters),
        "charts": policy_charts(result, parameters),
        "table": Table(headings, rows),
        "has_early_years": tables.has_early_years(result),
    }


def _policy_rows(result: Json) -> list[Json]:
    rows = []
    for name, figures in result["policies"].items():
        row = {"policy": name} | figures
        del row["fan"]
        row["median_detection_low"], row["median_detection_high"] = row.pop(
            "median_detection_range"
        )
        rows.append(row | {key: result[key] for key in ("runs", "seed")})
    return rows


KINDS = (
    Kind(
        name="policy",
        label="Simulate the years ahead",
        question="Does a fleet that follows the recommendations meet its goal, and at what effort?",
        form_class=PolicyForm,
        form="policy-new",
        study=PolicyStudy,
        template="simulation_pages/policy_result.html",
        context=_policy_page,
        rows=_policy_rows,
    ),
    Kind(
        name="validation",
        label="Check the upper limit",
        question="Are more units failed than the upper limit only as often as it promises?",
        form_class=ValidationForm,
        form="validation-new",
        study=ValidationStudy,
        template="simulation_pages/validation_result.html",
        context=_validation_page,
        rows=_validation_rows,
    ),
)
