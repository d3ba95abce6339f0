"""Which review runs when a month closes, and on which months (DOT/FRA/ORD-96/04, appendix F)."""

import math
from copy import copy
from dataclasses import dataclass, replace

from analytics.procedure import trigger
from analytics.procedure.evidence import Evidence, gather
from analytics.procedure.in_service import InService, failed_in_service
from analytics.procedure.questions import Caution, CautionCode, indicate
from analytics.procedure.review import Kind, Lengthening, Review, recommend
from analytics.procedure.rounds import Opening, Round
from analytics.procedure.settings import Method, Settings, Trigger, whole_part
from analytics.procedure.stages import Stage
from analytics.procedure.trigger import TRIGGER_MONTHS, TriggerCheck
from fleet.months import Month

FOLLOW_UP_AFTER_MONTHS = 6
FOLLOW_UP_WINDOW_MONTHS = 12
POOLED_MONTHS = 60

_LENGTHENING = {
    Kind.FIRST: Lengthening.FULL,
    Kind.EMERGENCY: Lengthening.NEVER,
    Kind.FOLLOW_UP: Lengthening.NEVER,
    Kind.REGULAR: Lengthening.HALF,
}


@dataclass(frozen=True)
class Clocks:
    """What earlier reviews leave for later ones."""

    baseline: Evidence | None = None
    last_regular: Month | None = None
    last_emergency: Month | None = None
    follow_up_due: Month | None = None

    def after(self, review: Review) -> "Clocks":
        clocks = replace(self, baseline=review.evidence)
        if review.kind is Kind.EMERGENCY:
            due = review.month + FOLLOW_UP_AFTER_MONTHS
            return replace(clocks, last_emergency=review.month, follow_up_due=due)
        if review.kind is Kind.FOLLOW_UP:
            return replace(clocks, follow_up_due=None)
        return replace(clocks, last_regular=review.month)

    def next_review(self, opening: Opening) -> tuple[Kind, Month | None]:
        """The next scheduled review, and the month at whose close it is due.

        The first has no month: it waits for as many usable inspections as there are units.
        """
        if self.last_regular is None:
            return Kind.FIRST, None
        if self.follow_up_due is not None:
            return Kind.FOLLOW_UP, self.follow_up_due
        since = self.last_regular
        if opening.interval_changed is not None:
            since = max(since, opening.interval_changed - 1)
        return Kind.REGULAR, since + 2 * opening.interval_months


@dataclass(frozen=True)
class Close:
    """A closed month: the trigger's verdict, the review that ran, and the clocks after it."""

    round: Round
    trigger: TriggerCheck | None
    review: Review | None
    clocks: Clocks

    @property
    def failures_up(self) -> bool:
        """The trigger fired, but the latest months still support the interval (note 2)."""
        fired = self.round.usable and self.trigger is not None and self.trigger.fired
        return fired and not (self.review and self.review.kind is Kind.EMERGENCY)


class Updates:
    """Closes months in order, and answers questions as of any month that it has closed."""

    def __init__(self) -> None:
        self.closes: list[Close] = []
        self.usable_inspections = 0
        self._rounds: list[Round] = []

    def copy(self) -> "Updates":
        """One that can close further months and leave this one as it is."""
        twin = copy(self)
        twin.closes, twin._rounds = [*self.closes], [*self._rounds]
        return twin

    def close(self, done: Round) -> Close:
        """Run the first rule that applies."""
        clocks = self.closes[-1].clocks if self.closes else Clocks()
        self._rounds.append(done)
        if done.usable:
            self.usable_inspections += done.inspected
        opening, check, review = done.opening, None, None

        if clocks.baseline is not None:
            recent = self._latest(done.month, TRIGGER_MONTHS)
            check = trigger.check(
                opening.settings.trigger, recent, clocks.baseline, opening.interval_months
            )
        if done.usable and check is not None and check.fired:
            review = self._scheduled(Kind.EMERGENCY, opening, check)
            if review and review.indicated_months >= opening.interval_months:
                review = None
        if review is None:
            kind, due = clocks.next_review(opening)
            if self.usable_inspections >= opening.units if due is None else done.month >= due:
                review = self._scheduled(kind, opening, check)

        self.closes.append(Close(done, check, review, clocks.after(review) if review else clocks))
        return self.closes[-1]

    def at(self, month: Month) -> Close:
        index = month - self._rounds[0].month
        if not 0 <= index < len(self.closes):
            raise IndexError(f"{month} is not a closed month.")
        return self.closes[index]

    def requested(self, month: Month, opening: Opening) -> Review | None:
        """A review that moves no baseline or clock, for the fleet as it stands at `opening`."""
        # Lengthening during a phase-in would let repeated requests double the interval.
        settled = opening.stage in (Stage.GATHERING, Stage.STEADY)
        return self.review(
            Kind.REQUESTED,
            month,
            opening.units,
            opening.interval_months,
            opening.settings,
            Lengthening.HALF if settled else Lengthening.NEVER,
        )

    def review(
        self,
        kind: Kind,
        month: Month,
        units: int,
        interval_months: int,
        settings: Settings,
        lengthening: Lengthening,
    ) -> Review | None:
        """A review of any kind at the close of `month`. None if its window has nothing usable."""
        evidence = self._evidence(kind, month, units, interval_months, settings)
        if evidence is None:
            return None
        provisional = False
        if kind is Kind.REQUESTED:
            clocks = self.at(month).clocks
            provisional = clocks.baseline is None
            if provisional or clocks.follow_up_due is not None:
                lengthening = Lengthening.NEVER
        indication = indicate(
            units, evidence.inspected, evidence.failed, evidence.observed_months, settings
        )
        months, bound_by = recommend(
            indication.indicated_months, interval_months, lengthening, settings.ceiling_months
        )
        warnings = list(indication.warnings)
        if provisional:
            message = "Provisional: there is not yet a whole round of usable inspections."
            warnings.append(Caution(CautionCode.PROVISIONAL, message))
        if months > interval_months:
            warnings += self._short_month_warnings(evidence)
        return Review(
            month=month,
            kind=kind,
            interval_months=interval_months,
            evidence=evidence,
            indication=indication,
            lengthening=lengthening,
            recommended_months=months,
            bound_by=bound_by,
            trigger=None,
            provisional=provisional,
            warnings=tuple(warnings),
        )

    def latest_evidence(self, month: Month, opening: Opening) -> Evidence | None:
        """The regular window's evidence at the close of `month`, or else the baseline's."""
        evidence = self._evidence(
            Kind.REGULAR, month, opening.units, opening.interval_months, opening.settings
        )
        return evidence or self.at(month).clocks.baseline

    def in_service(self, month: Month, opening: Opening) -> InService | None:
        """Failed in service at the close of `month`, from how old the units really are."""
        evidence, mean_age = self.latest_evidence(month, opening), self.at(month).round.mean_age
        if evidence is None or mean_age is None:
            return None
        return failed_in_service(opening.units, evidence, 2 * mean_age, opening.settings)

    def _scheduled(self, kind: Kind, opening: Opening, check: TriggerCheck | None) -> Review | None:
        review = self.review(
            kind,
            opening.month,
            opening.units,
            opening.interval_months,
            opening.settings,
            _LENGTHENING[kind],
        )
        return replace(review, trigger=check) if review and kind is Kind.EMERGENCY else review

    def _latest(self, month: Month, count: int) -> list[Round]:
        stop = month - self._rounds[0].month + 1
        return self._rounds[max(stop - count, 0) : stop]

    def _evidence(
        self, kind: Kind, month: Month, units: int, interval_months: int, settings: Settings
    ) -> Evidence | None:
        if kind in (Kind.REGULAR, Kind.REQUESTED) and settings.method_for(units) is Method.EXACT:
            return gather(self._pooled(month, interval_months))
        count = {
            Kind.FIRST: len(self._rounds),
            Kind.EMERGENCY: math.ceil(interval_months / 2),
            Kind.FOLLOW_UP: FOLLOW_UP_WINDOW_MONTHS,
        }.get(kind, interval_months)
        return gather(self._latest(month, count))

    def _pooled(self, month: Month, interval_months: int) -> list[Round]:
        """The latest interval and the months before it, unless failures have risen since.

        On one interval alone a small fleet spirals down: a shorter interval finds fewer failures,
        which proves less, which shortens it again.
        """
        latest = self._latest(month, interval_months)
        reach = POOLED_MONTHS
        closed = min(month - self._rounds[0].month + 1, len(self.closes))
        if closed and (emergency := self.closes[closed - 1].clocks.last_emergency):
            reach = min(reach, month - emergency + TRIGGER_MONTHS)
        older = self._latest(month, reach)[: -len(latest)]
        earlier = gather(older)
        if earlier is None:
            return latest
        check = trigger.check(Trigger.CALIBRATED, latest, earlier, interval_months)
        return latest if check is None or check.fired else older + latest

    def _short_month_warnings(self, evidence: Evidence) -> list[Caution]:
        # A short month matters if any unit in the evidence was waiting through it.
        window = self._latest(evidence.last_month, evidence.last_month - evidence.first_month + 1)
        since = min(
            done.month - whole_part(run.oldest)
            for done in window
            if done.usable
            for run in done.ages
        )
        waited = self._latest(evidence.last_month, evidence.last_month - since + 1)
        short = [done.month for done in waited if done.remaining]
        if not short:
            return []
        which = short[0].name if len(short) == 1 else f"{len(short)} months up to {short[-1].name}"
        message = (
            f"This longer interval rests on short months: not all that was due was logged in "
            f"{which}. If that work was done but not logged, the units look more reliable "
            "than they are."
        )
        return [Caution(CautionCode.SHORT_MONTHS, message)]
