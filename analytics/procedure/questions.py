"""The questions that need no history: one function each, with its inputs checked."""

from scipy.optimize import brentq

from analytics.cautions import Caution
from analytics.procedure import exact, formula
from analytics.procedure.answers import Band, Indication, InService, Sample
from analytics.procedure.cause import with_fair_warnings
from analytics.procedure.evidence import Evidence
from analytics.procedure.formula import Limit
from analytics.procedure.methods import method_for
from analytics.procedure.methods.formula import in_report_range, outside_report_range
from analytics.procedure.settings import Settings
from fleet import limits, wording
from fleet.durations import Interval
from fleet.limits import InputError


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


def exact_beside(limit: Limit) -> tuple[float | None, tuple[Caution, ...]]:
    """The exact method's limit and a warning, if the formula's is outside the report's range."""
    sample = (limit.units, limit.inspected, limit.failed)
    if in_report_range(*sample):
        return None, ()
    share = exact.upper_limit(*sample, limit.ratio, limit.confidence)
    answer = wording.percent(share, 4) if share else "no failed unit, with the same confidence"
    return share, (outside_report_range(answer),)


def failed_in_service(
    units: int, evidence: Evidence, interval_months: float, settings: Settings
) -> InService:
    """What does the evidence imply for a fleet inspected evenly every `interval_months`?"""
    return method_for(settings, units).in_service(units, evidence, interval_months, settings)


def indicated_interval(
    units: int,
    failed: int,
    interval_months: float | Interval,
    *,
    inspected: int | None = None,
    settings: Settings | None = None,
) -> Indication:
    """What is the longest interval that meets the goal, after `failed` at `interval_months`?

    Give an `Interval` for one in days or weeks.
    """
    inspected = _checked_sample(units, inspected, failed)
    given = interval_months if isinstance(interval_months, Interval) else Interval(interval_months)
    if given.days is None:
        limits.OBSERVED_MONTHS.check("interval_months", given.count)
    else:
        limits.INTERVAL_DAYS.check("interval_months", given.days)
    chosen = settings or Settings()
    sample = Sample(int(units), inspected, int(failed), given.months)
    found = method_for(chosen, sample.units).indicate(sample, chosen, given.step)
    return with_fair_warnings(found, given.step)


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
    method = method_for(chosen, units)
    if not method.has_band:
        raise InputError("method", f"There is no band by {method.phrase}.")

    def share_at(wanted: float) -> float | None:
        def excess(failed: float) -> float:
            return method.ratio(Sample(units, sample, failed, 1), chosen) - wanted

        if excess(0) < 0:
            return None
        most = sample - 0.25
        return 1.0 if excess(most) > 0 else brentq(excess, 0, most, rtol=1e-8) / sample

    high = share_at(ratio)
    return None if high is None else Band(share_at(ratio + chosen.allowance) or 0.0, high)


def _checked_sample(units: int, inspected: int | None, failed: int) -> int:
    limits.UNITS.check("units", units)
    inspected = units if inspected is None else inspected
    limits.SAMPLE.check("inspected", inspected)
    limits.COUNT.check("failed", failed)
    limits.check_counts(inspected, failed)
    return int(inspected)
