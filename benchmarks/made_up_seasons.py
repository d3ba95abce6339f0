"""Made-up fleets of monthly counts whose failure rate follows the calendar, many at a time."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from analytics.procedure import History, Month, Settings, Tally
from analytics.procedure.failed_count import Floats

START = Month.of(2015, 1)
STEPS_IN_A_MONTH = 8
# The rate is followed from this long before the start, when the first units were last seen.
MONTHS_BEFORE = 24
# A month's group is drawn as this many parts, each seen at its own moment.
PARTS = 4

Factor = Callable[[Floats], Floats]


def season(swing: float) -> Factor:
    return lambda month: 1 + swing * np.sin(2 * np.pi * month / 12)


@dataclass(frozen=True)
class Story:
    """An established fleet, in which the share `found` fail in 12 months at the usual rate.

    `factor` multiplies the rate at each moment, in months from the start. `scatter` is the
    standard deviation of a factor on each month's group alone, and `storms` of a factor on each
    calendar month, which every unit lives through. `changes` gives new intervals by month.
    """

    units: int
    interval: int
    months: int
    found: float = 0.15
    factor: Factor = np.ones_like
    scatter: float = 0.0
    storms: float = 0.0
    changes: Mapping[int, int] = field(default_factory=dict)

    @property
    def rate(self) -> float:
        return -math.log1p(-self.found) / 12

    def quotas(self) -> list[int]:
        sizes, interval, turn = [], self.interval, 0
        for month in range(self.months):
            if month in self.changes:
                interval, turn = self.changes[month], 0
            sizes.append((turn + 1) * self.units // interval - turn * self.units // interval)
            turn += 1
        return sizes

    def failures(self, seed: int, runs: int) -> Floats:
        """Found failed, by run and month."""
        random = np.random.default_rng(seed)
        moments = np.arange(-MONTHS_BEFORE, self.months, 1 / STEPS_IN_A_MONTH)
        by_month = _gamma(random, self.storms, (runs, MONTHS_BEFORE + self.months))
        rates = by_month.repeat(STEPS_IN_A_MONTH, 1) * self.factor(moments + 0.5 / STEPS_IN_A_MONTH)
        hazards = np.pad(rates.cumsum(1), ((0, 0), (1, 0))) * self.rate / STEPS_IN_A_MONTH

        # The k-th inspection is of the unit last seen at the (k − N)-th.
        quotas = np.array(self.quotas())
        done = np.concatenate([[-self.units, 0], quotas.cumsum()])
        clock = np.concatenate([[-self.interval], np.arange(self.months + 1)])
        sizes = np.diff(quotas[:, None] * np.arange(PARTS + 1) // PARTS)
        middles = sizes.cumsum().reshape(sizes.shape) - sizes / 2

        def hazard_at(inspections: Floats) -> Floats:
            steps = (np.interp(inspections, done, clock) + MONTHS_BEFORE) * STEPS_IN_A_MONTH
            whole = np.minimum(steps.astype(int), len(moments) - 1)
            return np.asarray(hazards[:, whole] + np.diff(hazards)[:, whole] * (steps - whole))

        exposures = hazard_at(middles) - hazard_at(middles - self.units)
        exposures *= _gamma(random, self.scatter, (runs, self.months, 1))
        return np.asarray(random.binomial(sizes, -np.expm1(-exposures)).sum(2))

    def history(self, failures: Floats, settings: Settings | None = None) -> History:
        counts = enumerate(zip(self.quotas(), failures, strict=True))
        return History(
            units=self.units,
            interval_months=self.interval,
            start_month=START,
            established=True,
            settings=settings or Settings(),
            tallies=[Tally(START + month, due, int(failed)) for month, (due, failed) in counts],
            interval_changes={START + month: new for month, new in self.changes.items()},
        )


def _gamma(random: np.random.Generator, deviation: float, shape: tuple[int, ...]) -> Floats:
    return random.gamma(deviation**-2, deviation**2, shape) if deviation else np.ones(shape)


def months_over_target(story: Story, interval: int, target: float = 0.05) -> float:
    """The share of month ends with too many failed, once the fleet has settled on `interval`."""
    parts, random = 100, np.random.default_rng(0)
    ages = (np.arange(parts) + 0.5) * interval / parts
    rates = story.rate * story.factor(np.arange(12)[:, None] - ages)
    exposures = (rates.cumsum(1) - rates / 2) * interval / parts
    failed = random.binomial(story.units // parts, -np.expm1(-exposures), (300, 12, parts)).sum(2)
    return float(np.mean(failed > target * story.units))
