"""The formula's steps from a ratio K to the share failed in service."""

import math
from functools import partial

from analytics.procedure import InService, Settings
from analytics.procedure.answers import Sample
from analytics.procedure.formula import Limit
from analytics.procedure.methods.formula import FormulaMethod
from analytics.recommendations.advice import Advice
from analytics.reports.blocks import Block, Grid, Maths, Step, Text, steps
from analytics.reports.in_service_sum import in_service_sum
from analytics.reports.methods import Sums
from analytics.reports.review_sum import RATIO_BY_TRIAL, review_sum
from analytics.reports.trigger_sum import TRIGGERS, trigger_sum
from fleet.wording import percent

_DESCRIPTION = (
    "The formula of DOT/FRA/ORD-96/04, appendix C. It is an approximation: for a few hundred "
    "units or fewer it can fall short of its confidence."
)
_REGULAR_WINDOW = "This kind of review uses the latest interval."


def _ratio_steps(advice: Advice, ratio: Step) -> list[Block]:
    target = f"{advice.target:g} ({percent(advice.target, exact=True)})"
    return [
        Text(
            Maths(
                f"{RATIO_BY_TRIAL}: the least ratio at which the upper limit F_{{U}} reaches the "
                f"target of {target}. To check it, work down the table to F_{{U}}."
            )
        ),
        _steps(Limit(**advice.recommendation.evidence["working"]), ratio),
    ]


def _limit_steps(
    units: int, settings: Settings, found: InService, first: list[Step]
) -> list[Block]:
    ratio = found.interval_months / found.evidence.observed_months
    return [_steps(FormulaMethod.limit(Sample.of(units, found.evidence), ratio, settings), *first)]


def _steps(limit: Limit, *first: Step) -> Grid:
    confidence = percent(limit.confidence, exact=True)
    return steps(
        *first,
        ("x", "−K·ln(1 − R)", -limit.ratio * math.log1p(-limit.found_failed)),
        ("F", "1 − (1 − e^{−x}) / x: the share expected to be failed in service", limit.expected),
        ("F′", "K·(1 − e^{−x} − x·e^{−x}) / (x²·(1 − R)): the slope of F against R", limit.slope),
        ("Z_{α}", f"The normal score with {confidence} below it", limit.z_alpha),
        (
            "Z_{β}",
            "2.1 up to 95% confidence, rising evenly to 2.2 at 97% and 2.3 at 98%; 2.5 above",
            limit.z_beta,
        ),
        (
            "R_{β}",
            "R + Z_{β}·√(R·(1 − R) / N), but no more than the larger of R and 1 − ¼/N",
            limit.raised_found_failed,
        ),
        ("ρ", "−K·ln(1 − R_{β})", -limit.ratio * math.log1p(-limit.raised_found_failed)),
        (
            "S_{F}²",
            "(1 − e^{−ρ})² / (2·N·ρ): the variance among the units in service",
            limit.service_variance,
        ),
        ("S_{R}²", "R_{β}·(1 − R_{β}) / n: the variance of the sample", limit.sample_variance),
        (
            "F_{U}",
            "F + Z_{α}·√(S_{F}² + F′²·S_{R}²), at most 1: the upper limit",
            limit.upper_limit,
        ),
    )


SUMS = Sums(
    description=_DESCRIPTION,
    triggers=TRIGGERS,
    review=partial(review_sum, regular_window=_REGULAR_WINDOW, ratio_steps=_ratio_steps),
    in_service=partial(in_service_sum, limit_steps=_limit_steps),
    trigger=trigger_sum,
)
