"""One row of the report's tables: DOT/FRA/ORD-96/04, appendix D, sampled and also summed."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np

from analytics.procedure import Method, formula
from analytics.simulation import bounds
from analytics.simulation.counts import (
    Counts,
    Floats,
    Wholes,
    found_failed_counts,
    in_service_counts,
)
from analytics.simulation.exact_limits import exact_limits
from analytics.study import Json

_BATCH = 20_000
_MARGIN_BINS = 2**16
_CHART_BINS = 48


@dataclass(frozen=True)
class Setting:
    method: str
    units: int
    found_failed: float
    ratio: float


@dataclass(frozen=True)
class Promise:
    """`limit_confidence` gives the Z_α in use, which a printed table rounds."""

    confidence: float
    limit_confidence: float
    z_beta: float | None


def _formula_limits(
    setting: Setting, promise: Promise, found: Wholes, checkpoint: Callable[[], None]
) -> Floats:
    units, ratio = setting.units, setting.ratio
    limits = (
        formula.limit(units, units, failed, ratio, promise.limit_confidence, promise.z_beta)
        for failed in found.tolist()
    )
    return np.array([units * limit.upper_limit for limit in limits])


def _exact_limits(
    setting: Setting, promise: Promise, found: Wholes, checkpoint: Callable[[], None]
) -> Floats:
    whole = exact_limits(setting.units, found, setting.ratio, promise.confidence, checkpoint)
    return whole.astype(np.float64)


@dataclass(frozen=True)
class Validated:
    """A method's upper limit, in units, for each count found failed, and how costly that is."""

    limits: Callable[[Setting, Promise, Wholes, Callable[[], None]], Floats]
    settings_in_a_chunk: int
    most_settings: float


# The methods whose limit follows from one round alone. A validation refuses any other.
VALIDATED: dict[str, Validated] = {
    Method.FORMULA.value: Validated(_formula_limits, 9, math.inf),
    Method.EXACT.value: Validated(_exact_limits, 1, bounds.MOST_EXACT_SETTINGS),
}


class Experiment:
    """A round finds some units failed, which sets a limit. Are more than that failed in service?"""

    def __init__(self, setting: Setting, promise: Promise, checkpoint: Callable[[], None]) -> None:
        self._setting, self._promise, self._checkpoint = setting, promise, checkpoint
        exposure = -setting.ratio * math.log1p(-setting.found_failed)
        self._found = found_failed_counts(setting.units, setting.found_failed)
        self._failed = in_service_counts(setting.units, exposure)
        self._limits = VALIDATED[setting.method].limits(
            setting, promise, self._found.values, checkpoint
        )
        self._allowed: Wholes = np.floor(self._limits).astype(np.int64)

    def run(self, runs: int, random: np.random.Generator) -> Json:
        units, limits, failed = self._setting.units, self._limits, self._failed.values
        margins = _Margins(limits.min() - failed[-1], limits.max() - failed[0])
        limit_tally, failed_tally = np.zeros(len(limits), int), np.zeros(len(failed), int)
        exceeded = 0
        for done in range(0, runs, _BATCH):
            self._checkpoint()
            size = min(_BATCH, runs - done)
            # Tallies of two independent samples, paired at random, are a sample of pairs.
            of_limits = random.multinomial(size, self._found.chances)
            of_failed = random.multinomial(size, self._failed.chances)
            drawn = np.repeat(limits, of_limits) - random.permutation(np.repeat(failed, of_failed))
            exceeded += int(np.count_nonzero(drawn < 0))
            margins.add(drawn)
            limit_tally += of_limits
            failed_tally += of_failed

        exceedance = exceeded / runs
        mean_limit = math.fsum(limit_tally * limits) / runs / units
        mean_failed = int(failed_tally @ failed) / runs / units
        return asdict(self._setting) | {
            "exceedance": exceedance,
            "exceedance_error": math.sqrt(exceedance * (1 - exceedance) / runs),
            "exact_exceedance": _mean(self._found, self._failed.chance_of_more_than(self._allowed)),
            "quantile": margins.quantile(1 - self._promise.confidence) / units,
            "mean_limit": mean_limit,
            "exact_mean_limit": _mean(self._found, limits) / units,
            "mean_margin": mean_limit - mean_failed,
            "mean_failed": mean_failed,
            "distribution": self._distribution(limit_tally, failed_tally),
        }

    def _distribution(self, limit_tally: Wholes, failed_tally: Wholes) -> Json:
        """The share of runs whose failed units, and whose limit, fell in each band of counts."""
        samples = {
            "failed": (self._failed.values, failed_tally),
            "limit": (self._allowed, limit_tally),
        }
        seen = np.concatenate([values[tally > 0] for values, tally in samples.values()])
        least, most = int(seen.min()), int(seen.max())
        width = (most - least) // _CHART_BINS + 1
        edges = np.arange(least, most + width + 1, width) - 0.5
        return {"least": least, "width": width} | {
            name: (np.histogram(values, edges, weights=tally)[0] / tally.sum()).tolist()
            for name, (values, tally) in samples.items()
        }


def _mean(counts: Counts, values: Floats) -> float:
    return math.fsum(counts.chances * values)


class _Margins:
    """Limit less failed, in narrow bins that keep their least value, so memory stays the same."""

    def __init__(self, least: float, most: float) -> None:
        self._least, self._scale = least, (_MARGIN_BINS - 1) / max(most - least, 1)
        self._tally = np.zeros(_MARGIN_BINS, np.int64)
        self._values = np.full(_MARGIN_BINS, np.inf)

    def add(self, margins: Floats) -> None:
        bins = ((margins - self._least) * self._scale).astype(np.int64)
        np.add.at(self._tally, bins, 1)
        np.minimum.at(self._values, bins, margins)

    def quantile(self, share: float) -> float:
        """It is negative when more than `share` of the runs exceeded their limit."""
        running = np.cumsum(self._tally)
        below = math.floor(share * running[-1] + 1e-6)
        return float(self._values[np.searchsorted(running, below, side="right")])
