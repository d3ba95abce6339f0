"""Which of a fleet's recommendations governs, and whether it needs a decision."""

from analytics.models import Kind, Recommendation, State
from fleet import selectors
from fleet.models import Fleet


def settle(fleet: Fleet, live: list[Recommendation]) -> list[Recommendation]:
    """Set the state of each undecided row. Returns those that governed in turn, oldest first."""
    governing: list[Recommendation] = []
    beside: dict[int, int] = {}
    for row in live:
        if governing and _yields_to(row, governing[-1]):
            beside[row.pk] = governing[-1].pk
        else:
            governing.append(row)

    undecided = [row for row in live if not row.is_decided]
    # The governing row is saved last, since the database allows one pending row at a time.
    for row in sorted(undecided, key=lambda row: row is governing[-1]):
        state = _latest_state(fleet, row) if row is governing[-1] else _past_state(row)
        if (row.state, row.beside_id) != (state, beside.get(row.pk)):
            row.state, row.beside_id = state, beside.get(row.pk)
            row.save(update_fields=["state", "beside"])
    return governing


def _yields_to(row: Recommendation, earlier: Recommendation) -> bool:
    """A newer review supersedes an older one, but for two cases that would hide something."""
    if row.is_scheduled:
        return False
    if row.is_decided:
        # Late records gave rise to `earlier` after this was decided.
        return not earlier.is_decided and earlier.revision > row.decision.revision
    was_waiting = not earlier.is_decided or row.revision <= earlier.decision.revision
    return (
        earlier.kind == Kind.EMERGENCY
        and was_waiting
        and row.recommended_months > earlier.recommended_months
    )


def _past_state(row: Recommendation) -> State:
    unchanged = row.recommended_months == row.interval_months and row.corrects_id is None
    return State.NO_CHANGE if unchanged or row.state == State.NO_CHANGE else State.SUPERSEDED


def _latest_state(fleet: Fleet, row: Recommendation) -> State:
    if fleet.decisions.filter(revision__gte=row.revision).exists():
        return _past_state(row)
    in_force, wanted = fleet.interval_months, row.recommended_months
    planned = selectors.planned_change(fleet)
    starts_next = planned and planned.effective_month == fleet.working_month + 1
    if planned and starts_next and planned.interval_months == wanted:
        return State.NO_CHANGE
    if row.interval_months == in_force != wanted:
        return State.PENDING

    # The interval has moved since the review, or is about to. Only a call for less still stands.
    longest = max(in_force, planned.interval_months if planned else 0)
    calls_for_less = (
        row.corrects_id or wanted < row.interval_months or row.indicated_months < longest
    )
    if wanted < longest and calls_for_less:
        return State.PENDING
    return State.NO_CHANGE if wanted == in_force else _past_state(row)
