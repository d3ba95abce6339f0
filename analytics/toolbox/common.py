"""What the tools share: accepted ranges, and numbers in words."""

import math
from functools import partial

from fleet import wording
from fleet.limits import Range

CONFIDENCE = Range(0.5, 0.999999, share=True)
SHARE = Range(0, 1, share=True)

percent = partial(wording.percent, digits=3, trim=True)
# Rounded down, or up, so as to claim no more than was shown.
at_least = partial(percent, to_whole=lambda scaled: math.floor(scaled + 1e-4))
at_most = partial(percent, to_whole=lambda scaled: math.ceil(scaled - 1e-4))


def amount(value: float, digits: int = 4) -> str:
    """A time or a measurement, to `digits` figures but never with its whole part cut."""
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}".replace("-", "−")


def units(count: int) -> str:
    return "1 unit" if count == 1 else f"{count:,} units"
