"""The maximum-likelihood fit of one distribution to life data."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from analytics.toolbox.life.data import Floats, LifeData, Rows, check_time
from analytics.toolbox.life.existence import (
    NoMaximumError,
    Reason,
    bound_without_a_curve,
    obstacle,
)
from analytics.toolbox.life.families import FAMILIES, QUANTITIES, Distribution, Family
from analytics.toolbox.life.likelihood import Likelihood
from analytics.toolbox.life.newton import Peak, climb
from analytics.toolbox.life.region import LEAST_SLOPE_SHARE, Region
from analytics.toolbox.life.words import figure
from fleet import limits
from fleet.limits import InputError
from fleet.wording import percent


class Bounds(NamedTuple):
    """Two-sided. An end that the data leave open is 0 or infinite."""

    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Fit:
    """For the lognormal, `scale` is the median e^μ and `shape` is σ.

    A quantity is one of `QUANTITIES`. Reliability is at the age `at`, by default the oldest seen.
    """

    data: LifeData = field(repr=False)
    distribution: Distribution
    confidence: float
    scale: float
    shape: float
    log_likelihood: float
    _likelihood: Likelihood = field(repr=False)
    _peak: Peak = field(repr=False)

    @property
    def family(self) -> Family:
        return FAMILIES[self.distribution]

    @property
    def aic(self) -> float:
        return 2 * (1 if self.family.fixed_slope else 2) - 2 * self.log_likelihood

    def estimate(self, quantity: str, at: float | None = None) -> float:
        return self._natural(quantity, self._unbounded(quantity, at))

    def wald_bounds(self, quantity: str, at: float | None = None) -> Bounds:
        """Normal bounds on the logarithm, or on the standard score of a reliability."""
        middle, (level, slope, _) = self._unbounded(quantity, at), self._peak
        error = self.family.standard_error(quantity, level, slope, self._log_age(at), self._root)
        return self._bounds(
            quantity, middle - self._deviate * error, middle + self._deviate * error
        )

    def likelihood_bounds(self, quantity: str, at: float | None = None) -> Bounds:
        """All values that a likelihood-ratio test would not reject. Better with few failures."""
        _check_quantity(quantity)
        log_age = self._log_age(at)
        ends = self._region.extent(
            lambda level, slope: self.family.unbounded(quantity, level, slope, log_age)
        )
        if quantity == "shape":
            middle, wall = self._unbounded(quantity, at), -math.log(2 * LEAST_SLOPE_SHARE)
            ends = (
                ends[0] if middle - ends[0] < wall else -math.inf,
                ends[1] if ends[1] - middle < wall else math.inf,
            )
        return self._bounds(quantity, *ends)

    @property
    def _deviate(self) -> float:
        return float(ndtri((1 + self.confidence) / 2))

    @cached_property
    def _root(self) -> Floats:
        """A square root of the covariance of the level and the slope."""
        top = self._peak.local
        tilt = top.ls / top.ll
        along = 0 if self.family.fixed_slope else (top.ls * tilt - top.ss) ** -0.5
        return np.array([[(-top.ll) ** -0.5, -tilt * along], [0, along]])

    @cached_property
    def _region(self) -> Region:
        return Region(self._likelihood, self._peak, self._root, self._deviate)

    def _log_age(self, at: float | None) -> float:
        age = self.data.oldest if at is None else check_time("at", at)
        return math.log(age) - self._likelihood.centre

    def _unbounded(self, quantity: str, at: float | None) -> float:
        _check_quantity(quantity)
        level, slope, _ = self._peak
        return float(self.family.unbounded(quantity, level, slope, self._log_age(at)))

    def _natural(self, quantity: str, unbounded: float) -> float:
        return self.family.natural(quantity, unbounded, self._likelihood.centre)

    def _bounds(self, quantity: str, *ends: float) -> Bounds:
        return Bounds(*sorted(self._natural(quantity, end) for end in ends))


def fit(
    rows: Rows, distribution: str = "weibull", *, confidence: float = limits.DEFAULT_CONFIDENCE
) -> Fit:
    """The curve under which rows of (lower, upper, count) are likeliest.

    A row adds count · ln(F(upper) − F(lower)), or the log density for an exact time: Lu and
    Anderson-Cook, *Choosing a reliability inspection plan for interval censored data*, 2017.
    Raises `NoMaximumError` if no curve is best.

    >>> round(fit([(0, 100, 3), (100, 200, 7), (200, 300, 9), (300, None, 31)]).shape, 3)
    1.867
    """
    if not isinstance(distribution, str) or distribution not in FAMILIES:
        raise InputError("distribution", f"Must be one of: {', '.join(FAMILIES)}.")
    limits.CONFIDENCE.check("confidence", confidence)
    data, kind = LifeData.of(rows), Distribution(distribution)
    family = FAMILIES[kind]
    reason = obstacle(data, free_shape=not family.fixed_slope)
    if reason is None:
        with np.errstate(all="ignore"):
            likelihood = family.likelihood(data)
            peak = climb(likelihood, family.fixed_slope)
        if peak:
            scale = family.natural("scale", -peak.level / peak.slope, likelihood.centre)
            if 0 < scale < math.inf:
                shape = peak.slope**family.shape_power
                return Fit(data, kind, confidence, scale, shape, peak.local.value, likelihood, peak)
    reason = reason or Reason.NOT_CONVERGED
    raise NoMaximumError(family.title, reason, _offer(data, family, reason, confidence))


def _offer(data: LifeData, family: Family, reason: Reason, confidence: float) -> str:
    if reason in (Reason.NO_FAILURES, Reason.NO_SURVIVORS):
        return bound_without_a_curve(data, confidence)
    if family.fixed_slope:
        return ""
    try:
        constant = fit(data, Distribution.EXPONENTIAL, confidence=confidence)
    except NoMaximumError:
        return ""
    lower, upper = constant.likelihood_bounds("mean")
    return (
        f"If you can assume a constant failure rate, the exponential fit gives a mean life of "
        f"{figure(constant.scale)} ({percent(confidence, exact=True)} bounds {figure(lower)} to "
        f"{figure(upper)})."
    )


def _check_quantity(quantity: str) -> None:
    if quantity not in QUANTITIES:
        raise InputError("quantity", f"Must be one of: {', '.join(QUANTITIES)}.")
