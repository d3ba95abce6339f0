"""Are the latest months' failures too many for what was believed before them?"""

from dataclasses import dataclass
from typing import ClassVar

from analytics.procedure.adaptive.constants import CONSTANTS, Window
from analytics.procedure.adaptive.learning import Learner
from analytics.procedure.trigger import TriggerCheck, chance_of_reaching, most_by_chance
from fleet.terms import Trigger


@dataclass(frozen=True, kw_only=True)
class WindowCheck(TriggerCheck):
    """One window's test. The count that chance would give has a `mean` and a `variance`."""

    compares_with_baseline: ClassVar[bool] = False

    window_months: int = CONSTANTS.windows[0].months
    level: float
    mean: float
    variance: float

    @property
    def chance(self) -> float:
        """Of as many failures as were found, or more."""
        return chance_of_reaching(self.failed, *count_shape(self.mean, self.variance))


def count_shape(mean: float, variance: float) -> tuple[float, float]:
    """The size and odds of the negative binomial with this mean and variance."""
    odds = max(variance / mean - 1, 1e-12)
    return mean / odds, odds


def check(learner: Learner, count: int, quiet_months: int) -> WindowCheck | None:
    """The first window that fires after `count` months, or else the first that has evidence.

    `quiet_months` have closed since the first review and the latest emergency.
    """
    shown = None
    for window in CONSTANTS.windows:
        if window.months > quiet_months:
            continue
        found = _check(learner, count, window, only_if_fired=shown is not None)
        if found and found.fired:
            return found
        shown = shown or found
    return shown


def _check(learner: Learner, count: int, window: Window, only_if_fired: bool) -> WindowCheck | None:
    before, now = learner.after(count - window.months), learner.after(count)
    inspected, failed = now.inspected - before.inspected, now.failed - before.failed
    if not inspected or (only_if_fired and not failed):
        return None
    totals = now.expected - before.expected
    expected, weights, with_scatter = totals[0], before.at_nodes[0], before.at_nodes[1]
    mean, scatter = float(weights.dot(expected)), float(with_scatter.dot(totals[1]))
    variance = mean + float(weights.dot(expected * expected)) - mean**2 + scatter
    shape = count_shape(mean, variance)
    if only_if_fired and chance_of_reaching(failed, *shape) >= window.level:
        return None
    return WindowCheck(
        Trigger.CALIBRATED,
        inspected,
        failed,
        expected=mean / inspected,
        threshold=min(most_by_chance(*shape, window.level) / inspected, 1.0),
        window_months=window.months,
        level=window.level,
        mean=mean,
        variance=variance,
    )
