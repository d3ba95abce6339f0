"""A stored roster, put in the engine's terms."""

from analytics.procedure import Roster
from fleet.models import Fleet


def load(fleet: Fleet) -> Roster | None:
    if fleet.roster_from is None:
        return None
    return Roster(fleet.roster_from, dict(fleet.summaries.values_list("month", "counts")))
