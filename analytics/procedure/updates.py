"""Closes a fleet's months in order, each by the rules of the method then in force."""

from analytics.procedure.answers import InService
from analytics.procedure.closes import FOLLOW_UP_AFTER_MONTHS, Clocks, Close, ClosedMonths
from analytics.procedure.evidence import Evidence
from analytics.procedure.methods import method_for
from analytics.procedure.methods.interface import IntervalMethod, Rules
from analytics.procedure.review import Kind, Lengthening, Review
from analytics.procedure.rounds import Opening, Round
from analytics.procedure.settings import Settings
from fleet.months import Month

__all__ = ["FOLLOW_UP_AFTER_MONTHS", "Updates"]


class Updates:
    """It answers questions as of any month that it has closed. `Rules` says what each means."""

    def __init__(self) -> None:
        self.months = ClosedMonths()
        self._rules: dict[IntervalMethod, Rules] = {}

    @property
    def closes(self) -> list[Close]:
        return self.months.closes

    @property
    def usable_inspections(self) -> int:
        return self.months.usable_inspections

    def at(self, month: Month) -> Close:
        return self.months.at(month)

    def copy(self) -> "Updates":
        """One that can close further months and leave this one as it is."""
        twin = Updates()
        twin.months = self.months.copy()
        twin._rules = {method: rules.copy(twin.months) for method, rules in self._rules.items()}
        return twin

    def close(self, done: Round) -> Close:
        rules = self._rules_for(done.opening.settings, done.opening.units)
        self.months.add(done)
        self.closes.append(rules.close(done))
        return self.closes[-1]

    def clocks(self, opening: Opening) -> Clocks:
        return self._rules_for(opening.settings, opening.units).clocks

    def requested(self, month: Month, opening: Opening) -> Review | None:
        return self._rules_for(opening.settings, opening.units).requested(month, opening)

    def review(
        self,
        kind: Kind,
        month: Month,
        units: int,
        interval_months: int,
        settings: Settings,
        lengthening: Lengthening,
    ) -> Review | None:
        rules = self._rules_for(settings, units)
        return rules.review(kind, month, units, interval_months, settings, lengthening)

    def latest_evidence(self, month: Month, opening: Opening) -> Evidence | None:
        rules = self._rules_for(opening.settings, opening.units)
        return rules.latest_evidence(month, opening.settings)

    def in_service(self, month: Month, opening: Opening) -> InService | None:
        """Failed in service at the close of `month`, from how old the units really are."""
        evidence, mean_age = self.latest_evidence(month, opening), self.at(month).round.mean_age
        if evidence is None or mean_age is None:
            return None
        method = method_for(opening.settings, opening.units)
        return method.in_service(opening.units, evidence, 2 * mean_age, opening.settings)

    def _rules_for(self, settings: Settings, units: int) -> Rules:
        method = method_for(settings, units)
        if method not in self._rules:
            self._rules[method] = method.rules(method, self.months)
        return self._rules[method]
