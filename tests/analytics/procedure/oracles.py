"""The engine's mathematics again, slowly and plainly, sharing no code with it."""

from decimal import Decimal, localcontext

import numpy as np
from scipy import interpolate, optimize, stats


def formula_limit(units, inspected, failed, ratio, confidence=0.95, z_beta=2.1):
    """(F, F_U) from appendix C as printed, in 80 digits, with a numerical derivative."""
    with localcontext(prec=80):
        k, quarter, step = Decimal(ratio), Decimal("0.25"), Decimal("1e-30")

        def mean(share):
            return 1 + (1 - (1 - share) ** k) / (k * (1 - share).ln())

        r = min(max(Decimal(failed), quarter), inspected - quarter) / inspected
        r_beta = r + Decimal(z_beta) * (r * (1 - r) / units).sqrt()
        r_beta = min(r_beta, max(r, 1 - quarter / units))
        rho = -k * (1 - r_beta).ln()
        service = ((1 - (-rho).exp()) - (1 - (-2 * rho).exp()) / 2) / (units * rho)
        slope = (mean(r + step) - mean(r - step)) / (2 * step)
        variance = service + slope**2 * r_beta * (1 - r_beta) / inspected
        upper = mean(r) + Decimal(stats.norm.ppf(confidence)) * variance.sqrt()
        return float(mean(r)), min(float(upper), 1.0)


def chance_of_more_than(count, units, exposures):
    """The tail of the number failed in service, by adding one unit at a time."""
    exposures = np.atleast_1d(exposures)
    chances = np.zeros((count + 1, len(exposures)))
    chances[0] = 1
    for unit in range(units):
        failing = chances * -np.expm1(-exposures * (unit + 0.5) / units)
        chances -= failing
        chances[1:] += failing[:-1]
    return 1 - chances.sum(axis=0)


def exact_solver(units, allowed):
    """The exact method's ratio, from that tail and a sum over thousands of thin slices."""
    coarse = np.linspace(-30, 12, 169)
    tails = chance_of_more_than(allowed, units, np.exp(coarse))
    knots = np.linspace(coarse[tails < 1e-8][-1], coarse[tails > 1 - 1e-8][0], 300)
    tail = interpolate.CubicSpline(knots, chance_of_more_than(allowed, units, np.exp(knots)))
    edges = np.linspace(knots[0], knots[-1], 3001)
    weights, thresholds = np.diff(tail(edges)), np.exp((edges[1:] + edges[:-1]) / 2)

    def solve(inspected, failed, confidence):
        def excess(log_ratio):
            shares = -np.expm1(-thresholds / np.exp(log_ratio))
            return weights @ stats.beta.sf(shares, failed + 1, inspected - failed) - 1 + confidence

        return np.exp(optimize.brentq(excess, -20, 20, xtol=1e-7))

    return solve


def each_age(runs):
    return [run.youngest + index * run.step for run in runs for index in range(run.size)]
