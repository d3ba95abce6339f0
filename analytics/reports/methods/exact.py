"""The exact method's steps from a ratio K to the share failed in service."""

from functools import partial

from analytics.procedure import Evidence, InService, Settings, exact
from analytics.procedure.failed_count import SUMMED_UP_TO_UNITS
from analytics.procedure.settings import whole_part
from analytics.recommendations.advice import Advice
from analytics.replay import snapshots
from analytics.reports.blocks import Block, Grid, Maths, Step, Text, figure, steps
from analytics.reports.breach_count import how_to_count
from analytics.reports.in_service_sum import in_service_sum
from analytics.reports.methods import Sums
from analytics.reports.review_sum import RATIO_BY_TRIAL, review_sum
from analytics.reports.trigger_sum import TRIGGERS, trigger_sum

_DESCRIPTION = (
    "The exact method, which is Fleetcadence’s own. It counts whole units, and averages over "
    "every failure rate that the records allow."
)
_REGULAR_WINDOW = (
    "By the exact method, this kind of review uses up to 60 months, but none from before a rise "
    "in failures."
)
_SHARE = (
    "The true share found failed, p, is uncertain, and follows Beta(D + 1, n − D). A given p makes "
    "the exposure x = −K·ln(1 − p)."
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


def _ratio_steps(advice: Advice, ratio: Step) -> list[Block]:
    found = snapshots.kept_indication(advice.recommendation)
    evidence, settings = snapshots.kept_evidence(advice.recommendation.evidence), found.settings
    allowed = settings.allowed_failed(found.units)
    return [
        Text(
            Maths(
                f"{RATIO_BY_TRIAL}: the ratio at which the chance that more than m units are "
                f"failed is {1 - settings.confidence:.6g}, which is 1 less the confidence. To "
                "check it, add up the last table of this step."
            )
        ),
        steps(("m", f"N × {settings.target:g}, rounded down: the most allowed", allowed), ratio),
        *_breach_steps(found.units, allowed, evidence, found.ratio),
    ]


def _limit_steps(
    units: int, settings: Settings, found: InService, first: list[Step]
) -> list[Block]:
    ratio = found.interval_months / found.evidence.observed_months
    most = whole_part(found.upper_limit * units)
    how = f"The least count for which the sum below is {1 - settings.confidence:.6g} or less"
    mean = "1 − (1 − e^{−y}) / y, with y = −K·ln(1 − R): the share expected to be failed"
    if not found.expected:
        mean = "With m = 0, most likely no unit is failed"
    limit: list[Step] = [
        ("F", mean, found.expected),
        ("m", how, most),
        ("F_{U}", "m / N, but no less than F: the upper limit", found.upper_limit),
    ]
    return [steps(*first, *limit), *_breach_steps(units, most, found.evidence, ratio)]


def _breach_steps(units: int, allowed: int, evidence: Evidence, ratio: float) -> list[Block]:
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
    count = how_to_count(units, allowed, SUMMED_UP_TO_UNITS)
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


SUMS = Sums(
    description=_DESCRIPTION,
    triggers=TRIGGERS,
    review=partial(review_sum, regular_window=_REGULAR_WINDOW, ratio_steps=_ratio_steps),
    in_service=partial(in_service_sum, limit_steps=_limit_steps),
    trigger=trigger_sum,
)
