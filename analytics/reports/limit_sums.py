"""Each step from a ratio K to the share failed in service, by either method."""

import math

from analytics.procedure import Evidence, exact
from analytics.procedure.failed_count import SUMMED_UP_TO_UNITS
from analytics.procedure.formula import Limit
from analytics.reports.blocks import Block, Grid, Maths, Step, Text, figure, steps
from fleet.wording import percent

_SHARE = (
    "The true share found failed, p, is uncertain, and follows Beta(D + 1, n − D). A given p makes "
    "the exposure x = −K·ln(1 − p). Unit i of N is then failed with chance "
    "q_{i} = 1 − e^{−x(i − ½)/N}, and B(x) is the chance that more than m are."
)
_NONE_ALLOWED = "With m = 0, B(x) = 1 − e^{−xN/2}."
_SUMMED = (
    "To find B(x), start with P_{0} = 1 and P_{1} to P_{m} = 0. For each unit in turn, replace "
    "every P_{k} at once by P_{k}·(1 − q_{i}) + P_{k−1}·q_{i}, taking P_{−1} as 0. "
    "B(x) is 1 less their sum."
)
_APPROXIMATED = (
    f"Above {SUMMED_UP_TO_UNITS} units, a shifted binomial with the count’s own mean, variance and "
    "skew gives B(x). With a = 1 − e^{−x}, u = N·a/x, b = 2a/3, t = u·a/(2b(1 − b)) and "
    "h = m + 1 − N + u + t·b, it is BETA.DIST(b, h, t + 1 − h, TRUE)."
)
_WEIGHTS = (
    "The average over p is a weighted sum. Each row is a normal score z, and its weight is "
    "e^{−z²/2}, scaled so that the weights add up to 1."
)
_OVER_SHARES = (
    "In a row, p is BETA.INV(NORM.S.DIST(z, TRUE), D + 1, n − D), and the chance is B(x)."
)
_OVER_EXPOSURES = (
    "Here B(x) rises too steeply to be sampled by p, so the sum is turned round. In a row, x is "
    "where B(x) = NORM.S.DIST(z, TRUE), p is 1 − e^{−x/K}, and the chance is that the true share "
    "is higher: 1 − BETA.DIST(p, D + 1, n − D, TRUE)."
)


def formula_steps(limit: Limit, *first: Step) -> Grid:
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


def exact_steps(units: int, allowed: int, evidence: Evidence, ratio: float) -> list[Block]:
    """The chance that more than `allowed` units, m in the text, are failed."""
    if evidence.failed == evidence.inspected:
        return [Text("Every inspection found a failure, so the records support no wait at all.")]
    if allowed == units:
        return [Text("The records cannot rule out that every unit is failed.")]
    found = exact.terms(units, allowed, evidence.inspected, evidence.failed, ratio)
    products = found.weights * found.chances
    columns = (found.weights, found.shares, found.exposures, found.chances, products)
    rows = [
        [f"{score:.1f}", f"{weight:.7f}", figure(p), figure(x), f"{chance:.7f}", f"{product:.7f}"]
        for score, weight, p, x, chance, product in zip(found.scores, *columns, strict=True)
    ]
    rows.append(["Sum", "1", "", "", "", f"{products.sum():.5f}"])
    count = _APPROXIMATED if units > SUMMED_UP_TO_UNITS else _SUMMED if allowed else _NONE_ALLOWED
    return [
        Text(Maths(f"{_SHARE} {count}")),
        Text(Maths(f"{_WEIGHTS} {_OVER_SHARES if found.over_shares else _OVER_EXPOSURES}")),
        Grid(
            ("z", "Weight", "p", "x", "Chance", "Weight × chance"),
            rows,
            (1, 2, 2, 2, 2, 2.2),
            "nnnnnn",
            ends_in_total=True,
        ),
        Text(
            "Names in capitals are spreadsheet functions. The site sums 49 rows, from z = −6 to 6, "
            "so its total can differ in the last digit.",
            "small",
        ),
    ]
