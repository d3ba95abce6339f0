"""A review's evidence as it is stored with its recommendation, and read back.

This JSON is a released format: keys may be added, but none removed or given a new meaning.
"""

from dataclasses import asdict
from typing import Any

from analytics.models import Recommendation
from analytics.procedure import (
    Evidence,
    InService,
    Kind,
    Lengthening,
    Method,
    Month,
    Replay,
    Review,
    Round,
    Settings,
    failed_in_service,
    formula,
)


def snapshot(review: Review, result: Replay) -> dict[str, Any]:
    """All that is needed to redo the sum by hand, whatever later happens to the records."""
    evidence, indication, trigger = review.evidence, review.indication, review.trigger
    working = None
    if indication.method is Method.FORMULA:
        sample = (indication.units, evidence.inspected, evidence.failed)
        working = asdict(formula.limit(*sample, indication.ratio, indication.settings.confidence))
    return {
        "units": indication.units,
        "settings": asdict(indication.settings),
        "method": indication.method,
        "first_month": str(evidence.first_month),
        "last_month": str(evidence.last_month),
        "months": [
            _month(done)
            for done in result.rounds
            if evidence.first_month <= done.month <= evidence.last_month
        ],
        "inspected": evidence.inspected,
        "failed": evidence.failed,
        "found_failed": evidence.found_failed,
        "failure_rate": evidence.failure_rate,
        "observed_months": evidence.observed_months,
        "ratio": indication.ratio,
        "working": working,
        "exact_months": indication.exact_months,
        "lengthening": review.lengthening,
        "bound_by": review.bound_by,
        "provisional": review.provisional,
        "trigger": trigger and asdict(trigger) | {"found": trigger.found},
        "warnings": [asdict(warning) for warning in review.warnings],
    }


def redo(recommendation: Recommendation, result: Replay) -> Review | None:
    """The same review, on the same terms, from the records as they now stand."""
    if result.closed_through is None or recommendation.month < result.rounds[0].month:
        return None
    kept = recommendation.evidence
    return result.updates.review(
        Kind(recommendation.kind),
        min(recommendation.month, result.closed_through),
        kept["units"],
        recommendation.interval_months,
        Settings(**kept["settings"]),
        Lengthening(kept["lengthening"]),
    )


def outlook(recommendation: Recommendation, interval_months: int) -> InService:
    """Failed in service at an interval, by the recommendation's own evidence."""
    kept = recommendation.evidence
    settings = Settings(**kept["settings"])
    evidence = Evidence(
        first_month=Month.parse(kept["first_month"]),
        last_month=Month.parse(kept["last_month"]),
        inspected=kept["inspected"],
        failed=kept["failed"],
        failure_rate=kept["failure_rate"],
        observed_months=kept["observed_months"],
    )
    months = interval_months + settings.visit_months
    return failed_in_service(kept["units"], evidence, months, settings)


def _month(done: Round) -> dict[str, Any]:
    waited = sum(run.mean * run.size for run in done.ages)
    return {
        "month": str(done.month),
        "inspected": done.inspected,
        "failed": done.failed,
        "usable": done.usable,
        "mean_age": waited / done.inspected if done.ages else None,
    }
