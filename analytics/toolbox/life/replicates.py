"""Weibull fits to many runs of one test plan at once.

The runs share their looks, so the work is a few array operations for each Newton step. Counts
have a row for the failures at each look, a last row for the survivors, and a column for each run.
"""

import numpy as np
from numpy.typing import NDArray

from analytics.toolbox.life.data import Floats

MAX_STEPS = 200
# The squared distance left, in standard errors. The step then taken squares it again.
CONVERGED = 1e-5


def has_maximum(counts: Floats) -> NDArray[np.bool_]:
    """`existence.obstacle` for these rows.

    Units in two neighbouring rows at most let the shape grow without limit. Units in only the
    first and the last drive it to zero.
    """
    held = counts > 0
    rows = held.sum(0, dtype=np.int16)
    neighbours = (held[1:] & held[:-1]).any(0)
    found: NDArray[np.bool_] = (rows > 2) | ((rows == 2) & ~neighbours & ~(held[0] & held[-1]))
    return found


def fit_runs(log_times: Floats, counts: Floats, level: float, slope: float) -> Floats:
    """The level and the slope of each run, searched for from one start. NaN where there is none."""
    found = np.full((2, counts.shape[1]), np.nan)
    runs = np.flatnonzero(has_maximum(counts))
    counts = counts.take(runs, axis=1)
    failed, sound = counts[:-1], _from_the_end(counts[1:])
    ages = log_times[:, None]

    with np.errstate(all="ignore"):
        # One column stands for all at the start, so the first step costs almost nothing.
        point: Floats = np.array([[level], [slope]])
        value, step, left = _newton(ages, failed, sound, point)
        point = np.repeat(point, len(runs), axis=1)
        for _ in range(MAX_STEPS):
            done = left < CONVERGED
            if done.any():
                found[:, runs[done]] = (point + step).compress(done, axis=1)
                going = np.flatnonzero(~done)
                runs = runs.take(going)
                failed, sound, point, value, step, left = (
                    each.take(going, axis=-1) for each in (failed, sound, point, value, step, left)
                )
            if not len(runs):
                break
            trial = point + step
            trial_value, trial_step, trial_left = _newton(ages, failed, sound, trial)
            gained = (trial_value >= value - 1e-12 * np.abs(value)) & np.isfinite(trial_left)
            if gained.all():
                point, value, step, left = trial, trial_value, trial_step, trial_left
            else:
                point, value = np.where(gained, trial, point), np.where(gained, trial_value, value)
                step = np.where(gained, trial_step, step / 2)
                left = np.where(gained, trial_left, left)
    return found


def _newton(
    ages: Floats, failed: Floats, sound: Floats, point: Floats
) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood, the next step, and the squared standard errors still to go.

    With D the hazard between two looks, each look adds failed · ln(1 − e^−D) − sound · D.
    """
    level, slope = point
    hazard = np.exp(np.minimum(ages * slope + level, 300.0))
    first = hazard * ages
    added, second = np.maximum(_rises(hazard), 1e-150), _rises(first * ages)
    first = _rises(first)

    chance = -np.expm1(-added)
    inverse = 1.0 / chance
    odds = failed * (inverse - 1.0)
    pull, bend = odds - sound, odds * inverse
    by_level, by_slope = _dot(pull, added), _dot(pull, first)
    bent = bend * added
    ll = _dot(bent, added) - by_level
    ls = _dot(bent, first) - by_slope
    ss = _dot(bend * first, first) - _dot(pull, second)

    tilt = ls / ll
    curvature = np.maximum(ss - ls * tilt, 1e-13 * ss)
    along = (by_slope - tilt * by_level) / curvature
    up = by_level / ll - tilt * along
    change = along / slope
    # In a flat likelihood a small gain can still be a long way, so both must be small.
    left = np.maximum(up * by_level + along * by_slope, change * change)
    reach = np.maximum(np.abs(up) / (5 + np.abs(level)), np.maximum(change / 4, change / -0.9))
    value = _dot(failed, np.log(chance)) - _dot(sound, added)
    return value, np.array([up, along]) / np.maximum(reach, 1.0), left


def _dot(left: Floats, right: Floats) -> Floats:
    sums: Floats = np.einsum("ij,ij->j", left, right)
    return sums


def _rises(running: Floats) -> Floats:
    rises = np.empty_like(running)
    rises[0] = running[0]
    np.subtract(running[1:], running[:-1], out=rises[1:])
    return rises


def _from_the_end(counts: Floats) -> Floats:
    # Row by row, since `cumsum` down the columns is several times slower.
    totals = counts.copy()
    for row in range(len(totals) - 2, -1, -1):
        totals[row] += totals[row + 1]
    return totals
