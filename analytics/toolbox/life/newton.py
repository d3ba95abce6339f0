"""Damped Newton steps up a concave log-likelihood."""

import math
from typing import NamedTuple

from analytics.toolbox.life.likelihood import Likelihood, Local

MAX_EVALUATIONS = 500
# The squared distance left, in standard errors. The step then taken squares it again.
CONVERGED = 1e-10


class Peak(NamedTuple):
    level: float
    slope: float
    local: Local


def climb(likelihood: Likelihood, fixed_slope: float | None) -> Peak | None:
    """The maximum, or None if the search does not settle on one."""
    level, slope = likelihood.start(fixed_slope)
    here, length = likelihood(level, slope), 0.0
    for _ in range(MAX_EVALUATIONS):
        if not length:
            up, along, trusted = _step(here, free_slope=fixed_slope is None)
            reach = 5 + abs(level)
            # Where the likelihood is nearly flat, a long step also gains almost nothing.
            is_short = abs(up) < 1e-4 * reach and abs(along) < 1e-3 * slope
            if trusted and is_short and up * here.l + along * here.s < CONVERGED:
                return Peak(level + up, slope + along, here)
            length = 1 / max(1, abs(up) / reach, along / (4 * slope), -along / (0.9 * slope))
        trial = level + length * up, slope + length * along
        if not trial[1] > 0:
            return None
        there = likelihood(*trial)
        # Near the top, a true gain can be smaller than the rounding in the sum.
        if there.value >= here.value - 1e-11 * abs(here.value) and math.isfinite(sum(there)):
            (level, slope), here, length = trial, there, 0.0
        else:
            length /= 2
    return None


def _step(here: Local, *, free_slope: bool) -> tuple[float, float, bool]:
    """Newton's step in the level and the slope, and whether the curvature could be trusted."""
    if not here.ll < 0:
        return math.copysign(1, here.l), 0.0, False
    if not free_slope:
        return -here.l / here.ll, 0.0, True
    # The slope's curvature once the level has followed it.
    tilt = here.ls / here.ll
    curvature, floor = here.ls * tilt - here.ss, 1e-13 * abs(here.ss) + 1e-300
    along = (here.s - tilt * here.l) / max(curvature, floor)
    return -here.l / here.ll - tilt * along, along, curvature > floor
