"""How often is a fleet that follows one calculation over its target? Summed, with no sampling.

Run `python -m benchmarks.breach_rates`. The exit status is 1 if the exact method is ever over
target more often than its confidence allows. The formula's worst is shown beside it.
"""

from itertools import product

import numpy as np
from scipy import stats
from scipy.interpolate import CubicSpline

from analytics.procedure import Method, Settings, indicated_interval
from analytics.simulation.counts import Floats, blocks, failed_counts

SIZES = (*range(1, 21), 25, 30, 39, 40, 50, 59, 60, 79, 99, 100, 119, 150, 199, 200, 299, 300)
LARGER_SIZES = (399, 500, 501, 999, 1000, 2000)
TARGETS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
CONFIDENCES = (0.8, 0.95, 0.99)
TRUE_SHARES = np.concatenate([np.geomspace(0.0001, 0.5, 120), np.linspace(0.51, 0.95, 45)])
_RARE = 1e-9


def breach_curve(units: int, allowed: int) -> CubicSpline:
    """The chance of too many failed against log exposure, by other code than the method's own."""
    sizes, middles = blocks(units)

    def chances(log_exposures: Floats) -> Floats:
        failing = -np.expm1(-np.outer(np.exp(log_exposures), middles / units))
        tails = [
            failed_counts(sizes, row).chance_of_more_than(np.array(allowed)) for row in failing
        ]
        return np.array(tails)

    knots = np.linspace(-30, 10, 41)
    for points in (36, 150):
        tails = chances(knots)
        knots = np.linspace(knots[tails < _RARE][-1], knots[tails > 1 - _RARE][0], points)
    return CubicSpline(knots, chances(knots))


def breach_rates(units: int, settings: Settings, curve: CubicSpline) -> Floats:
    """For each true share: the chance of each count found, times that of a breach after it."""
    found = np.arange(units + 1)
    ratios = [
        indicated_interval(units, count, 12, settings=settings).ratio for count in found.tolist()
    ]
    exposures = np.outer(-np.log1p(-TRUE_SHARES), ratios)
    breaches = curve(np.log(np.clip(exposures, *np.exp(curve.x[[0, -1]]))))
    return np.asarray((stats.binom.pmf(found, units, TRUE_SHARES[:, None]) * breaches).sum(axis=1))


def main() -> int:
    worst: dict[tuple[str, float], tuple[float, int, float, float]] = {}
    for units, target in product(SIZES + LARGER_SIZES, TARGETS):
        curve = breach_curve(units, Settings(target=target).allowed_failed(units))
        for method, confidence in product((Method.FORMULA, Method.EXACT), CONFIDENCES):
            settings = Settings(target=target, confidence=confidence, method=method)
            rates = breach_rates(units, settings, curve)
            case = (float(rates.max()), units, target, float(TRUE_SHARES[rates.argmax()]))
            worst[method, confidence] = max(worst.get((method, confidence), case), case)

    print(f"{len(SIZES + LARGER_SIZES)} sizes, {len(TARGETS)} targets, {len(TRUE_SHARES)} shares")
    for (name, confidence), (rate, units, target, share) in worst.items():
        print(
            f"{name:<8}at {confidence:.0%}: over target {rate:.4%} of the time at worst "
            f"({units:,} units, target {target:.1%}, {share:.2%} found failed)"
        )
    kept = all(worst[Method.EXACT, confidence][0] <= 1 - confidence for confidence in CONFIDENCES)
    return 0 if kept else 1


if __name__ == "__main__":
    raise SystemExit(main())
