"""A recommendation in words: what to do, why, what it costs, and what happens otherwise."""

from dataclasses import dataclass
from functools import cached_property

from analytics.models import Recommendation, State
from analytics.procedure import Bound, InService, Month
from analytics.replay import snapshots
from fleet.wording import every, months, percent


@dataclass(frozen=True)
class Advice:
    recommendation: Recommendation
    in_force_months: int

    @property
    def present_months(self) -> int:
        """The interval that the recommendation is weighed against."""
        row = self.recommendation
        if row.state == State.PENDING:
            return self.in_force_months
        return row.decision.previous_months if row.is_decided else row.interval_months

    @property
    def changes(self) -> bool:
        return self.recommendation.recommended_months != self.present_months

    @property
    def shortens(self) -> bool:
        return self.recommendation.recommended_months < self.present_months

    @property
    def headline(self) -> str:
        wanted = every(self.recommendation.recommended_months)
        if self.changes:
            return f"Inspect {wanted} instead of {self.present_months}"
        return f"Keep inspecting {wanted}"

    @cached_property
    def unchanged(self) -> InService:
        return snapshots.outlook(self.recommendation, self.present_months)

    @cached_property
    def recommended(self) -> InService:
        return snapshots.outlook(self.recommendation, self.recommendation.recommended_months)

    @property
    def target(self) -> float:
        return float(self.recommendation.evidence["settings"]["target"])

    @property
    def why(self) -> list[str]:
        row, kept = self.recommendation, self.recommendation.evidence
        first, last = Month.parse(kept["first_month"]), Month.parse(kept["last_month"])
        when = f"In {last.name}" if first == last else f"From {first.name} to {last.name}"
        sentences = []
        if trigger := kept["trigger"]:
            sentences.append(
                f"Failures have jumped. The latest four months found "
                f"{percent(trigger['found'], 3)} failed, where {percent(trigger['expected'], 3)} "
                f"was expected. The emergency threshold is {percent(trigger['threshold'], 3)}."
            )
        sentences.append(
            f"{when}, {row.failed:,} of {row.inspected:,} inspections found a failed unit "
            f"({percent(row.failed / row.inspected)}). On that evidence, the longest interval "
            f"that meets the goal is {months(row.indicated_months)}."
        )
        return [*sentences, self.rounding]

    @property
    def rounding(self) -> str:
        """How the indicated interval became the recommended one."""
        row = self.recommendation
        wanted = months(row.recommended_months)
        return {
            None: f"Rounded down to whole months, that is {wanted}.",
            Bound.MINIMUM: "One month is the shortest that monthly groups allow.",
            Bound.CEILING: f"The fleet’s ceiling holds it to {wanted}.",
            Bound.DOUBLE: f"An interval may at most double in one step, so it is held to {wanted}.",
            Bound.HALF_GAIN: f"For caution only half of a gain is taken, which makes {wanted}.",
            Bound.NO_LENGTHENING: (
                f"It is held to {wanted}, which the fleet would have had without the mistake."
                if row.corrects_id and row.kind == "requested"
                else f"It stays at {wanted}: the interval is not lengthened "
                + (
                    "on request before the first review, during a phase-in, or while an "
                    "emergency’s follow-up is awaited."
                    if row.kind == "requested"
                    else "in an emergency or its follow-up."
                )
            ),
        }[row.evidence["bound_by"]]

    @property
    def workload(self) -> str:
        return self.monthly(self.recommendation.recommended_months)

    @property
    def present_workload(self) -> str:
        return self.monthly(self.present_months)

    @property
    def workload_change(self) -> str:
        change = self.present_months / self.recommendation.recommended_months - 1
        return f"{abs(change):.0%} {'more' if change > 0 else 'less'}"

    def monthly(self, interval_months: int) -> str:
        monthly = self.recommendation.evidence["units"] / interval_months
        return f"{monthly:,.0f}" if monthly >= 10 else f"{monthly:.2g}"
