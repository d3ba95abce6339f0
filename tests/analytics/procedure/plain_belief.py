"""The adaptive method's sums as they are defined: on the whole grid, with no shortcut."""

from functools import cache

import numpy as np
from scipy import optimize, special, stats

LOG_RATES = np.linspace(-16, 4, 1001)
RATES = np.exp(LOG_RATES)
SCATTERS, SHARES = np.array([[0.03], [0.2], [0.5]]), np.array([[0.7], [0.2], [0.1]])
# Each point's weight is spread evenly over ± 0.01.
FINE_RATES = np.exp(LOG_RATES[:, None] + np.linspace(-0.0095, 0.0095, 20))


@cache
def blur():
    curves = stats.norm.pdf(LOG_RATES[:, None], LOG_RATES, 0.5)
    return 0.99 * curves / curves.sum(axis=0) + 0.01 / len(RATES)


def starting_table(interval, rate=None):
    curve = special.softmax(LOG_RATES - RATES / (rate or 1 / interval))
    if rate and rate < 1 / interval:
        between = (rate <= RATES) & (1 / interval >= RATES)
        curve = 0.8 * curve + 0.2 * between / between.sum()
    return SHARES * curve


def may_change(table):
    return table * 119 / 120 + SHARES * (blur() @ table.sum(axis=0)) / 120


def expected(ages):
    """From (size, youngest, step) runs. A long run is cut into 50 equal parts."""
    total = 0
    for size, youngest, step in ages:
        parts = min(size, 50) if step else 1
        positions = (np.arange(parts) + 0.5) * size / parts - 0.5
        total -= size * np.expm1(-np.outer(youngest + step * positions, RATES)).mean(axis=0)
    return total


def weigh(table, mean, failed):
    size = 1 / SCATTERS**2
    logs = special.gammaln(failed + size) - special.gammaln(size)
    logs = logs - size * np.log1p(mean / size) - failed * np.log1p(size / mean)
    return special.softmax(np.log(table) + logs)


def tables(rounds, rate=None):
    """The table as the latest usable month left it, after each month."""
    table = belief = starting_table(rounds[0].opening.interval_months, rate)
    for done in rounds:
        table = may_change(table)
        if done.usable:
            table = belief = weigh(table, expected(done.ages), done.failed)
        yield belief


def average(x):
    return 1 + np.expm1(-x) / x


@cache
def more_than(count, units):
    """The chance that more than `count` are failed, as a function of λT, unit by unit."""
    logs = np.linspace(-18, 12, 3001)
    counts = np.zeros((count + 1, len(logs)))
    counts[0] = 1
    for unit in range(units):
        working = np.exp(-np.exp(logs) * (unit + 0.5) / units)
        counts[1:] = counts[1:] * working + counts[:-1] * (1 - working)
        counts[0] *= working
    return lambda x: np.interp(np.log(x), logs, 1 - counts.sum(axis=0))


def breached(settings, units, months, count=None):
    x, target = FINE_RATES * months, settings.target
    if settings.goal == "found":
        return -np.expm1(-x) > target
    if settings.goal == "average":
        found = settings.coverage or 1
        missed = FINE_RATES * (settings.overhaul_months or 0) * (1 - found) / found
        return 1 - (1 - average(x)) * (1 - average(missed + 1e-300)) > target
    count = int(units * target + 1e-9) if count is None else count
    if settings.together:
        return stats.binom.sf(count, units, -np.expm1(-x))
    if units <= 2000:
        return more_than(count, units)(x)
    variance = units * np.expm1(-x) ** 2 / (2 * x)
    return special.ndtr((units * average(x) - count - 0.5) / np.sqrt(variance))


def risk(table, settings, units, months, count=None):
    return table.sum(axis=0) @ breached(settings, units, months, count).mean(axis=1)


def indicated(table, settings, units):
    def excess(log_months):
        return risk(table, settings, units, np.exp(log_months)) - 0.6 * (1 - settings.confidence)

    return 0 if excess(-20) > 0 else np.exp(optimize.brentq(excess, -20, 25, xtol=1e-4))


def count_by_chance(table, window):
    """The mean and variance of the failures in some months, from the table before them."""
    each = np.array([expected(done.ages) for done in window if done.usable])
    total = each.sum(axis=0)
    mean = (table * total).sum()
    scatter = (table * SCATTERS**2 * (each**2).sum(axis=0)).sum()
    return mean, mean + (table * total**2).sum() - mean**2 + scatter
