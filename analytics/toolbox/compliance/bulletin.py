"""The bulletin's two rules of thumb. Evidence is the log of the odds: E = ln(C / (1 − C)).

Each rule is E = 1.8138 √N × margin, and so can be solved for the limit or the reliability.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import fmean, linear_regression, stdev
from typing import Any

_LOG_FLOAT = 700


class RuleOfThumb(StrEnum):
    LOG_PARAMETRIC = "log-parametric"
    MOMENTS = "moments"


class Side(StrEnum):
    """A lower limit is the least allowed, and an upper limit the most."""

    LOWER = "lower"
    UPPER = "upper"

    @property
    def sign(self) -> int:
        """Of a value less the limit, when the value complies."""
        return 1 if self is Side.LOWER else -1

    def height(self, reliability: float) -> float:
        """Where a limit that this share complies with lies on Weibull paper."""
        above = math.log(reliability) if self is Side.LOWER else math.log1p(-reliability)
        return math.log(-above)

    def reliability(self, height: float) -> float:
        exposure = math.exp(min(height, _LOG_FLOAT))
        return math.exp(-exposure) if self is Side.LOWER else -math.expm1(-exposure)


def from_log(log: float) -> float | None:
    """None for a limit too far out to be a number."""
    return math.exp(log) if abs(log) < _LOG_FLOAT else None


def median_ranks(count: int) -> list[float]:
    return [(place - 0.3) / (count + 0.4) for place in range(1, count + 1)]


def rank_heights(count: int) -> list[float]:
    return [Side.UPPER.height(rank) for rank in median_ranks(count)]


def rank_slope(values: Sequence[float]) -> float:
    """The least-squares slope of the median ranks on the values, on Weibull paper."""
    return linear_regression(sorted(map(math.log, values)), rank_heights(len(values))).slope


def weibull_skewness(slope: float) -> float:
    # Past this the skewness is within 0.001 of its limit, and rounding would swamp it.
    step = 1 / min(slope, 10_000)
    second, third = (
        math.expm1(math.lgamma(1 + n * step) - n * math.lgamma(1 + step)) for n in (2, 3)
    )
    return (third - 3 * second) / math.pow(second, 1.5)


def _weight(values: Sequence[float]) -> float:
    """The bulletin's 1.8138 is the deviation of the logistic distribution."""
    return math.pi / math.sqrt(3) * math.sqrt(len(values))


@dataclass(frozen=True)
class LogParametric:
    """A line of the Weibull slope, drawn through the worst result at its median rank."""

    values: Sequence[float]
    side: Side
    slope: float

    def evidence(self, limit: float, reliability: float) -> float:
        margin = self.side.sign * (self.side.height(reliability) - self._height(limit))
        return _weight(self.values) * margin

    def reliability(self, limit: float, evidence: float) -> float:
        return self.side.reliability(self._height(limit) + self._shift(evidence))

    def limit(self, reliability: float, evidence: float) -> float | None:
        rise = self.side.height(reliability) - self._shift(evidence) - self._height(1)
        return from_log(rise / self.slope)

    def _shift(self, evidence: float) -> float:
        return self.side.sign * evidence / _weight(self.values)

    def _height(self, value: float) -> float:
        worst = min if self.side is Side.LOWER else max
        rank_height = worst(rank_heights(len(self.values)))
        return rank_height + self.slope * math.log(value / worst(self.values))


@dataclass(frozen=True)
class Moments:
    """Deviations from the mean to the limit, less the Pearson III score of the reliability."""

    values: Sequence[float]
    side: Side
    skewness: float
    given_score: float | None = None

    def score(self, reliability: float) -> float:
        """Deviations from the mean to the value that this share complies with."""
        if self.given_score is not None:
            return self.given_score
        sign = self.side.sign
        return sign * float(_pearson3().ppf(1 - reliability, sign * self.skewness))

    def evidence(self, limit: float, reliability: float) -> float:
        margin = self.side.sign * (self.score(reliability) - self._deviations(limit))
        return _weight(self.values) * margin

    def reliability(self, limit: float, evidence: float) -> float:
        sign = self.side.sign
        score = sign * self._deviations(limit) + evidence / _weight(self.values)
        return 1 - float(_pearson3().cdf(score, sign * self.skewness))

    def limit(self, reliability: float, evidence: float) -> float | None:
        deviations = self.score(reliability) - self.side.sign * evidence / _weight(self.values)
        limit = fmean(self.values) + deviations * stdev(self.values)
        return limit if limit > 0 else None

    def _deviations(self, limit: float) -> float:
        return (limit - fmean(self.values)) / stdev(self.values)


def _pearson3() -> Any:
    # Imported late, since SciPy's distributions would slow every start of the site.
    from scipy.stats import pearson3

    return pearson3
