"""Numbers in words, the same on pages and in the terminal. Plain Python."""

import math


def percent(share: float, digits: int = 2, *, exact: bool = False) -> str:
    """A share to `digits` significant figures and at least one decimal, or `exact`ly as set."""
    value = share * 100
    if exact or value == 0:
        return f"{value:.8f}".rstrip("0").rstrip(".") + "%"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(value)), 1)}f}%"


def months(count: float) -> str:
    """Whole months as they are. Others are cut to two decimals, so 6.999 never reads as 7."""
    if isinstance(count, int):
        return "1 month" if count == 1 else f"{count:,} months"
    return f"{math.floor(count * 100 + 1e-9) / 100:,.2f} months"


def every(interval_months: int) -> str:
    return "every month" if interval_months == 1 else f"every {interval_months} months"


def goal_sentence(target: float, confidence: float) -> str:
    return (
        f"No more than {percent(target, exact=True)} failed in service, "
        f"with {percent(confidence, exact=True)} confidence."
    )
