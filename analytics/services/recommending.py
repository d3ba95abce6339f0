"""Keep a fleet's stored recommendations in step with the replay. Call with its row locked."""

import math
from typing import Any

from django.utils import timezone

from analytics import snapshots
from analytics.models import Kind, Recommendation, State
from analytics.procedure import Replay, Review
from analytics.services import precedence
from fleet.models import Fleet, User


def store(fleet: Fleet, result: Replay, requested_by: User | None) -> list[Recommendation]:
    """Raise, withdraw and rank recommendations. Returns those that governed, oldest first."""
    rows = list(_unwithdrawn(fleet))
    live = [_scheduled_row(fleet, result, review, rows) for review in result.reviews]
    live += [
        row for row in rows if not row.is_scheduled and (row.is_decided or not row.corrects_id)
    ]
    live += _redo_latest_decided(fleet, result, rows, live)
    live.sort(key=_order)
    if (
        live
        and live[-1].kind == Kind.REQUESTED
        and not (live[-1].is_decided or live[-1].corrects_id)
    ):
        live[-1:] = _redo_request(fleet, result, live[-1])
    if requested_by and (requested := raise_requested(fleet, result, requested_by)):
        live = [row for row in live if row != requested] + [requested]

    gone = [row.pk for row in rows if not row.is_decided and row not in live]
    if gone:
        withdrawn = fleet.recommendations.filter(pk__in=gone)
        withdrawn.update(state=State.SUPERSEDED, withdrawn_at=timezone.now())
    return precedence.settle(fleet, live)


def raise_requested(fleet: Fleet, result: Replay, by: User) -> Recommendation | None:
    review = result.requested_review()
    if review is None:
        return None
    last = max(_unwithdrawn(fleet), key=_order, default=None)
    if (
        last
        and _says_the_same(last, review)
        and last.evidence["settings"] == snapshots.snapshot(review, result)["settings"]
        and not fleet.decisions.filter(revision__gte=last.revision).exists()
    ):
        return last
    return _create(fleet, result, review, requested_by=by)


def _unwithdrawn(fleet: Fleet) -> list[Recommendation]:
    rows = fleet.recommendations.filter(withdrawn_at=None)
    return list(rows.select_related("decision").defer("evidence"))


def _order(row: Recommendation) -> tuple[Any, ...]:
    return row.month, not row.is_scheduled, row.pk


def _says_the_same(row: Recommendation, review: Review) -> bool:
    evidence = review.evidence
    return (
        (row.kind, row.month, row.interval_months, row.recommended_months)
        == (review.kind, review.month, review.interval_months, review.recommended_months)
        and (row.inspected, row.failed) == (evidence.inspected, evidence.failed)
        and math.isclose(row.indicated_months, review.indicated_months, rel_tol=1e-6)
    )


def _scheduled_row(
    fleet: Fleet, result: Replay, review: Review, rows: list[Recommendation]
) -> Recommendation:
    for row in rows:
        same_review = row.is_scheduled and (row.month, row.kind) == (review.month, review.kind)
        if same_review and (row.is_decided or _says_the_same(row, review)):
            return row
    return _create(fleet, result, review)


def _redo_latest_decided(
    fleet: Fleet, result: Replay, rows: list[Recommendation], live: list[Recommendation]
) -> list[Recommendation]:
    """If corrected records would have asked for fewer months, mark it and raise that instead."""
    decided = max(
        (row for row in rows if row.is_decided), key=lambda row: row.decision.pk, default=None
    )
    if decided is None:
        return []
    review = snapshots.redo(decided, result)
    undermined = review is None or review.recommended_months < decided.recommended_months
    if undermined != decided.rests_on_corrected_records:
        decided.rests_on_corrected_records = undermined
        decided.save(update_fields=["rests_on_corrected_records"])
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
    kept = [row for row in rows if row.corrects_id == decided.pk and _says_the_same(row, review)]
    return kept or [_create(fleet, result, review, corrects=decided)]


def _redo_request(fleet: Fleet, result: Replay, row: Recommendation) -> list[Recommendation]:
    """Nobody should be asked to decide on records that have since been corrected."""
    review = snapshots.redo(row, result)
    if review is None or review.month != row.month:
        return []
    if _says_the_same(row, review):
        return [row]
    return [_create(fleet, result, review, requested_by_id=row.requested_by_id)]


def _create(fleet: Fleet, result: Replay, review: Review, **origin: Any) -> Recommendation:
    return fleet.recommendations.create(
        kind=review.kind,
        month=review.month,
        state=State.SUPERSEDED,
        interval_months=review.interval_months,
        inspected=review.evidence.inspected,
        failed=review.evidence.failed,
        indicated_months=review.indicated_months,
        recommended_months=review.recommended_months,
        evidence=snapshots.snapshot(review, result),
        revision=fleet.revision,
        **origin,
    )
