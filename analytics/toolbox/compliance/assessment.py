"""Every answer that a set of results allows, by the bulletin and exactly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from statistics import fmean, stdev
from typing import TypeVar

from scipy import special

from analytics.cautions import Caution
from analytics.toolbox.compliance import bulletin
from analytics.toolbox.compliance.bulletin import LogParametric, Moments, RuleOfThumb, Side
from analytics.toolbox.compliance.exact import MOST_CONFIDENCE, Exact
from analytics.toolbox.compliance.requirement import requirement
from fleet.limits import InputError, Range

VALUE = Range(1e-12, 1e14)
LEAST_VALUES, MOST_VALUES = 3, 500
RELIABILITY = Range(0.01, 0.999999999, share=True)
SLOPE = Range(0.05, 10_000)
SKEWNESS = Range(-20, 20)
SCORE = Range(-100, 100)
SEED = Range(0, 2**32 - 1, whole=True)

_Choice = TypeVar("_Choice", bound=StrEnum)


@dataclass(frozen=True)
class Compliance:
    """A name that starts with `exact_` is the exact twin of the bulletin's figure.

    `evidence`, `confidence` and the verdict `complies` need a limit and a reliability;
    `shown_reliability` needs the limit, and `guaranteed_limit` the reliability.
    """

    values: tuple[float, ...]
    side: Side
    limit: float | None
    reliability: float | None
    required_confidence: float
    required_evidence: float
    profit: float | None
    loss: float | None
    odds: float | None
    method: RuleOfThumb
    seed: int
    slope: float
    mean: float
    deviation: float
    skewness: float | None
    score: float | None
    fitted_scale: float
    fitted_shape: float
    evidence: float | None = None
    confidence: float | None = None
    exact_confidence: float | None = None
    exact_error: float | None = None
    complies: bool | None = None
    shown_reliability: float | None = None
    exact_shown_reliability: float | None = None
    guaranteed_limit: float | None = None
    exact_guaranteed_limit: float | None = None
    warnings: tuple[Caution, ...] = ()


def assess_compliance(
    values: Sequence[float],
    *,
    lower_limit: float | None = None,
    upper_limit: float | None = None,
    side: str | None = None,
    reliability: float | None = None,
    confidence: float | None = None,
    evidence: float | None = None,
    profit: float | None = None,
    loss: float | None = None,
    odds: float | None = None,
    method: str = RuleOfThumb.LOG_PARAMETRIC,
    slope: float | None = None,
    skewness: float | None = None,
    score: float | None = None,
    seed: int = 0,
) -> Compliance:
    """Do the results show that the share `reliability` of all units meets the limit?

    Leave out the reliability to learn only what share is shown. Give a `side` in place of the
    limit to learn only what limit can be guaranteed. The verdict rests on the exact confidence,
    which `method`, `slope`, `skewness` and `score` do not touch.
    """
    results = _checked(values)
    side, limit = _limit(lower_limit, upper_limit, side, reliability)
    method = _one_of(RuleOfThumb, "method", method)
    rule, slope = _rule(results, side, method, slope, skewness, score)
    required_confidence, required_evidence = requirement(confidence, evidence, profit, loss, odds)
    SEED.check("seed", seed)
    exact = Exact.of(results, side, int(seed))
    moments = rule if isinstance(rule, Moments) else None
    found = Compliance(
        values=results,
        side=side,
        limit=limit,
        reliability=reliability,
        required_confidence=required_confidence,
        required_evidence=required_evidence,
        profit=profit,
        loss=loss,
        odds=odds,
        method=method,
        seed=int(seed),
        slope=slope,
        mean=fmean(results),
        deviation=stdev(results),
        skewness=moments.skewness if moments else None,
        score=moments.score(reliability) if moments and reliability else score,
        fitted_scale=math.exp(exact.location),
        fitted_shape=1 / exact.spread,
    )
    found = _answered(found, rule, exact)
    return replace(found, warnings=_warnings(found))


def confidences(found: Compliance, limit: float, reliability: float) -> tuple[float, float]:
    """The bulletin's and the exact confidence in another claim, from the same results."""
    VALUE.check("limit", limit)
    RELIABILITY.check("reliability", reliability)
    rule: LogParametric | Moments = LogParametric(found.values, found.side, found.slope)
    if found.skewness is not None:
        # A score that was given belongs to one reliability only.
        score = found.score if reliability == found.reliability else None
        rule = Moments(found.values, found.side, found.skewness, score)
    exact, _ = Exact.of(found.values, found.side, found.seed).confidence(limit, reliability)
    return float(special.expit(rule.evidence(limit, reliability))), exact


def _answered(found: Compliance, rule: LogParametric | Moments, exact: Exact) -> Compliance:
    limit, reliability, needed = found.limit, found.reliability, found.required_confidence
    in_reach = _in_reach(needed)
    if limit is not None:
        found = replace(
            found,
            shown_reliability=rule.reliability(limit, found.required_evidence),
            exact_shown_reliability=exact.reliability(limit, needed) if in_reach else None,
        )
    if reliability is not None:
        found = replace(
            found,
            guaranteed_limit=rule.limit(reliability, found.required_evidence),
            exact_guaranteed_limit=exact.limit(reliability, needed) if in_reach else None,
        )
    if limit is None or reliability is None:
        return found
    evidence = rule.evidence(limit, reliability)
    confidence, error = exact.confidence(limit, reliability)
    return replace(
        found,
        evidence=evidence,
        confidence=float(special.expit(evidence)),
        exact_confidence=confidence,
        exact_error=error,
        complies=needed <= min(confidence, MOST_CONFIDENCE),
    )


def _in_reach(confidence: float) -> bool:
    return 1 - MOST_CONFIDENCE <= confidence <= MOST_CONFIDENCE


def _checked(values: Sequence[float]) -> tuple[float, ...]:
    if not LEAST_VALUES <= len(values) <= MOST_VALUES:
        fault = "Too few" if len(values) < LEAST_VALUES else "Too many"
        span = f"from {LEAST_VALUES} to {MOST_VALUES}"
        raise InputError("values", f"{fault} results: give {span}, not {len(values):,}.")
    for place, value in enumerate(values, 1):
        if problem := VALUE.problem(value):
            if isinstance(value, int | float) and value <= 0:
                problem = f"Must be above zero, as on any Weibull scale, not {value:g}."
            raise InputError("values", f"Result {place}: {problem}")
    if max(values) < min(values) * (1 + 1e-9):
        problem = "The results are all the same, so they show nothing of how units vary."
        raise InputError("values", f"{problem} Measure them more finely.")
    return tuple(map(float, values))


def _limit(
    lower: float | None, upper: float | None, side: str | None, reliability: float | None
) -> tuple[Side, float | None]:
    if reliability is not None:
        RELIABILITY.check("reliability", reliability)
    if lower is not None and upper is not None:
        raise InputError("upper_limit", "Give a lower limit or an upper limit, one at a time.")
    limit = upper if lower is None else lower
    if limit is not None:
        implied = Side.UPPER if lower is None else Side.LOWER
        VALUE.check(f"{implied}_limit", limit)
        if side not in (None, implied):
            raise InputError("side", f"Must be {implied}, to agree with the limit, or left out.")
        return implied, limit
    if side is None:
        problem = "Give a lower or an upper limit, or the side on which to find one."
        raise InputError("lower_limit", problem)
    if reliability is None:
        raise InputError("reliability", "Give a limit, the share that must meet it, or both.")
    return _one_of(Side, "side", side), None


def _one_of(choices: type[_Choice], field: str, value: str) -> _Choice:
    if value not in list(choices):
        raise InputError(field, f"Must be {' or '.join(choices)}.")
    return choices(value)


def _rule(
    values: Sequence[float],
    side: Side,
    method: RuleOfThumb,
    slope: float | None,
    skewness: float | None,
    score: float | None,
) -> tuple[LogParametric | Moments, float]:
    for field, allowed, value in ("skewness", SKEWNESS, skewness), ("score", SCORE, score):
        if value is not None:
            allowed.check(field, value)
            if method is not RuleOfThumb.MOMENTS:
                raise InputError(field, "Only the moments method uses this.")
    if slope is None:
        slope = bulletin.rank_slope(values)
    else:
        SLOPE.check("slope", slope)
    if method is RuleOfThumb.LOG_PARAMETRIC:
        return LogParametric(values, side, slope), slope
    skewness = bulletin.weibull_skewness(slope) if skewness is None else skewness
    return Moments(values, side, skewness, score), slope


def _warnings(found: Compliance) -> tuple[Caution, ...]:
    needed, limit, messages = found.required_confidence, found.limit, {}
    if limit and (beyond := sum(found.side.sign * (v - limit) < 0 for v in found.values)):
        messages["results-beyond-limit"] = (
            f"The limit was missed by {beyond} of the {len(found.values)} results themselves."
        )
    if not _in_reach(needed):
        messages["requirement-out-of-reach"] = (
            "The exact method works from 0.1% to 99.9% confidence. Outside that it gives no "
            "reliability or limit, and above it nothing counts as shown."
        )
    elif found.exact_confidence is not None and found.exact_error is not None:
        if abs(found.exact_confidence - needed) < 3 * found.exact_error:
            messages["too-close"] = (
                "This is too close to call: the margin is within the noise of the simulation."
            )
        if not found.complies and (found.confidence or 0) >= needed:
            messages["bulletin-too-sure"] = (
                "The bulletin’s rule of thumb would pass these results. It is often far too sure, "
                "so the verdict does not rest on it."
            )
    return tuple(Caution(code, message) for code, message in messages.items())
