"""Compare a fleet's alerts with its latest replay. This is the last step after a write.

What is compared is how things stand, not what just happened, so a second look changes nothing.
"""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import Max

from alerts import causes
from alerts.models import Alert, AlertKind, AlertState, Event, Watch
from alerts.services import lifecycle
from analytics.procedure import Goal, Kind, Replay, Review, Round
from analytics.procedure.closes import FOLLOW_UP_AFTER_MONTHS
from analytics.replay.early_warning import emergency_if_rest_pass
from analytics.replay.replaying import Refresh, SupersededError
from analytics.toolbox.sample.spot_check import Verdict
from analytics.toolbox_pages.spot_checks.selectors import Reading
from fleet import selectors
from fleet.locking import lock
from fleet.models import Changed, Fleet, Role
from fleet.months import Month
from inspections.selectors import Work, work_in

# What happened this many months before the present one is still news.
NEWS_MONTHS = 2
# An estimate that crosses the goal again within this many months is the same trouble.
SAME_SPELL_MONTHS = 6
_CHANGE_IN_WORDS = {
    Changed.RECORDS: "inspections were logged or corrected",
    Changed.ROSTER: "units were retired or changed",
    Changed.SIZE: "the fleet’s size changed",
    Changed.INTERVAL: "the interval changed",
}


def compare_alerts(refresh: Refresh) -> None:
    stored, result = refresh.fleet, refresh.result
    foreseen = emergency_if_rest_pass(result)
    with transaction.atomic():
        fleet = lock(stored.pk)
        same_replay = fleet.stale_from == stored.stale_from
        if not same_replay or fleet.status.revision != stored.revision:
            raise SupersededError
        _compare(fleet, result, foreseen)
        fleet.alerts_behind, fleet.changed = False, []
        fleet.save(update_fields=["alerts_behind", "changed"])


def _compare(fleet: Fleet, result: Replay, foreseen: tuple[Review, Round] | None) -> None:
    if fleet.archived:
        Watch.objects.filter(fleet=fleet).delete()
        for alert in fleet.alerts.filter(resolved_at=None):
            lifecycle.resolve(alert, "The fleet was archived.")
        return
    ids = (
        fleet.alerts.filter(withdrawn=False).values("kind").annotate(last=Max("id")).values("last")
    )
    latest = {alert.kind: alert for alert in fleet.alerts.filter(pk__in=ids)}
    watcher = _Watcher(fleet, result, latest, _oldest_news(fleet))
    watcher.emergency()
    watcher.answer_to_emergency()
    watcher.early_warning(foreseen)
    watcher.spot_check()
    watcher.decision()
    watcher.over_target()
    work = work_in(fleet, fleet.current_month)
    watcher.due(work)
    watcher.overdue(work)


def _oldest_news(fleet: Fleet) -> Month:
    """After downtime it is counted from the last look, so that nothing grows old unsent."""
    now = fleet.current_month
    watch, _ = Watch.objects.get_or_create(fleet=fleet, defaults={"month": now})
    if watch.month != now:
        Watch.objects.filter(fleet=fleet).update(month=now)
    return min(now, watch.month) - NEWS_MONTHS


@dataclass
class _Watcher:
    fleet: Fleet
    result: Replay
    latest: dict[str, Alert]
    oldest_news: Month

    def emergency(self) -> None:
        firings = [review for review in self.result.reviews if review.kind is Kind.EMERGENCY]
        alert, status = self.latest.get(AlertKind.EMERGENCY), self.fleet.status
        if alert and not any(self._firing_supports(alert, review.month) for review in firings):
            lifecycle.withdraw(self.latest.pop(AlertKind.EMERGENCY))
            alert = None
        if not firings:
            return
        review, lasts = firings[-1], status.emergency is not None
        advice = (lasts and status.latest) or self.fleet.recommendations.filter(
            kind=review.kind, month=review.month, withdrawn_at=None
        ).latest("id")
        cause, is_news = (
            causes.emergency(self.fleet, review, advice),
            review.month >= self.oldest_news,
        )

        if alert and (alert.is_standing or _same_emergency(alert, review.month)):
            if not lasts and _was_false_relapse(alert, cause):
                lifecycle.withdraw_relapse(alert, cause)
                return
            returned = lasts and not alert.is_standing
            if not (alert.is_standing or is_news or returned):
                return
            told = _continue_emergency(alert, cause, returned=returned, is_news=is_news)
        elif told := is_news:
            alert = self.latest[AlertKind.EMERGENCY] = lifecycle.begin(self.fleet, cause)
        if alert and alert.is_standing and not lasts:
            why = "An interval no longer than the one recommended is in force."
            lifecycle.resolve(alert, why, keep_unread=told)

    def answer_to_emergency(self) -> None:
        """A decision on the advice that it gives is an acknowledgement."""
        alert = self._standing(AlertKind.EMERGENCY)
        if alert and alert.state == AlertState.OPEN and alert.recommendation:
            knowing = self.fleet.decisions.filter(revision__gte=alert.recommendation.revision)
            if decision := knowing.first():
                lifecycle.mark_acknowledged(alert, decision.created_by, decision.words)

    def spot_check(self) -> None:
        alert, missed = self._standing(AlertKind.SPOT_CHECK), self.fleet.status.missed_spot_check
        if alert and missed and alert.figures["spot_check"] == missed.pk:
            lifecycle.follow(alert, causes.spot_check(missed))
            return
        if alert:
            check = self.fleet.spot_checks.get(pk=alert.figures["spot_check"])
            if Reading(check).todays_verdict is not Verdict.MISSED:
                tests = "miss" if self.fleet.goal == Goal.SHARE else "test"
                self._end_unfounded(alert, f"It does not {tests} the new goal.")
            elif missed:
                lifecycle.resolve(alert, "A later spot check has missed the goal too.")
            else:
                why = "A later spot check met the goal, or every unit has been inspected since."
                lifecycle.resolve(alert, why)
        if missed:
            lifecycle.begin(self.fleet, causes.spot_check(missed))

    def early_warning(self, foreseen: tuple[Review, Round] | None) -> None:
        alert = self._standing(AlertKind.EARLY_WARNING)
        emergency = self.latest.get(AlertKind.EMERGENCY)
        cause = None
        if foreseen:
            review, done = foreseen
            is_known = (
                emergency
                and _same_emergency(emergency, review.month)
                and review.recommended_months >= (emergency.told_months or 0)
            )
            if not is_known or (alert and alert.month == review.month):
                cause = causes.early_warning(review, done.failed or 0, done.remaining)
        if alert and cause and alert.month == cause.month:
            lifecycle.follow(alert, cause)
            return
        if alert and alert.month < self.fleet.open_month:
            lifecycle.resolve(alert, f"{alert.month.name} has closed.")
        elif alert:
            self._end_unfounded(alert, "It does not hold with the new interval, size or settings.")
        if cause:
            lifecycle.begin(self.fleet, cause)

    def decision(self) -> None:
        """An emergency's own alert already asks for its decision."""
        alert, pending = self._standing(AlertKind.DECISION), self.fleet.status.pending
        if pending and not self._standing(AlertKind.EMERGENCY):
            cause = causes.decision(self.fleet, pending)
            is_news = pending.month >= self.oldest_news or pending.corrects_id is not None
            if alert is None:
                self._begin_unless_typing_in(cause, quietly=not is_news)
                return
            worse, eased = lifecycle.has_worsened(alert, cause), lifecycle.has_eased(alert, cause)
            lifecycle.follow(alert, cause)
            was_sent = alert.messages.exists()
            if worse if was_sent else is_news:
                lifecycle.announce(alert, Event.WORSENED if was_sent else Event.RAISED)
            elif eased:
                lifecycle.ease(alert)
        elif alert and not pending and alert.recommendation and alert.recommendation.withdrawn_at:
            lifecycle.withdraw(alert)
        elif alert:
            why = "An emergency has taken its place." if pending else "A later review replaced it."
            decided = alert.recommendation and alert.recommendation.is_decided
            lifecycle.resolve(alert, "It was decided." if decided else why)

    def over_target(self) -> None:
        alert, status = self.latest.get(AlertKind.OVER_TARGET), self.fleet.status
        closed = self.fleet.open_month - 1
        if not status.over_target:
            if alert and alert.is_standing:
                end = self._end_unfounded if closed <= alert.month else lifecycle.resolve
                end(alert, "The estimate is no longer over the goal.")
            return
        cause = causes.over_target(
            self.fleet, status.expected_failed or 0, status.found_failed or 0
        )
        last_work = max(done.month for done in self.result.rounds if done.inspected)
        if alert and (alert.is_standing or closed - alert.month <= SAME_SPELL_MONTHS):
            lifecycle.follow(alert, cause)
            has_new_records = last_work >= min(closed, self.fleet.set_up_month)
            if has_new_records and not (
                self._emergency_spoke_for(alert) or alert.messages.exists()
            ):
                lifecycle.announce(alert, Event.RAISED)
            elif not alert.is_standing:
                lifecycle.reopen(alert)
        else:
            # Records that ended before the fleet was set up here are only history.
            is_history = last_work < min(self.oldest_news, self.fleet.set_up_month)
            quietly = is_history or self._standing(AlertKind.EMERGENCY) is not None
            self._begin_unless_typing_in(cause, quietly=quietly)

    def due(self, work: Work | None) -> None:
        cause = causes.due(work.round, work.due) if work and work.due > 0 else None
        self._remind(AlertKind.DUE, cause, self.fleet.current_month)

    def overdue(self, work: Work | None) -> None:
        month = min(self.fleet.open_month, self.fleet.current_month) - 1
        self._remind(
            AlertKind.OVERDUE,
            causes.overdue(month, work.late) if work and work.late else None,
            month,
        )

    def _remind(self, kind: AlertKind, cause: causes.Cause | None, month: Month) -> None:
        """At most one of each kind is sent for a month."""
        alert = self.latest.get(kind)
        if alert and cause and alert.month >= month:
            lifecycle.follow(alert, cause)
            if not alert.is_standing:
                lifecycle.reopen(alert)
            if month == self.fleet.set_up_month and not alert.messages.exists() and self._has_staff:
                lifecycle.announce(alert, Event.RAISED)
            return
        if alert and alert.is_standing:
            moved_on = alert.month < month and (cause or kind == AlertKind.DUE)
            why = "A later month has taken over." if moved_on else self._why_nothing_is_owed
            lifecycle.resolve(alert, why)
        if cause:
            # Whoever has just set the fleet up needs no reminder of it.
            is_news = month > self.fleet.set_up_month or (
                month == self.fleet.set_up_month and self._has_staff
            )
            self._begin_unless_typing_in(cause, quietly=not is_news)

    def _begin_unless_typing_in(self, cause: causes.Cause, *, quietly: bool) -> None:
        """Past months that are still to be typed in make work look late, and units old."""
        if self.fleet.status.typing_in_until is None:
            lifecycle.begin(self.fleet, cause, quietly=quietly)

    def _end_unfounded(self, alert: Alert, after_new_terms: str) -> None:
        """A cause that ends with a manager's change does not show that a record was wrong."""
        if {Changed.INTERVAL, Changed.SIZE, Changed.SETTINGS}.isdisjoint(self.fleet.changed):
            lifecycle.withdraw(alert)
        else:
            lifecycle.resolve(alert, after_new_terms)

    @property
    def _why_nothing_is_owed(self) -> str:
        changes = [words for what, words in _CHANGE_IN_WORDS.items() if what in self.fleet.changed]
        return f"Nothing is left to do, after {' and '.join(changes) or 'the turn of the month'}."

    def _firing_supports(self, alert: Alert, firing: Month) -> bool:
        """One from before the alert does so only while it is news: nobody was told of it."""
        earliest = min(alert.first_month, alert.month, self.oldest_news)
        return firing >= earliest and _same_emergency(alert, firing)

    def _emergency_spoke_for(self, alert: Alert) -> bool:
        emergency = self.latest.get(AlertKind.EMERGENCY)
        return emergency is not None and (
            emergency.resolved_at is None or emergency.resolved_at >= alert.created_at
        )

    @property
    def _has_staff(self) -> bool:
        return selectors.team(self.fleet).filter(role=Role.STAFF).exists()

    def _standing(self, kind: AlertKind) -> Alert | None:
        alert = self.latest.get(kind)
        return alert if alert and alert.is_standing else None


def _continue_emergency(
    alert: Alert, cause: causes.Cause, *, returned: bool, is_news: bool
) -> bool:
    """True if it was announced again."""
    worse = lifecycle.has_worsened(alert, cause)
    # Advice that rested on a mistake is put right, and must not hide a later call for as little.
    mistaken = alert.recommendation and alert.recommendation.withdrawn_at
    eased = mistaken and lifecycle.has_eased(alert, cause)
    lifecycle.follow(alert, cause)
    if worse or (returned and is_news):
        lifecycle.announce(alert, Event.WORSENED if worse else Event.RAISED)
        return True
    if returned:
        lifecycle.reopen(alert)
    if eased:
        lifecycle.ease(alert)
    return False


def _was_false_relapse(alert: Alert, cause: causes.Cause) -> bool:
    """Its latest firing is gone, and that had reopened it or asked for fewer months."""
    asked_for_less = (alert.told_months or 0) < (cause.recommended_months or 0)
    return cause.month < alert.month and (alert.is_standing or asked_for_less)


def _same_emergency(alert: Alert, month: Month) -> bool:
    """A firing while a follow-up is awaited continues the emergency."""
    span = FOLLOW_UP_AFTER_MONTHS
    return alert.first_month.index - span <= month.index <= alert.month.index + span
