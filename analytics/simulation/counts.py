"""The distribution of the number of failed units, when each has a chance of its own."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

Floats = NDArray[np.float64]
Wholes = NDArray[np.int64]

# Larger fleets are cut into this many blocks of neighbours, which share one chance.
MOST_BLOCKS = 4096
_NEGLIGIBLE = 1e-11


@dataclass(frozen=True)
class Counts:
    """The chance of each count from `least` up. Those too rare to matter are left off."""

    least: int
    chances: Floats

    @property
    def values(self) -> Wholes:
        return np.arange(self.least, self.least + len(self.chances))

    def chance_of_more_than(self, counts: Wholes) -> Floats:
        at_least = np.append(np.cumsum(self.chances[::-1])[::-1], 0.0)
        return at_least[np.clip(counts + 1 - self.least, 0, len(self.chances))]


def blocks(units: int) -> tuple[Wholes, Floats]:
    """The size of each block of a fleet, and its middle, where unit i's is i − ½."""
    count = min(units, MOST_BLOCKS)
    edges = np.arange(count + 1) * units // count
    return np.diff(edges), (edges[1:] + edges[:-1]) / 2


def failed_counts(sizes: Wholes, chances: Floats, weights: Floats | None = None) -> Counts:
    """Failures among blocks of `sizes` independent units, each failed with its block's chance.

    Several rows of `chances` are mixed by `weights`. The count's characteristic function is
    inverted over its likely values only, where a few dozen frequencies hold all of it.
    """
    chances = np.atleast_2d(chances)
    means, variances = chances @ sizes, (chances * (1 - chances)) @ sizes
    reach = 7.5 * math.sqrt(variances.max()) + 14
    least = max(math.floor(means.min() - reach), 0)
    width = min(math.ceil(means.max() + reach), int(sizes.sum())) - least + 1

    angles = 2 * np.pi * np.arange(width // 2 + 1) / width
    angles = angles[variances.min() * (1 - np.cos(angles)) < 32]
    factors = 1 + chances[:, None, :] * np.expm1(1j * angles)[:, None]
    if sizes.max() > 1:
        factors **= sizes
    mixed = np.average(factors.prod(axis=2), axis=0, weights=weights)
    found = np.fft.irfft(np.conj(mixed * np.exp(-1j * angles * least)), width)

    # Rounding in the powers leaves a floor of noise that grows with the fleet.
    likely = np.flatnonzero(found > max(_NEGLIGIBLE, -4 * found.min()))
    kept = np.maximum(found[likely[0] : likely[-1] + 1], 0)
    return Counts(least + int(likely[0]), kept / kept.sum())


def found_failed_counts(units: int, share: float) -> Counts:
    """D of appendix D: one round of inspections, each finding a failure with chance `share`."""
    return failed_counts(np.array([units]), np.array([share]))


def in_service_counts(units: int, exposure: float) -> Counts:
    """Appendix D: unit i is failed with chance 1 − exp(−exposure·(i − d)/N), d uniform."""
    sizes, middles = blocks(units)
    # Gauss–Legendre points average over d, which matters more when units are few and frail.
    degree = min(3 + int(8 * math.sqrt(exposure / units)), 200)
    points, weights = special.roots_legendre(degree)
    waits = (middles + points[:, None] / 2) / units
    return failed_counts(sizes, -np.expm1(-exposure * waits), weights)
