"""A checkout's answer in words, the same on the page and in the terminal."""

from analytics.toolbox.checkout.optimum import Checkout, readiness_at
from analytics.toolbox.common import amount, percent


def sentences(found: Checkout, time_unit: str = "") -> list[str]:
    """The first is the headline."""
    lines = [
        f"Check every {amount(found.interval)} {time_unit or 'units of time'}.",
        f"The part is then ready {percent(found.readiness)} of the time. Waiting twice as long "
        f"would give {percent(readiness_at(found, 2 * found.interval))}.",
    ]
    if found.interval >= 2 * found.downtime:
        sooner = percent(readiness_at(found, found.interval / 2))
        lines[-1] = f"{lines[-1][:-1]}, and checking twice as often {sooner}."
    return lines


def shortcuts(found: Checkout) -> list[tuple[str, float]]:
    """The other intervals that the paper offers, by name."""
    named = [
        ("Florio’s equation 2.4", found.equation_interval),
        ("Florio’s cubic shortcut", found.cubic_interval),
        ("Kamins’ rule, for a constant failure rate only", found.kamins_interval),
    ]
    return [(name, interval) for name, interval in named if interval is not None]
