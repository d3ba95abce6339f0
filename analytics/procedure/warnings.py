"""The warnings that more than one method gives."""

from collections.abc import Sequence

from analytics.cautions import Caution
from analytics.procedure.answers import CautionCode
from analytics.procedure.closes import ClosedMonths
from analytics.procedure.rounds import Round
from analytics.procedure.settings import Settings, whole_part
from fleet import wording
from fleet.terms import Step

PROVISIONAL = Caution(
    CautionCode.PROVISIONAL, "Provisional: there is not yet a whole round of usable inspections."
)


def about_goal(settings: Settings, units: int) -> tuple[Caution, ...]:
    if not settings.allows_no_failed_unit(units):
        return ()
    target = wording.percent(settings.target, exact=True)
    message = f"The goal allows no failed unit at all: {target} of {units:,} is less than one."
    return (Caution(CautionCode.NO_FAILED_UNIT_ALLOWED, message),)


def out_of_reach(step: Step) -> Caution:
    one = step.removesuffix("s")
    message = (
        f"Inspecting every {one} cannot meet the goal: it would take an interval under one "
        f"{one}. Look for the cause of the failures, or reconsider the goal."
    )
    return Caution(CautionCode.GOAL_OUT_OF_REACH, message)


def overhaul_too_rare(settings: Settings) -> Caution:
    missed = wording.percent(1 - (settings.coverage or 1), exact=True)
    message = (
        f"No inspection interval can be shown to meet the goal, so the overhaul is what must "
        f"change. Inspections miss {missed} of failures, and with an overhaul "
        f"{wording.every(int(settings.overhaul_months or 0))} those alone could use up the target."
    )
    return Caution(CautionCode.OVERHAUL_TOO_RARE, message)


def short_months(months: ClosedMonths, window: Sequence[Round]) -> tuple[Caution, ...]:
    """For a lengthening. A short month matters if a unit in `window` was waiting through it."""
    usable = [done for done in window if done.usable]
    since = min(done.month - whole_part(run.oldest) for done in usable for run in done.ages)
    waited = months.latest(usable[-1].month, usable[-1].month - since + 1)
    short = [done.month for done in waited if done.remaining]
    if not short:
        return ()
    which = short[0].name if len(short) == 1 else f"{len(short)} months up to {short[-1].name}"
    message = (
        f"This longer interval rests on short months: not all that was due was logged in "
        f"{which}. If that work was done but not logged, the units look more reliable "
        "than they are."
    )
    return (Caution(CautionCode.SHORT_MONTHS, message),)
