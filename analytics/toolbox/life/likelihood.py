"""Log-likelihoods of life data, with their first and second derivatives.

A unit of age t has the standard score z = level + slope · (ln t − centre). For the Weibull the
slope is the shape, and for the lognormal it is 1/σ. Both log-likelihoods are concave in
(level, slope). Centring on the data keeps the sums the same in any unit of time.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from analytics.toolbox.life.data import Floats, LifeData

LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Local(NamedTuple):
    """The log-likelihood at a point, and its derivatives in the level (l) and the slope (s)."""

    value: float
    l: float  # noqa: E741
    s: float
    ll: float
    ls: float
    ss: float


class Likelihood(ABC):
    """Far from the maximum it may overflow, so call it under `np.errstate(all="ignore")`."""

    def __init__(self, data: LifeData) -> None:
        self._failed = data.upper < math.inf
        self._age = float(data.upper.min())
        self.centre = math.log(self._age)
        self._lower = np.log(data.lower / self._age)
        self._upper = np.log(data.upper / self._age)
        self._count = data.count

    @abstractmethod
    def __call__(self, level: float, slope: float) -> Local: ...

    @abstractmethod
    def start(self, slope: float | None) -> tuple[float, float]:
        """A level and a slope from which Newton's method has little way to go."""

    def _last_seen(self) -> tuple[Floats, float]:
        """Each row's last log age, and a slope at which the scores stay moderate over them all."""
        ages = np.where(self._failed, self._upper, self._lower)
        span = float(ages.max() - ages.min())
        return ages, 3 / span if span > 3 else 1.0 if span > 0.5 or not span else 0.5 / span


class WeibullLikelihood(Likelihood):
    """A row is survival to `lower`, then a failure within the hazard D that follows.

    Working with ln D, and not with a difference of two chances, loses nothing in narrow intervals.
    """

    def __init__(self, data: LifeData) -> None:
        super().__init__(data)
        seen, exact = data.lower > 0, data.lower == data.upper
        self._seen, count = self._lower[seen], data.count[seen]
        self._moments = np.array([count, count * self._seen, count * self._seen**2])

        spans = self._failed & ~exact
        lower, self._ends, self._spanned = data.lower[spans], self._upper[spans], data.count[spans]
        # A width from age zero is infinite. A huge one gives the same sums, without ∞ × 0.
        self._widths = np.minimum(np.log1p((data.upper[spans] - lower) / lower), 1e200)

        count = data.count[exact]
        self._exact = float(count.sum())
        self._exact_ages = float(count @ self._upper[exact])

    def start(self, slope: float | None) -> tuple[float, float]:
        ages, moderate = self._last_seen()
        slope = slope or moderate
        failed = self._exact + float(self._spanned.sum())
        return math.log(failed / (self._count @ np.exp(slope * ages))), slope

    def __call__(self, level: float, slope: float) -> Local:
        hazard, first, second = self._moments.dot(np.exp(slope * self._seen + level)).tolist()

        share = -np.expm1(-slope * self._widths)
        added = np.exp(np.minimum(slope * self._ends + level, 300.0)) * share
        chance = -np.expm1(-added)
        pull = added / np.expm1(added)
        bend = self._widths / share - self._widths
        lever = self._ends + bend
        weight = self._spanned * pull
        curve = weight * (1.0 - pull - added)
        return Local(
            float(self._spanned.dot(np.log(chance)))
            - hazard
            + self._exact * (math.log(slope) + level - self.centre)
            + self._exact_ages * (slope - 1),
            float(self._spanned.dot(pull)) - hazard + self._exact,
            float(weight.dot(lever)) - first + self._exact / slope + self._exact_ages,
            float(curve.sum()) - hazard,
            float(curve.dot(lever)) - first,
            float(curve.dot(lever * lever) - weight.dot(bend * (bend + self._widths)))
            - second
            - self._exact / slope**2,
        )


class LognormalLikelihood(Likelihood):
    def __init__(self, data: LifeData) -> None:
        super().__init__(data)
        # So narrow an interval is its density times its width, to more digits than a difference.
        exact = self._upper - self._lower <= 1e-6 * min(np.ptp(self._last_seen()[0]), 1)
        self._points, self._at_points = (self._lower + self._upper)[exact] / 2, data.count[exact]
        widths = (data.upper - data.lower)[exact]
        self._constant = float(
            self._at_points
            @ (np.log(np.where(widths, widths, 1)) - self._points - self.centre - LOG_ROOT_TWO_PI)
        )
        self._ends, self._spanned = (
            np.array([self._lower, self._upper])[:, ~exact],
            data.count[~exact],
        )
        # The density is zero at an infinite end, whatever stands here.
        self._finite_ends = np.where(np.isfinite(self._ends), self._ends, 0)

    def start(self, slope: float | None) -> tuple[float, float]:
        ages, slope = self._last_seen()
        return -slope * float(np.average(ages, weights=self._count)), slope

    def __call__(self, level: float, slope: float) -> Local:
        scores, ages, count = slope * self._ends + level, self._finite_ends, self._spanned
        # Each chance is taken in its nearer tail, where it keeps its digits.
        near, far = log_ndtr(np.where(scores[0] > 0, -scores[::-1], scores))
        log_chance = far + np.log(-np.expm1(near - far))
        density = np.exp(-(scores**2) / 2 - LOG_ROOT_TWO_PI - log_chance)
        density[0] *= -1
        tilt = -density * (slope * ages + level)
        by_level, by_slope = density.sum(0), (density * ages).sum(0)

        points, weight = self._points, self._at_points
        exact, z = weight.sum(), slope * points + level
        sums = (
            count @ log_chance + exact * math.log(slope) - weight @ z**2 / 2 + self._constant,
            count @ by_level - weight @ z,
            count @ by_slope + exact / slope - weight @ (z * points),
            count @ (tilt.sum(0) - by_level**2) - exact,
            count @ ((tilt * ages).sum(0) - by_level * by_slope) - weight @ points,
            count @ ((tilt * ages**2).sum(0) - by_slope**2) - weight @ points**2 - exact / slope**2,
        )
        return Local(*map(float, sums))
