"""The questions that need no history: one function each, with its inputs checked."""

from dataclasses import dataclass
from enum import StrEnum

from scipy.optimize import brentq

from analytics.procedure import exact, formula
from analytics.procedure.formula import Limit
from analytics.procedure.settings import Method, Settings
from fleet import limits, wording

FORMULA_MIN_FOUND_FAILED = 0.01
OUTSIDE_REPORT_RANGE = (
    "The FRA report vouches for its formula only from 100 units and 1% found failed."
)


class CautionCode(StrEnum):
    OUTSIDE_REPORT_RANGE = "outside-report-range"
    NO_FAILED_UNIT_ALLOWED = "no-failed-unit-allowed"
    GOAL_OUT_OF_REACH = "goal-out-of-reach"
    SHORT_MONTHS = "short-months"
    PROVISIONAL = "provisional"


@dataclass(frozen=True)
class Caution:
    """A warning that goes with a result: a stable code, and a sentence for people."""

    code: CautionCode
    message: str


@dataclass(frozen=True)
class Indication:
    """The longest interval that meets the goal, before any rounding or limit.

    `indicated_months` is `ratio` × `observed_months`, less a month for single visits.
    `exact_months` is the exact method's answer, given when the formula is outside its range.
    """

    units: int
    inspected: int
    failed: int
    observed_months: float
    settings: Settings
    method: Method
    ratio: float
    indicated_months: float
    exact_months: float | None
    warnings: tuple[Caution, ...]


@dataclass(frozen=True)
class Band:
    """The shares found failed between which the interval may stand."""

    low: float
    high: float


def upper_limit(
    units: int,
    failed: int,
    ratio: float,
    *,
    inspected: int | None = None,
    confidence: float = limits.DEFAULT_CONFIDENCE,
    z_beta: float | None = None,
) -> Limit:
    """How much of the fleet could be failed in service at `ratio` times the observed interval?

    F_U of DOT/FRA/ORD-96/04, appendix C. `inspected` defaults to `units`: one whole round.
    """
    inspected = _checked_sample(units, inspected, failed)
    limits.RATIO.check("ratio", ratio)
    limits.CONFIDENCE.check("confidence", confidence)
    if z_beta is not None:
        limits.Z_BETA.check("z_beta", z_beta)
    return formula.limit(int(units), inspected, failed, ratio, confidence, z_beta)


def exact_upper_limit(
    units: int,
    failed: int,
    ratio: float,
    *,
    inspected: int | None = None,
    confidence: float = limits.DEFAULT_CONFIDENCE,
) -> float:
    """The question of `upper_limit`, answered by the exact method: a whole number of units ÷ N."""
    inspected = _checked_sample(units, inspected, failed)
    limits.RATIO.check("ratio", ratio)
    limits.CONFIDENCE.check("confidence", confidence)
    return exact.upper_limit(int(units), inspected, failed, ratio, confidence)


def in_report_range(units: int, inspected: int, failed: float) -> bool:
    """Does the report vouch for its formula on these counts?"""
    return units >= limits.FORMULA_MIN_UNITS and failed / inspected >= FORMULA_MIN_FOUND_FAILED


def indicated_interval(
    units: int,
    failed: int,
    interval_months: float,
    *,
    inspected: int | None = None,
    settings: Settings | None = None,
) -> Indication:
    """What is the longest interval that meets the goal, after `failed` at `interval_months`?"""
    inspected = _checked_sample(units, inspected, failed)
    limits.OBSERVED_MONTHS.check("interval_months", interval_months)
    return indicate(int(units), inspected, int(failed), interval_months, settings or Settings())


def band(
    units: int,
    *,
    settings: Settings | None = None,
    inspected: int | None = None,
    ratio: float = 1.0,
) -> Band | None:
    """Between which shares found failed may the interval stand? (Report, section 8.)

    The band runs from the share that indicates `ratio` plus the allowance, to the one that
    indicates `ratio`. It is None when even finding no failure would not support `ratio`.
    """
    sample, units = _checked_sample(units, inspected, 0), int(units)
    limits.RATIO.check("ratio", ratio)
    chosen = settings or Settings()
    method = chosen.method_for(units)

    def share_at(wanted: float) -> float | None:
        def excess(failed: float) -> float:
            return solve_ratio(method, units, sample, failed, chosen) - wanted

        if excess(0) < 0:
            return None
        most = sample - 0.25
        return 1.0 if excess(most) > 0 else brentq(excess, 0, most, rtol=1e-8) / sample

    high = share_at(ratio)
    return None if high is None else Band(share_at(ratio + chosen.allowance) or 0.0, high)


def solve_ratio(
    method: Method, units: int, inspected: int, failed: float, settings: Settings
) -> float:
    if method is Method.EXACT:
        allowed = settings.allowed_failed(units)
        return exact.solve_ratio(units, allowed, inspected, failed, settings.confidence)
    return formula.solve_ratio(units, inspected, failed, settings.target, settings.confidence)


def indicate(
    units: int, inspected: int, failed: int, observed_months: float, settings: Settings
) -> Indication:
    """`indicated_interval` for inputs that the engine has worked out itself."""

    def months(ratio: float) -> float:
        return max(ratio * observed_months - settings.visit_months, 0.0)

    method = settings.method_for(units)
    ratio = solve_ratio(method, units, inspected, failed, settings)
    exact_months, warnings = None, []
    if method is Method.FORMULA and not in_report_range(units, inspected, failed):
        exact_months = months(solve_ratio(Method.EXACT, units, inspected, failed, settings))
        message = f"{OUTSIDE_REPORT_RANGE} The exact method gives {wording.months(exact_months)}."
        warnings.append(Caution(CautionCode.OUTSIDE_REPORT_RANGE, message))
    if settings.allowed_failed(units) == 0:
        target = wording.percent(settings.target, exact=True)
        message = f"The goal allows no failed unit at all: {target} of {units:,} is less than one."
        warnings.append(Caution(CautionCode.NO_FAILED_UNIT_ALLOWED, message))
    if months(ratio) < 1:
        message = (
            "Inspecting every month cannot meet the goal: it would take an interval under one "
            "month. Look for the cause of the failures, or reconsider the goal."
        )
        warnings.append(Caution(CautionCode.GOAL_OUT_OF_REACH, message))
    return Indication(
        units=units,
        inspected=inspected,
        failed=failed,
        observed_months=observed_months,
        settings=settings,
        method=method,
        ratio=ratio,
        indicated_months=months(ratio),
        exact_months=exact_months,
        warnings=tuple(warnings),
    )


def _checked_sample(units: int, inspected: int | None, failed: int) -> int:
    limits.UNITS.check("units", units)
    inspected = units if inspected is None else inspected
    limits.SAMPLE.check("inspected", inspected)
    limits.COUNT.check("failed", failed)
    limits.check_counts(inspected, failed)
    return int(inspected)
