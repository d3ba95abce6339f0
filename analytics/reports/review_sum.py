"""Each step from a review's kept evidence to the interval that it recommended."""

from analytics.procedure import Lengthening
from analytics.procedure.formula import Limit
from analytics.procedure.settings import whole_part
from analytics.recommendations.advice import Advice
from analytics.replay import snapshots
from analytics.reports.blocks import Block, Heading, Maths, Step, Text, steps
from analytics.reports.limit_sums import exact_steps, formula_steps
from analytics.reports.records import months_table, rate_steps
from fleet.wording import percent

_WINDOWS = {
    "first": "The first review uses every month so far.",
    "emergency": "An emergency update uses the latest half interval.",
    "follow-up": "A follow-up update uses the latest 12 months.",
}
_LATEST = "This kind of review uses the latest interval."
_POOLED = (
    "By the exact method, this kind of review uses up to 60 months, but none from before a rise "
    "in failures."
)


def review_sum(advice: Advice) -> list[Block]:
    row, kept = advice.recommendation, advice.recommendation.evidence
    evidence = snapshots.kept_evidence(kept)
    window = _WINDOWS.get(row.kind, _LATEST if kept["working"] else _POOLED)
    return [
        Heading("The records used"),
        Text(f"{window} They are given as they stood when the review ran."),
        *months_table(kept["months"], evidence.failure_rate),
        Heading("Step 1. The failure rate"),
        rate_steps(kept["units"], evidence),
        Heading("Step 2. How far the wait can be stretched"),
        *_ratio(advice),
        Heading("Step 3. The interval"),
        steps(*_interval(advice)),
        Text(advice.rounding),
    ]


def _ratio(advice: Advice) -> list[Block]:
    kept = advice.recommendation.evidence
    found = snapshots.kept_indication(advice.recommendation)
    settings, meaning = (
        found.settings,
        "K is the new interval divided by T_{1}. It is found by trial",
    )
    ratio: Step = ("K", "The ratio found", found.ratio)
    if kept["working"]:
        target = f"{settings.target:g} ({percent(settings.target, exact=True)})"
        return [
            Text(
                Maths(
                    f"{meaning}: the least ratio at which the upper limit F_{{U}} reaches the "
                    f"target of {target}. To check it, work down the table to F_{{U}}."
                )
            ),
            formula_steps(Limit(**kept["working"]), ratio),
        ]
    allowed = settings.allowed_failed(found.units)
    return [
        Text(
            Maths(
                f"{meaning}: the ratio at which the chance that more than m units are failed is "
                f"{1 - settings.confidence:.6g}, which is 1 less the confidence. To check it, "
                "add up the last table of this step."
            )
        ),
        steps(("m", f"N × {settings.target:g}, rounded down: the most allowed", allowed), ratio),
        *exact_steps(found.units, allowed, snapshots.kept_evidence(kept), found.ratio),
    ]


def _interval(advice: Advice) -> list[Step]:
    row, kept = advice.recommendation, advice.recommendation.evidence
    in_force, indicated = row.interval_months, row.indicated_months
    visit = ", less 1 for single visits, and not below 0" * kept["settings"]["single_visit"]
    limits: list[tuple[str, int]] = [("T_{2}, rounded down", whole_part(indicated))]
    if kept["lengthening"] == Lengthening.NEVER:
        limits.append(("T: this review may not lengthen", in_force))
    elif kept["lengthening"] == Lengthening.HALF:
        half = whole_part((in_force + indicated) / 2)
        limits.append(("(T + T_{2}) / 2, rounded down: only half of a gain is taken", half))
    limits += [
        ("2·T: nothing is known of older ages", 2 * in_force),
        ("The fleet’s ceiling", kept["settings"]["ceiling_months"]),
    ]
    return [
        ("T_{2}", f"K·T_{{1}}{visit}: the indicated interval, in months", indicated),
        ("T", "The interval in force", in_force),
        *((f"L_{{{number}}}", how, most) for number, (how, most) in enumerate(limits, 1)),
        ("Result", "The least L, but at least 1: the months recommended", row.recommended_months),
    ]
