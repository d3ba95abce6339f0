"""The report's own method. Its sums are in `formula`."""

from dataclasses import asdict, replace
from typing import Any

from analytics.cautions import Caution
from analytics.procedure import formula
from analytics.procedure.answers import CautionCode, Indication, Sample
from analytics.procedure.methods.exact import ExactMethod
from analytics.procedure.methods.interface import IntervalMethod
from analytics.procedure.methods.report_rules import ReportRules
from analytics.procedure.review import Review
from analytics.procedure.settings import Settings
from fleet import limits, wording
from fleet.terms import Method, Step

FORMULA_MIN_FOUND_FAILED = 0.01


def in_report_range(units: int, inspected: int, failed: float) -> bool:
    """Does the report vouch for its formula on these counts?"""
    return units >= limits.FORMULA_MIN_UNITS and failed / inspected >= FORMULA_MIN_FOUND_FAILED


def outside_report_range(exact_answer: str) -> Caution:
    message = (
        "The FRA report vouches for its formula only from 100 units and 1% found failed. "
        f"The exact method gives {exact_answer}."
    )
    return Caution(CautionCode.OUTSIDE_REPORT_RANGE, message)


class FormulaMethod(IntervalMethod):
    name = Method.FORMULA
    phrase, full_phrase = "the formula", "the FRA report’s formula"
    rules = ReportRules
    has_band = True
    pools_months = False
    counts_whole_units = False
    least_charted_units = limits.FORMULA_MIN_UNITS
    compared_sizes = (100, 300, 1_000, 12_000)

    def ratio(self, sample: Sample, settings: Settings) -> float:
        units, inspected, failed, _ = sample
        return formula.solve_ratio(units, inspected, failed, settings.target, settings.confidence)

    def mean_and_quantile(
        self, sample: Sample, ratio: float, settings: Settings
    ) -> tuple[float, float]:
        limit = self.limit(sample, ratio, settings)
        return limit.expected, limit.upper_limit

    def indicate(self, sample: Sample, settings: Settings, step: Step = Step.MONTHS) -> Indication:
        """Outside the report's range, the exact method's answer stands beside the formula's."""
        found = super().indicate(sample, settings, step)
        if in_report_range(sample.units, sample.inspected, sample.failed):
            return found
        exact_months = ExactMethod().indicate(sample, settings).indicated_months
        warning = outside_report_range(wording.months(exact_months))
        return replace(found, exact_months=exact_months, warnings=(warning, *found.warnings))

    def working(self, review: Review) -> dict[str, Any]:
        found = review.indication
        return asdict(self.limit(found.sample, found.ratio, found.settings))

    @staticmethod
    def limit(sample: Sample, ratio: float, settings: Settings) -> formula.Limit:
        units, inspected, failed, _ = sample
        return formula.limit(units, inspected, failed, ratio, settings.confidence)
