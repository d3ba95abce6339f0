"""Life figures in words, the same on pages and in the terminal."""

import math

from analytics.toolbox.common import amount
from fleet.wording import percent

LABELS = {
    "scale": "scale",
    "shape": "shape",
    "median": "median life",
    "mean": "mean life",
    "b10": "10% life",
    "b1": "1% life",
    "reliability": "reliability",
    "cost": "cost",
}


def figure(value: float | None, digits: int = 4) -> str:
    """An amount, or an open end."""
    return "no limit" if value is None or value == math.inf else amount(value, digits)


def relative(error: float | None) -> str:
    """An error as a share of the true value."""
    if error is None:
        return "–"
    return "over 1,000%" if error > 10 else percent(round(error, 6), 3)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def between(bounds: tuple[float, float], digits: int = 4) -> str:
    return f"{figure(bounds[0], digits)} to {figure(bounds[1], digits)}"
