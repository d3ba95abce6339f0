"""Results as people type or paste them."""

import re

from fleet.limits import InputError


def read_values(text: str) -> list[float]:
    """Numbers parted by spaces, lines, semicolons or commas.

    A comma between digits could also mark thousands or decimals. It is taken to part two results
    only where nothing else does, and no part starts with a zero, as in 16,020.
    """
    items = [item for piece in re.split(r"[\s;]+", text) if (item := piece.strip(","))]
    if len(items) == 1 and not re.search(r",0\d", items[0]):
        items = items[0].split(",")
    return [_number(item, place) for place, item in enumerate(items, 1)]


def _number(item: str, place: int) -> float:
    try:
        return float(item)
    except ValueError:
        problem = f"Result {place} must be a number, not “{item:.40}”."
        if "," in item:
            problem += " Write 1500 or 1.5 with no comma, and put a space between results."
        raise InputError("values", problem) from None
