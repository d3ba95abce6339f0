"""The units on a printed sheet, written short enough for its QR code.

The code names them one by one, because what is due, and who is in a group, move on after printing.
It is their ids in rising order, as runs with dots between. A run is the gap from the id before it,
then a hyphen and how many more follow on, if any do. Numbers are in base 36: "a-2.5" is 10 to 12,
and 17.
"""

import re
from collections.abc import Iterable

from numpy import base_repr

# One page of the checklist. It also keeps the code coarse enough for a phone's camera.
UNITS_PER_CODE = 100
_RUN = re.compile(r"([0-9a-z]{1,10})(?:-([0-9a-z]{1,2}))?")


def code_for(unit_ids: Iterable[int]) -> str:
    runs: list[list[int]] = []
    last = 0
    for pk in sorted(unit_ids):
        if runs and pk == last + 1:
            runs[-1][1] += 1
        else:
            runs.append([pk - last, 0])
        last = pk
    return ".".join("-".join(base_repr(n, 36) for n in run if n) for run in runs).lower()


def units_in(code: str) -> list[int]:
    """The ids that a code names. None at all if no sheet could have had that code."""
    ids: list[int] = []
    for run in code.split("."):
        if not (match := _RUN.fullmatch(run)):
            return []
        first = (ids[-1] if ids else 0) + int(match[1], 36)
        ids += range(first, first + int(match[2] or "0", 36) + 1)
        if len(ids) > UNITS_PER_CODE:
            return []
    return ids
