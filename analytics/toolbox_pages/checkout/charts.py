"""Readiness against the interval, and the best interval against the harm that a check does."""

from analytics.charts import style
from analytics.charts.chart import Chart
from analytics.toolbox.checkout import Checkout, readiness_at
from analytics.toolbox.checkout.optimum import interval_with_damage
from analytics.toolbox.common import amount, percent
from analytics.toolbox_pages.curves import curve_chart


def readiness_chart(found: Checkout) -> Chart:
    """Near the best interval, since further off readiness falls too far to leave the top seen."""
    steps = (found.interval * step / 20 for step in range(5, 51) if step != 20)
    start = max(found.downtime, found.interval / 4)
    intervals = sorted({start, found.interval, *(time for time in steps if time > start)})
    return curve_chart(
        "readiness",
        "How much of the time the part is ready",
        "Check too often and the checks break it. Check too seldom and it lies failed, unseen.",
        x=("Interval", intervals, amount),
        y=("Ready", [readiness_at(found, interval) for interval in intervals], percent),
        marked=("Best", found.interval),
        yaxis={"tickformat": ".6~%"},
    )


def damage_chart(found: Checkout) -> Chart:
    widest = min(max(3 * found.damage, 0.01), 1)
    grid = {round(widest * step / 30, 12) for step in range(31)} - {round(found.damage, 12)}
    damages = sorted(grid | {found.damage})
    intervals = [interval_with_damage(found, damage) for damage in damages]
    return curve_chart(
        "damage",
        "If checks do more or less harm",
        "The chance of breaking the part is often a guess. This shows how much the guess matters.",
        x=("Chance that a check breaks it", damages, percent),
        y=("Best interval", intervals, amount),
        marked=("Your guess", found.damage),
        xaxis=style.SHARE_AXIS,
        yaxis={"rangemode": "tozero"},
    )
