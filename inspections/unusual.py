"""Telling a slip of the finger from an honest count of failures, by what a fleet usually finds."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Sum
from scipy.special import bdtr, bdtrc, betaincinv

from fleet.models import Fleet, Stage
from fleet.wording import percent
from inspections import selectors
from inspections.models import Entry
from inspections.services import Draft

MONTHS_COMPARED = 12
# A count is asked about only if it would be this rare even at this many times the usual rate of
# failure, or at that fraction of it. A digit too many or too few is a factor of ten.
RARE = 0.001
RATE_FACTOR = 3
_TAIL = 0.05


@dataclass(frozen=True)
class Tally:
    inspected: int
    failed: int
    interval_months: int


def question_about_count(fleet: Fleet, draft: Draft, replacing: Entry | None = None) -> str | None:
    if draft.extra or draft.failed is None or not draft.inspected:
        return None
    rounds = {done.month: done for done in fleet.rounds.all()}
    if draft.month not in rounds:
        return None
    entries = selectors.counted_entries(fleet).filter(inspected__gt=0, failed__isnull=False)
    if replacing:
        entries = entries.exclude(pk=replacing.pk)
    totals = entries.order_by().values_list("month").annotate(Sum("inspected"), Sum("failed"))
    # A first round finds failures of any age, so it is like no other.
    first_round = {month for month, done in rounds.items() if done.stage == Stage.FIRST_ROUND}
    history = [
        Tally(inspected, failed, rounds[month].interval_months)
        for month, inspected, failed in sorted(
            totals, key=lambda total: (abs(total[0] - draft.month), total[0])
        )
        if month in rounds and (month in first_round) == (draft.month in first_round)
    ][:MONTHS_COMPARED]
    tally = Tally(draft.inspected, draft.failed, rounds[draft.month].interval_months)
    if not is_unusual(tally, history):
        return None
    usual = sum(past.failed for past in history) / sum(past.inspected for past in history)
    return (
        f"{draft.failed:,} failed of {draft.inspected:,} inspected is "
        f"{percent(draft.failed / draft.inspected)}, and this fleet usually finds "
        f"{f'about {percent(usual)}' if usual else 'none'}. Is that right?"
    )


def is_unusual(tally: Tally, history: Sequence[Tally]) -> bool:
    """`history` is nearest month first. A count like that month's passes: a real jump asks once."""
    if not history:
        return False
    inspected = sum(past.inspected for past in history)
    failed = sum(past.failed for past in history)
    nearest = history[0].failed / history[0].inspected
    # Clopper and Pearson's limits, since a short history says little about what is usual.
    low = betaincinv(failed, inspected - failed + 1, _TAIL) if failed else 0
    high = betaincinv(failed + 1, inspected - failed, 1 - _TAIL) if failed < inspected else 1
    # After a change of interval, units may be of any age between the old one and the new.
    ratios = [1, *(tally.interval_months / past.interval_months for past in history)]
    least = 1 - (1 - min(low, nearest)) ** (min(ratios) / RATE_FACTOR)
    most = 1 - (1 - max(high, nearest)) ** (max(ratios) * RATE_FACTOR)
    as_few = bdtr(tally.failed, tally.inspected, least)
    as_many = bdtrc(tally.failed - 1, tally.inspected, most) if tally.failed else 1
    return bool(min(as_few, as_many) < RARE)
