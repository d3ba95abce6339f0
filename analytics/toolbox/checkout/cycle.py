"""One cycle from check to check, with time counted in downtimes so that no unit can overflow.

With survival v and V its integral from 0, Florio's equations 2.1 and 2.2 come to

    G(T) = [V(T) − V(R) + (1 − q) v(T) V(R)] / T.

T²G′ falls and then rises towards a limit below zero, so it crosses zero at most once.
Below, u = ln(T/R), x = pT^k and r = pR^k, where k = m + 1 is the Weibull shape.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scipy import integrate, optimize, special

# ln r past which the part fails so soon that the best T is R to the last digit.
_HOPELESS = 36
_LOG_MOST = 700


@dataclass(frozen=True)
class Cycle:
    log_r: float
    k: float
    q: float

    def readiness(self, u: float) -> float:
        x, r = self._x(u), self._x(0)
        if r <= 1:
            lost = self.q * math.exp(-x) - math.expm1(-x)
            ready = self._mean_survival(x) - self._mean_survival(r) * lost * math.exp(-u)
        else:
            kept = self._kept() * math.exp(-self._added(u))
            ready = math.exp(-r - u) * (self._later_life(u) + kept)
        return min(max(ready, 0.0), 1.0)

    def best(self) -> float:
        """The u ≥ 0 with the greatest readiness."""
        if self.log_r > _HOPELESS:
            return 0.0
        gain = self._gain if self.log_r <= 0 else self._late_gain
        if gain(0) <= 0:
            return 0.0
        r = self._x(0)
        far = math.log1p(100 / r) if r > 1 else math.log(100) - self.log_r
        return root(gain, 0, far / self.k)

    def early_root(self) -> float | None:
        """For k = 2, the u < 0 at which G′ is zero, where the model no longer means anything."""
        if self.q == 0:
            return None
        small_x = math.log(self.q) + math.log(self._mean_survival(self._x(0)) / 8)
        near, far = (min(log_x - self.log_r, 0) / 2 for log_x in (small_x, math.log(25)))
        return root(self._gain, near, far) if self._gain(near) > 0 > self._gain(far) else None

    def elasticities(self, u: float) -> tuple[float, float, float] | None:
        """d ln T / d ln (p, q, R) at the best u, by implicit differentiation of G′ = 0."""
        x, r, k, q = self._x(u), self._x(0), self.k, self.q
        bend = k * x * (math.exp(u) + self._kept() * (k - 1 - k * x))
        if bend <= 0:
            return None
        by_q = q * self._mean_survival(r) * (1 + k * x) / bend
        if r <= 1:
            by_r = math.exp(-r) * (math.expm1(x) - k * x + q * (1 + k * x)) / bend
        else:
            by_r = (math.exp(self._added(u)) - (1 - q) * math.exp(-r) * (1 + k * x)) / bend
        # Changing the unit of time scales T, R and p^(−1/k) alike.
        return (by_r - 1) / k, by_q, by_r

    def _gain(self, u: float) -> float:
        """T²G′/R, arranged so that nothing cancels when failures are rare."""
        x = self._x(u)
        lost = math.exp(-x) * (self.q - (1 - self.q) * self.k * x) - math.expm1(-x)
        return self._mean_survival(self._x(0)) * lost - math.exp(u) * self._failed_life(x)

    def _late_gain(self, u: float) -> float:
        """T²G′/(R v(R)), for a part that seldom outlasts one downtime."""
        last = math.exp(u) - self._kept() * (1 + self.k * self._x(u))
        return math.exp(-self._added(u)) * last - self._later_life(u)

    def _x(self, u: float) -> float:
        return math.exp(min(self.log_r + self.k * u, _LOG_MOST))

    def _added(self, u: float) -> float:
        """x − r."""
        return self._x(u) * -math.expm1(-self.k * u)

    def _kept(self) -> float:
        """(1 − q) V(R)/R."""
        return (1 - self.q) * self._mean_survival(self._x(0))

    def _later_life(self, u: float) -> float:
        """(V(T) − V(R)) / (R v(R))."""
        r, power = self._x(0), 1 / self.k - 1
        most = min(self._added(u), 50)
        area = integrate.quad(lambda d: math.exp(-d) * (1 + d / r) ** power, 0, most)[0]
        return float(area) / (self.k * r)

    def _mean_survival(self, x: float) -> float:
        """V(T)/T."""
        return self._failed_life(x) + math.exp(-x)

    def _failed_life(self, x: float) -> float:
        """V(T)/T − v(T): the part of it that comes from parts that fail before T."""
        a = 1 / self.k
        if x <= 1:
            return x * math.exp(-x) / (1 + a) * float(special.hyp1f1(1, 2 + a, x))
        return math.gamma(1 + a) * float(special.gammainc(1 + a, x)) * math.pow(x, -a)


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(optimize.brentq(function, low, high, xtol=1e-300, rtol=1e-14, maxiter=5000))
