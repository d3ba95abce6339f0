"""The interval that meets a goal at the worst time of year."""

import cmath
import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from analytics.procedure import Settings
from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.belief import Belief
from analytics.procedure.adaptive.risk import risk_for
from analytics.toolbox.seasons.wave import YEARLY, Wave
from fleet.terms import Goal


def worst_season_months(wave: Wave, units: int, settings: Settings) -> float:
    """The indicated interval, were the goal judged at its worst moment. 0 if there is none.

    At that moment, T months of the wave do as much harm as T·(1 + swing·felt(T)) months of the
    year-round rate. The risk is averaged over the errors of the rate and of the swing.
    """
    whole_wait = settings.goal == Goal.FOUND or (settings.together and settings.goal == Goal.SHARE)
    felt = _felt_by_a_whole_wait if whole_wait else _felt_by_even_ages
    coverage, overhaul = settings.coverage or 1, settings.overhaul_months or 1
    # Failures that wait for an overhaul have their seasons too.
    missed = (1 - coverage) / coverage * overhaul * wave.swing * _felt_by_even_ages(overhaul)

    def longest(error: float) -> float:
        steady = risk_for(settings, units).longest(_belief(wave.rate, error)) - missed
        if steady <= 0:
            return 0.0
        shortest = steady / (2 + wave.swing)
        return float(
            brentq(lambda t: t * (1 + wave.swing * felt(t)) - steady, shortest, 2 * steady)
        )

    of_rate = wave.rate_error / wave.rate
    if not (roughly := longest(of_rate)):
        return 0.0
    of_swing = wave.swing_error * felt(roughly) / (1 + wave.swing * felt(roughly))
    return max(longest(math.hypot(of_rate, of_swing)) - settings.visit_months, 0.0)


def _felt_by_a_whole_wait(months: float) -> float:
    """The share of the swing that is left in the mean rate over this long."""
    return abs(float(np.sinc(months / 12)))


def _felt_by_even_ages(months: float) -> float:
    """The same for units of every age up to this. It is not 0 at 12 months, but 1/π."""
    angle = YEARLY * months
    return 1.0 if angle < 1e-3 else abs(2 * (1 - 1j * angle - cmath.exp(-1j * angle)) / angle**2)


def _belief(rate: float, error: float) -> Belief:
    """Normal in the logarithm of the rate. What lies beyond the grid goes to its ends."""
    below = ndtr((grid.EDGES[1:-1] - math.log(rate)) / error)
    return Belief(np.diff(below, prepend=0.0, append=1.0))
