"""What the tools share: accepted ranges, warnings, and numbers in words."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from fleet.limits import Range

CONFIDENCE = Range(0.5, 0.999999, share=True)
SHARE = Range(0, 1, share=True)


@dataclass(frozen=True)
class Caution:
    """A warning that goes with a result: a stable code, and a sentence for people."""

    code: str
    message: str


def percent(share: float) -> str:
    """With three figures of its distance from the nearer end, so 99.996% is never 100.0%."""
    return _percent(share, round)


def at_least(share: float) -> str:
    """Rounded down, so that it claims no more than was shown."""
    return _percent(share, lambda scaled: math.floor(scaled + 1e-4))


def at_most(share: float) -> str:
    return _percent(share, lambda scaled: math.ceil(scaled - 1e-4))


def amount(value: float, digits: int = 4) -> str:
    """A time or a measurement, to `digits` figures but never with its whole part cut."""
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}".replace("-", "−")


def units(count: int) -> str:
    return "1 unit" if count == 1 else f"{count:,} units"


def _percent(share: float, to_whole: Callable[[float], int]) -> str:
    gap = 100 * min(share, 1 - share)
    decimals = min(2 - math.floor(math.log10(gap)), 9) if gap > 0 else 1
    value = to_whole(share * 10 ** (decimals + 2)) / 10**decimals
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".") + "%"
