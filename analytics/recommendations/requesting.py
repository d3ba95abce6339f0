"""A review that a manager asks for."""

from analytics.models import Recommendation
from analytics.replay import recommending
from analytics.replay.loading import replay_fleet
from fleet.errors import ConflictError
from fleet.locking import changing
from fleet.models import Fleet, User
from fleet.wording import too_little_evidence


def request_review(fleet: Fleet, by: User) -> Recommendation:
    """Review the latest interval's records now. Asking again on the same records adds nothing."""
    with changing(fleet) as locked:
        # This write's own revision puts it after all that was raised before.
        revision = locked.next_revision
        recommendation = recommending.raise_requested(locked, replay_fleet(locked), by, revision)
        if recommendation is None:
            needed = too_little_evidence(locked.units)
            if locked.starting_rate:
                needed = "The starting rate allows a provisional review once a month has closed."
            raise ConflictError(f"There is nothing to review yet. {needed}")
    recommendation.refresh_from_db()
    recommendation.fleet = fleet
    return recommendation
