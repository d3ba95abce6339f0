"""Likelihood-ratio bounds: how far a quantity ranges where the likelihood is near its peak.

A concave log-likelihood makes that region convex. So each ray from the peak leaves it once, and
one walk round its edge serves every quantity.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from analytics.toolbox.life.data import Floats
from analytics.toolbox.life.likelihood import Likelihood
from analytics.toolbox.life.newton import MAX_EVALUATIONS, Peak

RAYS = 12
# A region can reach a slope of zero, where lives have no bound. Rays stop this near to it.
LEAST_SLOPE_SHARE = 1e-9


class _Edge(NamedTuple):
    """A point on the region's edge, and how far along its ray it lies."""

    level: float
    slope: float
    distance: float


class Region:
    """Where the log-likelihood is within `deviate`²/2 of its peak. `root` makes it near round."""

    def __init__(self, likelihood: Likelihood, peak: Peak, root: Floats, deviate: float) -> None:
        self._likelihood, self._peak, self._root, self._deviate = likelihood, peak, root, deviate
        self._one_parameter = not root[1].any()
        self._angles = np.linspace(0, 2 * math.pi, 2 if self._one_parameter else RAYS, False)
        self._edge = [self._edge_at(angle, deviate) for angle in self._angles]

    def extent(self, quantity: Callable[[float, float], float]) -> tuple[float, float]:
        """The least and the greatest value of a function of the level and the slope."""
        return self._least(quantity), -self._least(lambda level, slope: -quantity(level, slope))

    def _least(self, quantity: Callable[[float, float], float]) -> float:
        values = [quantity(point.level, point.slope) for point in self._edge]
        if self._one_parameter:
            return min(values)
        # The mean life can have two dips along the edge. Every other quantity has one.
        dips = (ray for ray in range(RAYS) if values[ray - 2] > values[ray - 1] <= values[ray])
        return min(*values, *(self._least_near(ray - 1, quantity) for ray in dips))

    def _least_near(self, ray: int, quantity: Callable[[float, float], float]) -> float:
        point, middle, gap = self._edge[ray], self._angles[ray], 2 * math.pi / RAYS

        def value_at(angle: float) -> float:
            nonlocal point
            point = self._edge_at(angle, point.distance)
            return quantity(point.level, point.slope)

        ends = middle - gap, middle + gap
        found = minimize_scalar(value_at, bounds=ends, method="bounded", options={"xatol": 1e-4})
        return float(found.fun)

    def _edge_at(self, angle: float, guess: float) -> _Edge:
        level, slope, top = self._peak
        up, along = (self._root @ [math.cos(angle), math.sin(angle)]).tolist()
        wall = slope * (LEAST_SLOPE_SHARE - 1) / along if along < 0 else math.inf
        inside, outside, distance = 0.0, math.inf, min(guess, wall)
        for _ in range(MAX_EVALUATIONS):
            with np.errstate(all="ignore"):
                there = self._likelihood(level + distance * up, slope + distance * along)
            # The root of the drop is nearly straight in the distance, so Newton's steps suit it.
            root = math.sqrt(2 * max(top.value - there.value, 0))
            inside, outside = (distance, outside) if root < self._deviate else (inside, distance)
            falling = -(up * there.l + along * there.s)
            step = (self._deviate - root) * root / falling if falling > 0 else math.nan
            # A short step alone proves nothing: by the wall, the likelihood falls like a cliff.
            if abs(step) < 1e-4 * distance and abs(root / self._deviate - 1) < 1e-4:
                distance = min(distance + step, wall)
                break
            if inside == wall or outside - inside < 1e-9 * distance:
                break
            if (
                not inside < distance + step < min(outside, 4 * distance)
                or root > 4 * self._deviate
            ):
                step = min((inside + outside) / 2, 4 * distance) - distance
            distance = min(distance + step, wall)
        return _Edge(level + distance * up, slope + distance * along, distance)
