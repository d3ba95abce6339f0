"""How a simulated fleet really stood in each month, by the measure of its own goal."""

from collections.abc import Sequence

import numpy as np

from analytics.simulation.counts import Floats, Wholes
from analytics.simulation.fleets import Fleet
from analytics.simulation.world import PARTS, World
from fleet.terms import Goal

# The units that stand for a month's group, as shares of the way through it.
_PLACES = (np.arange(4) + 0.5) / 4


def measured(world: World, fleet: Fleet, inspected: Sequence[int], interval: int) -> Wholes:
    """Out of `world.full_scale`, once every month has passed. `interval` is the last in force."""
    later_month, later_size = _next_inspection(world, inspected, interval)
    if world.goal == Goal.SHARE:
        if world.together:
            fleet.pass_month(later_month, later_size)
        return fleet.failed_in_service()

    # Each month goes by the true chances of the units that are inspected in it, or else next.
    past = range(-world.interval_months, 0)
    gap = [0] * (later_month - world.months)
    sizes = np.array([*map(world.group_size, past), *inspected, *gap, later_size])
    before = np.cumsum(sizes) - sizes
    worked = np.flatnonzero(sizes[len(past) :]) + len(past)
    turns = before[worked, None] + (sizes[worked, None] * _PLACES).astype(np.int64)

    def time_of(turn: Wholes) -> Floats:
        index = np.searchsorted(before, turn, side="right") - 1
        first, step = world.visit(index - len(past), sizes[index])
        return np.asarray(first + step * (turn - before[index]))

    # Units take their turns in a ring, so each was last seen a whole fleet's turns ago.
    chances = world.chance_failed(time_of(turns - world.units), time_of(turns)).mean(axis=1)
    following = np.searchsorted(worked - len(past), np.arange(world.months))
    return np.asarray(np.rint(chances[following] * PARTS), np.int64)


def _next_inspection(world: World, inspected: Sequence[int], interval: int) -> tuple[int, int]:
    """The month and the size of the first work after the study, which ends the last waits."""
    done = [month for month, count in enumerate(inspected) if count]
    last = done[-1] if done else -world.interval_months
    size = world.units if world.together else max(world.units // interval, 1)
    return max(last + interval * size // world.units, world.months), size
