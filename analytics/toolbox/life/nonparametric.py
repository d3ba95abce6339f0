"""The failed share by age, with no distribution assumed."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from analytics.toolbox.life.data import Floats, LifeData, Rows
from fleet.limits import InputError

MAX_ROUNDS = 2_000
# No step can raise the log-likelihood for each unit by more than this.
CONVERGED = 1e-8


class Step(NamedTuple):
    """The failed share rises to `failed` somewhere after `lower` and by `upper`."""

    lower: float
    upper: float
    failed: float


def turnbull(rows: Rows) -> list[Step]:
    """Turnbull's nonparametric maximum-likelihood estimate, with intervals open on the left.

    Self-consistency steps alone can take millions of rounds, so each is followed by a step of the
    iterative convex minorant. The search stops on the conditions for a maximum.
    """
    data = LifeData.of(rows)
    lower, upper, first, last = _innermost(data)
    size, weight = len(lower), data.count / data.count.sum()
    failed = np.linspace(0, 1, size + 1)
    for _ in range(MAX_ROUNDS):
        pull = weight / (failed[last] - failed[first])
        gain = np.cumsum(np.bincount(first, pull, size + 1) - np.bincount(last, pull, size + 1))
        if gain.max() < 1 + CONVERGED:
            rises = (np.diff(failed) > 1e-3 * weight.min() * CONVERGED**0.5) & (upper < math.inf)
            steps = zip(lower[rises], upper[rises], failed[1:][rises], strict=True)
            return [Step(*map(float, step)) for step in steps]
        failed[1:] = np.cumsum(np.diff(failed) * gain[:-1])
        failed = _minorant_step(failed / failed[-1], first, last, weight)
    raise InputError("rows", "The Turnbull estimate did not converge on these rows.")


def _innermost(data: LifeData) -> tuple[Floats, Floats, NDArray[np.intp], NDArray[np.intp]]:
    """The intervals that can hold any chance, and the slice of them that each row covers."""
    rows = len(data.count)
    ends = np.concatenate([data.lower, data.upper])
    # At one age, an exact time opens first, then intervals close, and then the next ones open.
    order = np.lexsort(
        (np.concatenate([np.where(data.lower == data.upper, 0, 2), [1] * rows]), ends)
    )
    opens = order < rows
    closing = np.flatnonzero(opens[:-1] & ~opens[1:]) + 1
    passed = np.searchsorted(closing, np.argsort(order), side="right")
    return ends[order[closing - 1]], ends[order[closing]], passed[:rows], passed[rows:]


def _minorant_step(
    failed: Floats, first: NDArray[np.intp], last: NDArray[np.intp], weight: Floats
) -> Floats:
    """A Newton step on the diagonal, made to rise with age, and cut back until it gains."""
    size, chance = len(failed), failed[last] - failed[first]
    pull = weight / chance
    slope = (np.bincount(last, pull, size) - np.bincount(first, pull, size))[1:-1]
    curve = (np.bincount(last, pull / chance, size) + np.bincount(first, pull / chance, size))[1:-1]
    wanted = isotonic_regression(failed[1:-1] + slope / curve, weights=curve).x
    step: Floats = np.pad(wanted.clip(0, 1) - failed[1:-1], 1)
    for _ in range(8):
        change = (step[last] - step[first]) / chance
        if change.min() > -0.999 and weight @ np.log1p(change) > 0:
            return failed + step
        step /= 2
    return failed
