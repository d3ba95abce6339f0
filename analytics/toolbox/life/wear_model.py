"""A Weibull fit to monthly counts of failures, where the rate may also change with the calendar.

A count may cover units of several ages. It is taken as binomial, at their mean chance of failing.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import xlogy

from analytics.procedure import Ages, Month
from analytics.toolbox.life.data import Floats

LEAST_SHAPE, MOST_SHAPE = 0.05, 12.0
MAX_STEPS = 60
# Three Gauss–Legendre points stand for an even run of ages.
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(3)
# Nothing shorter than about an hour, since an age of zero has no logarithm.
LEAST_AGE = 0.001


class Count(NamedTuple):
    """`failed` of the units inspected in a month at these ages."""

    month: Month
    ages: tuple[Ages, ...]
    failed: int

    @property
    def inspected(self) -> int:
        return sum(run.size for run in self.ages)

    @property
    def mean_age(self) -> float:
        return sum(run.mean * run.size for run in self.ages) / self.inspected


class Curve(NamedTuple):
    """The best fit at one shape. `terms` are the log hazard's constant and any drift."""

    shape: float
    terms: Floats
    deviance: float
    chances: Floats


class Sample:
    """Counts as arrays. Each has a few points, with an age and a share of the count's units."""

    def __init__(self, counts: Sequence[Count]) -> None:
        runs = np.array([(index, *run) for index, each in enumerate(counts) for run in each.ages])
        owner, size, youngest, step = runs.T[:, :, None]
        ages = youngest + step * ((size - 1) + np.sqrt(size**2 - 1) * NODES) / 2
        # A run of one age needs only one point.
        shares = np.where(step > 0, NODE_WEIGHTS / 2, [0, 1, 0])
        used = shares.ravel() > 0
        self.owner = owner.astype(np.intp).repeat(len(NODES))[used]
        self.ages = np.maximum(ages.ravel()[used], LEAST_AGE)
        self.inspected = np.array([each.inspected for each in counts], float)
        self.failed = np.array([each.failed for each in counts], float)
        self.weights = (size * shares).ravel()[used] / self.inspected[self.owner]
        self.months = np.array([each.month - counts[0].month for each in counts])
        # Calendar time runs to 0 at the middle of the last month.
        self.seen = (self.months - self.months[-1]).astype(float)[self.owner]
        self.centre = float(np.average(self.mean(np.log(self.ages)), weights=self.inspected))
        self.log_ages = np.log(self.ages) - self.centre

    def mean(self, values: Floats) -> Floats:
        """Of each count's points."""
        means: Floats = np.bincount(self.owner, self.weights * values).astype(float)
        return means

    def trend(self) -> Floats:
        """When each unit's wait fell, at its middle, in decades before the last month."""
        return np.asarray((self.seen - self.ages / 2) / 120)

    def before(self, moment: float) -> Floats:
        """The share of each unit's wait that fell before a moment."""
        return np.asarray(1 - np.clip((self.seen - moment) / self.ages, 0, 1))


class Model:
    """Hazard = exp(constant + drift · `calendar`) · age^shape. `calendar` is 0 at the end."""

    def __init__(self, sample: Sample, calendar: Floats | None = None) -> None:
        self.sample = sample
        ones = np.ones(len(sample.ages))
        self._design = np.array([ones] if calendar is None else [ones, calendar])
        self._curves: dict[float, Curve] = {}
        ends = math.log(LEAST_SHAPE), math.log(MOST_SHAPE)
        found = minimize_scalar(lambda x: self.at(math.exp(x)).deviance, bounds=ends)
        self.best = min(self.at(math.exp(found.x)), self.at(1.0), key=lambda each: each.deviance)

    def at(self, shape: float) -> Curve:
        if shape not in self._curves:
            self._curves[shape] = self._fit(shape)
        return self._curves[shape]

    @property
    def has_peak(self) -> bool:
        """The likelihood falls away on both sides of the best shape."""
        ends = (self.at(shape).deviance for shape in (LEAST_SHAPE, MOST_SHAPE))
        return min(ends) > self.best.deviance + 1e-3

    @property
    def dispersion(self) -> float:
        """How many times more the months scatter than chance allows, by Pearson's measure."""
        sample, chances = self.sample, self.best.chances
        expected = sample.inspected * chances
        excess = np.bincount(sample.months, sample.failed - expected)
        variance = np.bincount(sample.months, expected * (1 - chances))
        # One failure where a hundredth was expected is no sign of scatter.
        telling = variance > 0.5
        pearson = float((excess[telling] ** 2 / variance[telling]).sum())
        freedom = int(telling.sum()) - len(self._design) - 1
        return max(pearson / freedom, 1.0) if freedom > 0 else 1.0

    def shape_bounds(self, slack: float) -> tuple[float, float]:
        """The shapes whose deviance is within `slack` of the best. An open end is 0 or infinite."""

        def excess(log_shape: float) -> float:
            drop = max(self.at(math.exp(log_shape)).deviance - self.best.deviance, 0)
            return math.sqrt(drop) - math.sqrt(slack)

        def bound(end: float, if_open: float) -> float:
            ends = math.log(self.best.shape), math.log(end)
            return math.exp(brentq(excess, *ends, xtol=1e-5)) if excess(ends[1]) > 0 else if_open

        return bound(LEAST_SHAPE, 0.0), bound(MOST_SHAPE, math.inf)

    def scale(self, curve: Curve) -> float:
        """At the rate of the last month."""
        return math.exp(min(self.sample.centre - float(curve.terms[0]) / curve.shape, 700))

    def gains(self, calendars: Sequence[Floats]) -> Floats:
        """The score test: about how far each of these terms would lower the best deviance."""
        sample, curve = self.sample, self.best
        _, slopes = self._chances(curve.shape, curve.terms)
        spread = np.sqrt(sample.inspected / (curve.chances * (1 - curve.chances)))
        residuals = (sample.failed / sample.inspected - curve.chances) * spread
        present, added = (
            np.array([sample.mean(slopes * term) * spread for term in terms]).T
            for terms in ([*self._design, sample.log_ages], calendars)
        )
        new = added - present @ np.linalg.lstsq(present, added, rcond=1e-9)[0]
        gains: Floats = (residuals @ new) ** 2 / ((new**2).sum(0) + 1e-9)
        return gains

    def _fit(self, shape: float) -> Curve:
        """Fisher scoring, with each step halved until it gains."""
        sample, terms = self.sample, np.zeros(len(self._design))
        exposure = sample.inspected @ sample.mean(np.exp(shape * sample.log_ages))
        terms[0] = math.log(sample.failed.sum() / exposure)
        chances, slopes = self._chances(shape, terms)
        deviance = self._deviance(chances)
        for _ in range(MAX_STEPS):
            jacobian = np.array([sample.mean(slopes * term) for term in self._design])
            weighted = jacobian * (sample.inspected / (chances * (1 - chances)))
            score = weighted @ (sample.failed / sample.inspected - chances)
            step = np.linalg.solve(weighted @ jacobian.T + 1e-9 * np.eye(len(terms)), score)
            step /= max(float(np.abs(step @ self._design).max()) / 3, 1)
            while step @ score > 1e-7:
                trial = self._chances(shape, terms + step)
                if (lower := self._deviance(trial[0])) < deviance:
                    break
                step /= 2
            else:
                break
            terms, (chances, slopes), deviance = terms + step, trial, lower
        return Curve(shape, terms, deviance, chances)

    def _chances(self, shape: float, terms: Floats) -> tuple[Floats, Floats]:
        """Each count's chance of failure, and how each point's moves with its log hazard."""
        hazard = np.exp(np.minimum(terms @ self._design + shape * self.sample.log_ages, 30))
        chances = self.sample.mean(-np.expm1(-hazard)).clip(1e-100, 1 - 1e-14)
        return chances, hazard * np.exp(-hazard)

    def _deviance(self, chances: Floats) -> float:
        failed, inspected = self.sample.failed, self.sample.inspected
        sound = inspected - failed
        terms = xlogy(failed, failed / (inspected * chances)) + xlogy(
            sound, sound / (inspected * (1 - chances))
        )
        return 2 * float(terms.sum())
