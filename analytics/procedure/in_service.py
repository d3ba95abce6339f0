"""The share of a fleet that is failed in service, by the fleet's own method."""

from dataclasses import dataclass

from analytics.procedure import exact, formula
from analytics.procedure.evidence import Evidence
from analytics.procedure.settings import Method, Settings


@dataclass(frozen=True)
class InService:
    """The expected share failed, and the limit that it stays under with the goal's confidence."""

    evidence: Evidence
    interval_months: float
    expected: float
    upper_limit: float


def failed_in_service(
    units: int, evidence: Evidence, interval_months: float, settings: Settings
) -> InService:
    """What the evidence implies for a fleet inspected evenly every `interval_months`."""
    ratio = interval_months / evidence.observed_months
    sample = (units, evidence.inspected, evidence.failed, ratio, settings.confidence)
    if settings.method_for(units) is Method.EXACT:
        upper_limit = exact.upper_limit(*sample)
    else:
        upper_limit = formula.limit(*sample).upper_limit
    expected = formula.expected_failed_share(evidence.found_failed, ratio)
    return InService(evidence, interval_months, expected, upper_limit)
