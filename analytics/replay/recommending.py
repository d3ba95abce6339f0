"""Keep a fleet's stored recommendations in step with the replay. Call with its row locked."""

import math
from dataclasses import replace
from typing import Any

from django.utils import timezone

from analytics.models import FleetStatus, Recommendation, State
from analytics.procedure import Replay, Review, Settings
from analytics.recommendations.states import MOVES
from analytics.replay import precedence, snapshots
from fleet import timeline
from fleet.models import Fleet, Topic, User
from fleet.wording import months


def store(fleet: Fleet, result: Replay) -> list[Recommendation]:
    """Raise, withdraw and rank recommendations. Returns those that governed, oldest first."""
    rows = _unwithdrawn(fleet)
    decided = [row for row in rows if row.is_decided]
    latest_decided = max(decided, key=lambda row: row.decision.pk, default=None)

    live = [_scheduled_row(fleet, result, review, rows) for review in result.reviews]
    live += [row for row in rows if precedence.is_undecided_request(row)]
    live += [row for row in decided if not row.is_scheduled]
    if latest_decided:
        live += _redo_decided(fleet, result, latest_decided, rows, live)
    live.sort(key=precedence.order)
    _redo_last_request(fleet, result, live)

    # A correction that a later decision overtook stays in the history, but can never govern again.
    overtaken = {row.pk for row in decided if row is not latest_decided}
    gone = [
        row for row in rows if not (row in live or row.is_decided or row.corrects_id in overtaken)
    ]
    for row in gone:
        MOVES["withdraw"].make(row)
        row.withdrawn_at = timezone.now()
        row.save(update_fields=["state", "withdrawn_at"])
        _note(fleet, row, "withdrawn", "withdrawn, since the records under it changed")

    if by := _changer_of_unreviewed_settings(fleet, live):
        requested = raise_requested(fleet, result, by, fleet.revision)
        if requested and requested not in live:
            live.append(requested)
    return precedence.settle(fleet, live)


def raise_requested(fleet: Fleet, result: Replay, by: User, revision: int) -> Recommendation | None:
    """A review now. If the last row is that very review, and still unanswered, it is that row."""
    if result.closed_through is None:
        return None
    # A void can reopen a month. The request still has the latest settings, and comes last.
    now = replace(result.now, settings=Settings(**fleet.settings))
    review = result.updates.requested(result.closed_through, now)
    if review is None:
        return None
    if last := max(_unwithdrawn(fleet), key=precedence.order, default=None):
        review = replace(review, month=max(review.month, last.month))
        answered = fleet.decisions.filter(revision__gte=last.revision).exists()
        if not answered and _says_the_same(last, review) and snapshots.ran_on(last, fleet.settings):
            return last
    return _create(fleet, result, review, revision, requested_by=by)


def _unwithdrawn(fleet: Fleet) -> list[Recommendation]:
    return list(fleet.recommendations.filter(withdrawn_at=None).select_related("decision"))


def _scheduled_row(
    fleet: Fleet, result: Replay, review: Review, rows: list[Recommendation]
) -> Recommendation:
    for row in rows:
        if row.is_scheduled and (row.month, row.kind) == (review.month, review.kind):
            return row if row.is_decided else _renew(fleet, result, review, row)
    return _create(fleet, result, review, fleet.revision)


def _redo_decided(
    fleet: Fleet,
    result: Replay,
    decided: Recommendation,
    rows: list[Recommendation],
    live: list[Recommendation],
) -> list[Recommendation]:
    """If corrected records would have asked for fewer months, mark it and raise that instead."""
    review = snapshots.redo(decided, result)
    undermined = review is None or review.recommended_months < decided.recommended_months
    if undermined != decided.rests_on_corrected_records:
        decided.rests_on_corrected_records = undermined
        decided.save(update_fields=["rests_on_corrected_records"])
        if undermined:
            _note(fleet, decided, "undermined", "corrected records no longer support it")
        else:
            _note(fleet, decided, "upheld", "the records support it again")
    if review is None or not undermined:
        return []
    # The correction may itself have set off another kind of review that asks for as much.
    if any(
        row.month == review.month
        and row.is_scheduled
        and row.revision > decided.decision.revision
        and row.recommended_months <= review.recommended_months
        for row in live
    ):
        return []
    if earlier := next((row for row in rows if row.corrects_id == decided.pk), None):
        return [_renew(fleet, result, review, earlier)]
    return [_create(fleet, result, review, fleet.revision, corrects=decided)]


def _redo_last_request(fleet: Fleet, result: Replay, live: list[Recommendation]) -> None:
    """Nobody should be asked to decide on records that have since been corrected."""
    while live and precedence.is_undecided_request(live[-1]):
        row = live.pop()
        if review := snapshots.redo(row, result):
            live.append(_renew(fleet, result, review, row))
            return


def _changer_of_unreviewed_settings(fleet: Fleet, live: list[Recommendation]) -> User | None:
    """New settings run a review. So do late records that are reviewed under the old ones."""
    change = fleet.settings_changes.filter(runs_review=True).order_by("id").last()
    if change is None:
        return None
    replayed = FleetStatus.objects.filter(fleet=fleet, revision__gt=change.revision).exists()
    if replayed and (not live or snapshots.ran_on(live[-1], fleet.settings)):
        return None
    return change.created_by


def _says_the_same(row: Recommendation, review: Review) -> bool:
    evidence = review.evidence
    return (
        (row.kind, row.month, row.interval_months, row.recommended_months)
        == (review.kind, review.month, review.interval_months, review.recommended_months)
        and (row.inspected, row.failed) == (evidence.inspected, evidence.failed)
        and math.isclose(row.indicated_months, review.indicated_months, rel_tol=1e-6)
    )


def _renew(fleet: Fleet, result: Replay, review: Review, row: Recommendation) -> Recommendation:
    """The undecided `row` if it still holds, or else the one that takes its place.

    That keeps the old revision unless it is news, so a small correction reopens no decision.
    """
    if _says_the_same(row, review) and not (
        row.state == State.PENDING and snapshots.misstates_wear(row, review, result)
    ):
        return row
    is_news = (
        review.recommended_months < row.recommended_months
        or review.interval_months != row.interval_months
        or review.evidence.last_month > snapshots.last_month(row)
    )
    origin = {"corrects_id": row.corrects_id, "requested_by_id": row.requested_by_id}
    return _create(fleet, result, review, fleet.revision if is_news else row.revision, **origin)


def _create(
    fleet: Fleet, result: Replay, review: Review, revision: int, **origin: Any
) -> Recommendation:
    row = fleet.recommendations.create(
        kind=review.kind,
        month=review.month,
        # Until `precedence.settle` has ranked it.
        state=State.SUPERSEDED,
        interval_months=review.interval_months,
        inspected=review.evidence.inspected,
        failed=review.evidence.failed,
        indicated_months=review.indicated_months,
        recommended_months=review.recommended_months,
        evidence=snapshots.snapshot(review, result),
        revision=revision,
        **origin,
    )
    advice = (
        f"{months(row.recommended_months)} recommended, with {row.interval_months} in force and "
        f"{row.failed:,} of {row.inspected:,} found failed"
    )
    _note(fleet, row, "raised", advice, origin.get("requested_by"))
    return row


def _note(
    fleet: Fleet, row: Recommendation, action: str, what: str, by: User | None = None
) -> None:
    path = row.get_absolute_url()
    timeline.note(fleet, by, Topic.RECOMMENDATION, action, f"{row}: {what}.", path=path)
