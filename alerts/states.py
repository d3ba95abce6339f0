"""Every move between an alert's states. `docs/states.md` shows this table.

A new alert is open.
"""

from alerts.models import AlertState
from fleet.moves import Move

_STANDING = (AlertState.OPEN, AlertState.ACKNOWLEDGED)
_ANY = (*_STANDING, AlertState.RESOLVED)

MOVES = {
    "acknowledge": Move(
        (AlertState.OPEN,),
        AlertState.ACKNOWLEDGED,
        "Someone says that they have it in hand, or a manager decides on an emergency.",
    ),
    "resolve": Move(_STANDING, AlertState.RESOLVED, "Its cause ends."),
    "reopen": Move(
        (AlertState.RESOLVED,),
        AlertState.OPEN,
        "Its cause returns, and nobody needs to be told again.",
    ),
    "announce": Move(
        _ANY,
        AlertState.OPEN,
        "People are told of it, for the first time or because it has changed.",
    ),
    "withdraw": Move(
        _ANY, AlertState.RESOLVED, "The records are corrected, and no longer show its cause."
    ),
}
