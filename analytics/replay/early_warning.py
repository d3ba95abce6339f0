"""Would an open month be an emergency, even if all that is still due in it passed?"""

from dataclasses import replace

from analytics.procedure import Kind, Replay, Review, Round, Tally
from analytics.procedure.evidence import Ages
from analytics.procedure.updates import Updates
from analytics.replay.loading import replay_fleet
from fleet.models import Fleet


def emergency_if_rest_pass(fleet: Fleet, result: Replay) -> tuple[Review, Round] | None:
    """The emergency update that would run, and the month as it stands."""
    if result.clocks.baseline is None:
        return None
    for done in result.rounds[len(result.closes) :]:
        if done.usable and done.failed and done.remaining:
            review = _review_if_rest_pass(fleet, result, done)
            if review and review.kind is Kind.EMERGENCY:
                return review, done
    return None


def _review_if_rest_pass(fleet: Fleet, result: Replay, done: Round) -> Review | None:
    if done.by_unit is None:
        # More tallies change the ages of the month's earlier ones, so only a replay can tell.
        reviews = replay_fleet(fleet, also=[Tally(done.month, done.remaining, 0)]).reviews
        return next((review for review in reviews if review.month == done.month), None)
    updates = Updates()
    for earlier in result.rounds[: done.month - result.rounds[0].month]:
        updates.close(earlier)
    # The day of each inspection still to come is unknown, so they are taken to be on time.
    rest = Ages(done.remaining, done.opening.interval_months, 0)
    whole = replace(
        done, inspected=done.inspected + rest.size, ages=(*done.ages, rest), remaining=0
    )
    return updates.close(whole).review
