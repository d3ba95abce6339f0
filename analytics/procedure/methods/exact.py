"""The exact method, for fleets too small for the report's formula. Its sums are in `exact`."""

from analytics.procedure import exact, formula, trigger
from analytics.procedure.answers import Sample
from analytics.procedure.evidence import gather
from analytics.procedure.methods.interface import IntervalMethod
from analytics.procedure.methods.report_rules import ReportRules
from analytics.procedure.rounds import Round
from analytics.procedure.settings import Settings
from analytics.procedure.trigger import TRIGGER_MONTHS
from fleet.months import Month
from fleet.terms import Method, Trigger

POOLED_MONTHS = 60


class PoolingRules(ReportRules):
    """The report's rules, with a longer regular window."""

    def regular_window(self, month: Month, interval_months: int) -> list[Round]:
        """The latest interval and the months before it, unless failures have risen since.

        On one interval alone a small fleet spirals down: a shorter interval finds fewer failures,
        which proves less, which shortens it again.
        """
        latest = self.months.latest(month, interval_months)
        reach = POOLED_MONTHS
        closed = min(month - self.months.rounds[0].month + 1, len(self.months.closes))
        if closed and (emergency := self.months.closes[closed - 1].clocks.last_emergency):
            reach = min(reach, month - emergency + TRIGGER_MONTHS)
        older = self.months.latest(month, reach)[: -len(latest)]
        earlier = gather(older)
        if earlier is None:
            return latest
        check = trigger.check(Trigger.CALIBRATED, latest, earlier, interval_months)
        return latest if check is None or check.fired else older + latest


class ExactMethod(IntervalMethod):
    name = Method.EXACT
    phrase = full_phrase = "the exact method"
    rules = PoolingRules
    has_band = True
    pools_months = True
    counts_whole_units = True
    least_charted_units = 10
    compared_sizes = (20, 100, 1_000, 12_000)

    def ratio(self, sample: Sample, settings: Settings) -> float:
        units, inspected, failed, _ = sample
        allowed = settings.allowed_failed(units)
        return exact.solve_ratio(units, allowed, inspected, failed, settings.confidence)

    def mean_and_quantile(
        self, sample: Sample, ratio: float, settings: Settings
    ) -> tuple[float, float]:
        units, inspected, failed, _ = sample
        return (
            formula.expected_failed_share(formula.found_failed_share(failed, inspected), ratio),
            exact.upper_limit(units, inspected, failed, ratio, settings.confidence),
        )
