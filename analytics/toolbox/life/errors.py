"""How far simulated estimates fall from the truth, in a size that does not grow with the runs."""

import math
from typing import Any

import numpy as np

from analytics.toolbox.life.data import Floats

BINS = 1024
# In standard errors. Half the bins lie within this, and the rest reach to infinity.
CORE = 3.0
# An estimate e^100 times the truth counts as that, so that its fourth power is still a number.
WILDEST = 100.0


class Errors:
    """Sums of powers of one measure's relative errors, and a histogram for their percentiles."""

    def __init__(self, standard_error: float) -> None:
        self._core = CORE * (min(standard_error, 1.0) if standard_error > 0 else 1e-12)
        self._sums = np.zeros(3)
        self._bins = np.zeros(BINS, np.int64)

    def add(self, log_ratios: Floats) -> None:
        log_ratios = log_ratios.clip(-WILDEST, WILDEST)
        errors = np.exp(log_ratios) - 1.0
        squares = errors * errors
        self._sums += errors.sum(), squares.sum(), (squares * squares).sum()
        places = log_ratios / (np.abs(log_ratios) + self._core) * (BINS / 2) + BINS / 2
        self._bins += np.bincount(places.astype(np.intp), minlength=BINS)

    def as_json(self) -> dict[str, Any]:
        held = np.flatnonzero(self._bins)
        first, last = (int(held[0]), int(held[-1])) if len(held) else (0, -1)
        bins = self._bins[first : last + 1].tolist()
        return {"sums": self._sums.tolist(), "first_bin": first, "bins": bins}

    def merge(self, part: dict[str, Any]) -> None:
        self._sums += part["sums"]
        first = part["first_bin"]
        self._bins[first : first + len(part["bins"])] += np.array(part["bins"], np.int64)

    @property
    def runs(self) -> int:
        return int(self._bins.sum())

    @property
    def bias(self) -> float:
        return float(self._sums[0] / self.runs)

    @property
    def rmse(self) -> float | None:
        """None if there are no runs, or one of them was too wild to count in full."""
        if not self.runs or self._sums[1] > math.exp(2 * WILDEST - 1):
            return None
        return math.sqrt(self._sums[1] / self.runs)

    @property
    def variance_share(self) -> float | None:
        """The share of the mean squared error that is scatter, and not bias."""
        return max(1 - (self.bias / self.rmse) ** 2, 0.0) if self.rmse else None

    @property
    def kurtosis(self) -> float:
        """3 for normal errors, and far more when a few wild runs make up the mean square."""
        _, squares, fourths = self._sums
        return float(self.runs * (fourths / squares) / squares) if squares else 0.0

    @property
    def width(self) -> float | None:
        """From the 2.5th percentile to the 97.5th, as a share of the truth."""
        if not self.runs:
            return None
        return self._percentile(0.975) - self._percentile(0.025) if self._sums[1] else 0.0

    def _percentile(self, share: float) -> float:
        below, wanted = np.cumsum(self._bins), share * self.runs
        index = int(np.searchsorted(below, wanted))
        place = (index + 1 - (below[index] - wanted) / self._bins[index]) / (BINS / 2) - 1
        return math.exp(min(self._core * place / max(1 - abs(place), 1e-15), WILDEST))
