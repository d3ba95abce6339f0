"""Results as tables of words, the same on pages and in the terminal. The first row heads them."""

from collections.abc import Callable

from analytics.measures import measure_of
from analytics.simulation.verdicts import FEW_INSPECTIONS, MARGIN_ERRORS, POLICY_NAMES
from analytics.study import Json
from fleet.terms import Goal
from fleet.wording import percent

Table = list[list[str]]
NOTHING = "–"
EARLY, LATER = "Months over the goal, first three years", "Months over the goal, after that"
WORK = "Inspections a year"


def by_setting(result: Json) -> Table:
    """A row for each setting of a validation, with the printed figures if it reran a table."""
    columns: dict[str, Callable[[Json], str]] = {
        "Method": lambda row: row["method"],
        "Units": lambda row: f"{row['units']:,}",
        "Found failed": lambda row: f"{row['found_failed'] * 100:.4g}%",
        "Ratio": lambda row: f"{row['ratio']:.4g}",
        "Exceeded, printed": lambda row: _printed(row, "exceedance"),
        "Exceeded, simulated": lambda row: _estimate(row, "exceedance", "{:.2%}"),
        "Exceeded, exact": lambda row: f"{row['exact_exceedance']:.2%}",
        "Mean upper limit, printed": lambda row: _printed(row, "mean_limit"),
        "Mean upper limit, simulated": lambda row: f"{row['mean_limit']:.3%}",
        "Mean upper limit, exact": lambda row: f"{row['exact_mean_limit']:.3%}",
        "Mean failed": lambda row: f"{row['mean_failed']:.3%}",
        "Mean margin": lambda row: f"{row['mean_margin']:.3%}",
        "Margin's quantile": lambda row: f"{row['quantile']:z.3%}",
    }
    rows = result["rows"] + result["nearby"]
    if not any(row["printed"] for row in rows):
        columns = {name: cell for name, cell in columns.items() if "printed" not in name}
    return [list(columns), *([cell(row) for cell in columns.values()] for row in rows)]


def by_policy(result: Json, parameters: Json | None = None) -> Table:
    """A column for each policy, and a row for each figure."""
    policies = [result["policies"][name] for name in POLICY_NAMES]
    table, asked = [["Figure", *POLICY_NAMES.values()]], parameters or {}
    # While the rate is really rising, an alarm is not false.
    alarms = "Alarms" if asked.get("drift") or asked.get("season") else "False alarms"
    is_little = result["inspections_per_year"] < FEW_INSPECTIONS
    for label, key, form in (
        (EARLY, "early_months_over_target", "{:.1%}"),
        (LATER, "months_over_target", "{:.1%}"),
        (f"{measure_title(asked)}, on average", "mean_failed", "{:.2%}"),
        (WORK, "inspections_per_year", "{:,.1f}" if is_little else "{:,.0f}"),
        ("Effort (1 is just enough)", "effort", "{:.2f}"),
        (f"{alarms} a decade", "false_alarms_per_decade", "{:.2f}"),
        ("Changes of interval a decade", "changes_per_decade", "{:.1f}"),
    ):
        table.append([label, *(_estimate(policy, key, form) for policy in policies)])
    if result["detected"] is not None:
        table.append(["Months to an alarm (median)", *map(_detection, policies)])
        table.append(["Runs with an alarm", *(f"{each['detected']:.0%}" for each in policies)])
    return table


def measure_title(parameters: Json) -> str:
    """What a study's goal measures. Parameters stored by release 0.1.0 name no goal."""
    goal = parameters.get("goal", Goal.SHARE)
    if goal == Goal.SHARE and parameters.get("together"):
        return "Failed just before a round"
    return measure_of(goal).title


def has_early_years(result: Json) -> bool:
    """Results from release 0.1.0 do not."""
    return result.get("early_months_over_target") is not None


def _estimate(figures: Json, key: str, form: str) -> str:
    value, error = figures.get(key), figures.get(f"{key}_error")
    if value is None:
        return NOTHING
    margin = f" ± {form.format(MARGIN_ERRORS * error)}" if error else ""
    return form.format(value) + margin


def _printed(row: Json, key: str) -> str:
    if not (printed := row["printed"]):
        return NOTHING
    return f"{printed[key]:.3%}" + ("" if printed["sound"] else " (wrong)")


def _detection(policy: Json) -> str:
    median, (low, high) = policy["median_detection_months"], policy["median_detection_range"]
    if median is None:
        return "not in most runs" if policy["detected"] else "never"
    if low is None or low == high:
        return f"{median:g}"
    return f"{median:g} ({low} to {high})" if high else f"{median:g} ({low} or more)"


def stresses(parameters: Json) -> list[str]:
    """What a policy study put its fleets through, a phrase for each."""
    month, _, factor = (parameters["jump"] or "").partition(":")
    missed, overlooked = (
        percent(parameters[name], exact=True) for name in ("missed", "overlooked")
    )
    drift, season, scatter = (parameters.get(name) or 0 for name in ("drift", "season", "scatter"))
    together = parameters.get("together")
    doubling = "year" if drift == 1 else f"{drift:g} years"
    phrases = {
        f"the failure rate is multiplied by {factor} after month {month}": parameters["jump"],
        f"the failure rate doubles every {doubling}": drift,
        f"the failure rate swings {percent(season, exact=True)} either way each year": season,
        f"what each month finds scatters by {percent(scatter, exact=True)}": scatter,
        f"units fail with a Weibull shape of {parameters['shape']:.3g}": parameters["shape"] != 1,
        f"{missed} of months are missed": parameters["missed"],
        f"inspections overlook {overlooked} of failures": parameters["overlooked"],
        "each month’s group is done in one visit": parameters["single_visit"] and not together,
        "all units are inspected together": together,
    }
    return [phrase for phrase, applies in phrases.items() if applies]
