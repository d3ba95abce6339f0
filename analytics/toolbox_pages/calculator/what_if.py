"""The answer to one set of counts: the interval, and what each interval of interest would mean."""

from dataclasses import dataclass

from analytics import procedure
from analytics.charts.band_by_size import band_at, band_by_size_chart
from analytics.charts.chart import Chart
from analytics.charts.ratio import ratio_chart
from analytics.measures import Measure, measure_of
from analytics.procedure import Band, Bound, CautionCode, Indication, Lengthening, Method, Settings
from analytics.procedure.methods import method_named
from analytics.procedure.methods.interface import IntervalMethod
from analytics.procedure.review import recommend
from analytics.procedure.warnings import unproven
from fleet import limits
from fleet.terms import Step
from fleet.wording import percent_against


@dataclass(frozen=True)
class Outlook:
    """The goal's measure once the fleet has settled on an interval. `roles` say why it is shown."""

    interval_months: int
    roles: tuple[str, ...]
    expected: float
    upper_limit: float
    meets_goal: bool


@dataclass(frozen=True)
class Answer:
    found: Indication
    recommended_months: int
    bound_by: Bound | None
    present: Outlook
    tried: Outlook | None
    outlooks: list[Outlook]
    band: Band | None

    @property
    def method(self) -> IntervalMethod:
        return method_named(self.found.method)

    @property
    def measure(self) -> Measure:
        return measure_of(self.found.settings.goal)

    @property
    def at_present(self) -> str:
        limit = percent_against(self.present.upper_limit, self.found.settings.target)
        return self.measure.at_most.format(limit)

    @property
    def overhaul_must_change(self) -> bool:
        codes = {warning.code for warning in self.found.warnings}
        return self.bound_by is Bound.MINIMUM and CautionCode.OVERHAUL_TOO_RARE in codes

    @property
    def is_unproven(self) -> bool:
        return unproven(Step.MONTHS) in self.found.warnings

    @property
    def keeps_margin(self) -> bool:
        """Then an interval somewhat longer than the indicated one still meets the goal."""
        return self.found.method is Method.ADAPTIVE

    @property
    def found_failed(self) -> float:
        return self.found.failed / self.found.inspected

    def charts(self) -> list[Chart]:
        ratios = ratio_chart(
            self.found,
            self.present.interval_months,
            title="What each share found failed allows",
            other_sizes=self.method.compared_sizes,
        )
        return [ratios, band_by_size_chart(self.found)] if self.method.has_band else [ratios]


def what_if(
    units: int,
    failed: int,
    interval_months: int,
    *,
    inspected: int | None,
    try_months: int | None,
    settings: Settings,
) -> Answer:
    """Recommend as a first review would, but with no ceiling, and however small the gain."""
    found = procedure.indicated_interval(
        units, failed, interval_months, inspected=inspected, settings=settings
    )
    recommended, bound_by = recommend(
        found.indicated_months, interval_months, Lengthening.FULL, int(limits.INTERVAL_MONTHS.high)
    )
    # An indicated interval that keeps a margin is no reason to leave one that meets the goal.
    if found.indicated_months < interval_months and _outlook(found, interval_months).meets_goal:
        recommended, bound_by = interval_months, Bound.GOAL_STILL_MET
    elif bound_by is Bound.MINIMUM and _outlook(found, recommended).meets_goal:
        bound_by = Bound.GOAL_STILL_MET
    roles: dict[int, list[str]] = {interval_months: ["present"]}
    roles.setdefault(recommended, []).append("shortest" if bound_by is Bound.MINIMUM else "advised")
    if try_months is not None:
        roles.setdefault(try_months, []).append("tried")
    outlooks = {months: _outlook(found, months, tuple(why)) for months, why in roles.items()}
    return Answer(
        found=found,
        recommended_months=recommended,
        bound_by=bound_by,
        present=outlooks[interval_months],
        tried=None if try_months is None else outlooks[try_months],
        outlooks=[outlooks[months] for months in sorted(outlooks)],
        band=band_at(found, units) if method_named(found.method).has_band else None,
    )


def _outlook(found: Indication, months: int, roles: tuple[str, ...] = ()) -> Outlook:
    settings, method = found.settings, method_named(found.method)
    share = method.estimate(found.sample, months + settings.visit_months, settings)
    meets_goal = months <= found.indicated_months or share.upper_limit <= settings.target
    return Outlook(months, roles, share.expected, share.upper_limit, meets_goal)
