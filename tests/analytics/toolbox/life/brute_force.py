"""Likelihood-ratio bounds of many samples at once, by bisection and a grid.

It shares no code with the fit, and uses no derivatives. A unit of age t has the standard score
z = level + slope · ln t. Arrays run over samples, then slopes, then rows.
"""

import numpy as np
from scipy import special, stats

FLATTEST, STEEPEST = 1e-9, 1e4
GOLDEN = (5**0.5 - 1) / 2
# Crowded towards both ends, where the edge of the region turns fastest.
PLACES = (1 - np.cos(np.linspace(0, np.pi, 12))) / 2


class Profile:
    """`samples` are lists of (lower, upper, count), with infinity as a survivor's upper."""

    def __init__(self, samples, distribution, confidence):
        rows = np.tile([1.0, np.inf, 0.0], (len(samples), max(map(len, samples)), 1))
        for place, sample in enumerate(samples):
            rows[place, : len(sample)] = sample
        self.is_lognormal = distribution == "lognormal"
        with np.errstate(all="ignore"):
            self.lower, self.upper = (np.log(rows[:, None, :, end]) for end in (0, 1))
            self.count, self.exact = rows[:, None, :, 2], self.lower == self.upper
            # At the best level, a score of 0 lies among the ages seen or near them.
            ages = np.where(np.isfinite(self.upper), self.upper, self.lower)
            self.first, self.last = ages.min(axis=2), ages.max(axis=2)
            self._trace(distribution == "exponential", stats.chi2.ppf(confidence, 1) / 2)

    @np.errstate(all="ignore")
    def bounds(self, quantity, at):
        """Each sample's two ends: of the logarithm, or of the score at `at` for reliability."""
        rising = 1 if quantity == "reliability" else -1
        return np.hstack([self._end(quantity, at, sign, sign * rising) for sign in (-1, 1)])

    def _end(self, quantity, at, sign, side):
        """The best of a grid of slopes, and then of ever finer grids around it."""
        slopes, ridge, levels = self.slopes, self.ridge, self.levels[side]
        values = sign * self._value(quantity, at, levels, slopes)
        for _ in range(0 if quantity == "shape" else 3):
            around = (values.argmax(axis=1)[:, None] + [-1, 1]).clip(0, slopes.shape[1] - 1)
            # The region is convex, so the line between two points inside it is inside too.
            slopes, ridge = (
                np.linspace(*np.take_along_axis(each, around, 1).T, 8, axis=1)
                for each in (slopes, ridge)
            )
            levels = self._level_at_edge(ridge, slopes, side)
            values = sign * self._value(quantity, at, levels, slopes)
        return sign * values.max(axis=1, keepdims=True)

    def _value(self, quantity, at, level, slope):
        if quantity == "reliability":
            values = level + slope * np.log(at)
        elif quantity == "shape":
            values = np.log(1 / slope if self.is_lognormal else slope)
        elif quantity == "mean":
            extra = 0.5 / slope**2 if self.is_lognormal else special.gammaln(1 + 1 / slope)
            values = extra - level / slope
        elif quantity == "scale":
            values = -level / slope
        else:
            law = stats.norm if self.is_lognormal else stats.gumbel_l
            values = (law.ppf({"median": 0.5, "b10": 0.1, "b1": 0.01}[quantity]) - level) / slope
        return values

    def _trace(self, has_no_shape, drop):
        """The highest and lowest level within `drop` of the peak, at each slope of a grid."""
        ones = np.ones((len(self.count), 1))
        ends = np.log([FLATTEST, STEEPEST]) * ones
        best = 0 * ones
        if not has_no_shape:
            best = _highest(lambda log: self._ridge(np.exp(log))[1], *np.hsplit(ends, 2), 22)
        floor = self._ridge(np.exp(best))[1] - drop
        slopes = ones
        if not has_no_shape:
            ends = _edge(lambda log: self._ridge(np.exp(log))[1] > floor, best, ends, 22)
            low, high = np.hsplit(np.exp(ends), 2)
            slopes = np.hstack([low + (high - low) * PLACES, low * (high / low) ** PLACES[1:-1]])
        self.floor, self.slopes = floor, np.sort(slopes)
        self.ridge = self._ridge(self.slopes)[0]
        self.levels = {side: self._level_at_edge(self.ridge, self.slopes, side) for side in (-1, 1)}

    def _level_at_edge(self, inside, slopes, side):
        outside = inside + 30 * side
        return _edge(lambda level: self._height(level, slopes) > self.floor, inside, outside, 20)

    def _ridge(self, slope):
        span = -slope * self.last - 8, -slope * self.first + 8
        level = _highest(lambda level: self._height(level, slope), *span, 28)
        return level, self._height(level, slope)

    def _height(self, level, slope):
        level, slope = level[..., None], slope[..., None]
        low, high = level + slope * self.lower, level + slope * self.upper
        if self.is_lognormal:
            flip = low > 0
            near = special.log_ndtr(np.where(flip, -low, high))
            far = special.log_ndtr(np.where(flip, -high, low))
            chance, density = near + np.log1p(-np.exp(far - near)), -low * low / 2
        else:
            before, by = np.exp(low.clip(max=600)), np.exp(high.clip(max=700))
            chance = np.log(-np.expm1(before - by)) - before
            chance = np.where(high < -30, high + np.log1p(-np.exp(low - high)), chance)
            density = low - before
        terms = np.where(self.exact, density + np.log(slope), chance)
        return (self.count * np.nan_to_num(terms, nan=-1e200, neginf=-1e200)).sum(axis=2)


def _highest(function, low, high, steps):
    """Golden-section search. `kept` is the best place yet, and `low` the end that is farther."""
    kept = low + GOLDEN * (high - low)
    top = function(kept)
    for _ in range(steps):
        tried = low + GOLDEN * (kept - low)
        value = function(tried)
        gains = value > top
        low, high = np.where(gains, low, high), np.where(gains, kept, tried)
        kept, top = np.where(gains, tried, kept), np.maximum(value, top)
    return kept


def _edge(is_inside, inside, outside, steps):
    for _ in range(steps):
        middle = (inside + outside) / 2
        holds = is_inside(middle)
        inside, outside = np.where(holds, middle, inside), np.where(holds, outside, middle)
    return inside
