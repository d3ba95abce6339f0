"""A manager's decisions. The engine only recommends; these are what change the interval."""

from analytics.models import Decision, Recommendation, State
from analytics.recommendations.states import MOVES
from fleet import limits, timeline
from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.locking import changing
from fleet.models import Fleet, Topic, User
from fleet.months import Month
from fleet.moves import Move
from fleet.services import dated


def approve(
    recommendation: Recommendation,
    by: User,
    *,
    interval_months: int | None = None,
    effective_month: Month | None = None,
    reason: str = "",
) -> Decision:
    """Put the recommended interval in force, or another one."""
    with changing(recommendation.fleet) as fleet:
        _claim(recommendation, MOVES["approve"])
        months = recommendation.recommended_months if interval_months is None else interval_months
        advised = recommendation.recommended_months
        decision = _change(fleet, by, months, advised, effective_month, reason, recommendation)
    _reload(recommendation)
    return decision


def decline(recommendation: Recommendation, by: User, *, reason: str = "") -> Decision:
    """Keep the interval in force."""
    with changing(recommendation.fleet) as fleet:
        _claim(recommendation, MOVES["decline"])
        advised = recommendation.recommended_months
        decision = _decide(fleet, by, fleet.interval_months, advised, None, reason, recommendation)
    _reload(recommendation)
    return decision


def set_interval(
    fleet: Fleet,
    by: User,
    *,
    interval_months: int,
    effective_month: Month | None = None,
    reason: str,
) -> Decision:
    """Change the interval unprompted. If a recommendation is waiting, this decides it."""
    reason = dated.clean_reason(reason, "it goes into the interval history")
    with changing(fleet) as locked:
        pending = locked.status.pending
        if pending:
            _claim(pending, MOVES["approve"])
        # A void can leave no review standing, and the last advice is then the best there is.
        latest = locked.status.latest or locked.recommendations.filter(withdrawn_at=None).first()
        advised = latest.recommended_months if latest else None
        return _change(locked, by, interval_months, advised, effective_month, reason, pending)


def _reload(recommendation: Recommendation) -> None:
    """Keep the caller's fleet, which knows the person's role."""
    fleet = recommendation.fleet
    recommendation.refresh_from_db()
    recommendation.fleet = fleet


def _claim(recommendation: Recommendation, move: Move) -> None:
    rows = Recommendation.objects.filter(pk=recommendation.pk)
    if rows.filter(state__in=move.sources).update(state=move.target):
        return
    found = rows.get()
    if found.is_decided:
        raise ConflictError(f"{found.decision.created_by} has already {found.state} this one.")
    if found.state == State.NO_CHANGE:
        raise ConflictError("This recommendation asks for no change, so it needs no decision.")
    if found.withdrawn_at:
        raise ConflictError("The records under this recommendation changed, so it is superseded.")
    raise ConflictError("A newer review has superseded this recommendation.")


def _change(
    fleet: Fleet,
    by: User,
    months: int,
    advised: int | None,
    month: Month | None,
    reason: str,
    recommendation: Recommendation | None,
) -> Decision:
    limits.INTERVAL_MONTHS.check("interval_months", months)
    if months > fleet.ceiling_months:
        raise InputError(
            "interval_months", f"Is past this fleet’s ceiling of {fleet.ceiling_months} months."
        )
    month = month or dated.default_change_month(fleet)
    if month < (earliest := dated.earliest_change_month(fleet)):
        raise InputError(
            "effective_month",
            f"Must be {earliest.name} or later: a change cannot reach back over recorded work.",
        )
    decision = _decide(fleet, by, months, advised, month, reason, recommendation)
    why = decision.reason or f"Approved: {recommendation}."
    dated.set_interval(fleet, by, months, month, why)
    return decision


def _decide(
    fleet: Fleet,
    by: User,
    months: int,
    advised: int | None,
    month: Month | None,
    reason: str,
    recommendation: Recommendation | None,
) -> Decision:
    decision = Decision(
        fleet=fleet,
        # By id, so that a refused decision does not stay attached to the caller's object.
        recommendation_id=recommendation.pk if recommendation else None,
        previous_months=fleet.interval_months,
        advised_months=advised,
        interval_months=months,
        effective_month=month,
        revision=fleet.revision,
        created_by=by,
    )
    why_needed = f"{months} months is longer than the {advised} recommended"
    decision.reason = dated.clean_reason(reason, why_needed if decision.against_advice else None)
    decision.save()
    action = "declined" if month is None else "approved" if recommendation else "set"
    path = recommendation.get_absolute_url() if recommendation else ""
    timeline.note(
        fleet, by, Topic.DECISION, action, decision.words, reason=decision.reason, path=path
    )
    dated.cancel_planned_interval(fleet, by)
    return decision
