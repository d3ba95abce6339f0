"""The three life distributions, and the figures that follow from a level and a slope."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np
from scipy.special import gammaln, ndtr, ndtri

from analytics.toolbox.life.data import Floats, LifeData
from analytics.toolbox.life.likelihood import Likelihood, LognormalLikelihood, WeibullLikelihood

QUANTITIES = ("scale", "shape", "median", "mean", "b10", "b1", "reliability")
FAILED_BY = {"median": 0.5, "b10": 0.1, "b1": 0.01}
# The exponential of anything greater is past the largest float.
LARGEST_LOG = 709.0

# These take a number or an array, and give the same back.
Elementwise = Callable[[Any], Any]


class Distribution(StrEnum):
    WEIBULL = "weibull"
    EXPONENTIAL = "exponential"
    LOGNORMAL = "lognormal"


@dataclass(frozen=True)
class Family:
    """`score` is the standard score of a failed share, and `surviving` the reliability at one."""

    title: str
    likelihood: Callable[[LifeData], Likelihood]
    score: Elementwise
    surviving: Elementwise
    log_mean_over_scale: Elementwise
    shape_power: int = 1
    fixed_slope: float | None = None

    def unbounded(self, quantity: str, level: Any, slope: Any, log_age: float) -> Any:
        """A quantity on a scale with no ends: the score at `log_age`, or else its logarithm.

        Ages, in and out, are measured from the likelihood's centre.
        """
        if quantity == "reliability":
            return level + slope * log_age
        if quantity == "shape":
            return self.shape_power * np.log(slope)
        if quantity == "mean":
            return self.log_mean_over_scale(slope) - level / slope
        return (
            self.score(FAILED_BY[quantity]) - level if quantity in FAILED_BY else -level
        ) / slope

    def natural(self, quantity: str, unbounded: float, centre: float) -> float:
        """The way back from `unbounded`."""
        if quantity == "reliability":
            return float(self.surviving(unbounded))
        logarithm = unbounded if quantity == "shape" else unbounded + centre
        return math.exp(logarithm) if logarithm < LARGEST_LOG else math.inf

    def standard_error(
        self, quantity: str, level: float, slope: float, log_age: float, root: Floats
    ) -> float:
        """The delta method on the unbounded scale. `root @ root.T` is the covariance."""
        step = 1e-5 * np.array([1, slope])
        levels, slopes = (
            level + step[0] * np.array([1, -1, 0, 0]),
            slope + step[1] * np.array([0, 0, 1, -1]),
        )
        values = self.unbounded(quantity, levels, slopes, log_age)
        return float(np.linalg.norm((values[::2] - values[1::2]) / (2 * step) @ root))


def _extreme_value_score(share: Any) -> Any:
    return np.log(-np.log1p(-share))


def _extreme_value_surviving(score: Any) -> Any:
    return np.exp(-np.exp(np.minimum(score, LARGEST_LOG)))


WEIBULL = Family(
    "Weibull",
    WeibullLikelihood,
    _extreme_value_score,
    _extreme_value_surviving,
    lambda slope: gammaln(1 + 1 / slope),
)
FAMILIES = {
    Distribution.WEIBULL: WEIBULL,
    Distribution.EXPONENTIAL: replace(WEIBULL, title="exponential", fixed_slope=1.0),
    Distribution.LOGNORMAL: Family(
        "lognormal",
        LognormalLikelihood,
        ndtri,
        lambda score: ndtr(-score),
        lambda slope: 0.5 / slope**2,
        shape_power=-1,
    ),
}
