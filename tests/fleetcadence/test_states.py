"""The tables of moves: the docs show them, and nothing else sets a state."""

import re
from types import SimpleNamespace

import pytest

from alerts import states as alert_states
from analytics.recommendations import states as recommendation_states
from fleet.moves import IllegalMoveError
from tests.support import ROOT

TABLES = {"A recommendation": recommendation_states.MOVES, "An alert": alert_states.MOVES}


@pytest.mark.parametrize("heading", TABLES)
def test_the_docs_show_the_table_that_the_code_follows(heading):
    section = (ROOT / "docs" / "states.md").read_text().split(f"## {heading}\n")[1].split("## ")[0]
    shown = [line for line in section.splitlines() if line.startswith("| ")][2:]

    assert shown == [
        f"| {name} | {', '.join(f'`{state}`' for state in move.sources)} | `{move.target}` "
        f"| {move.when} |"
        for name, move in TABLES[heading].items()
    ]


@pytest.mark.parametrize("state", ["approved", "declined"])
@pytest.mark.parametrize("move", recommendation_states.MOVES)
def test_a_decided_recommendation_makes_no_move(state, move):
    row = SimpleNamespace(state=state)

    with pytest.raises(IllegalMoveError):
        recommendation_states.MOVES[move].make(row)
    assert row.state == state


@pytest.mark.parametrize(
    "folder", ["alerts/services", "analytics/replay", "analytics/recommendations"]
)
def test_no_service_sets_a_state_by_hand(folder):
    by_hand = re.compile(r"^\s*\w+\.state(, [\w.]+)* = |update\(\s*state=(Alert)?State\.", re.M)
    files = list((ROOT / folder).glob("*.py"))

    assert files
    assert [file.name for file in files if by_hand.search(file.read_text())] == []
