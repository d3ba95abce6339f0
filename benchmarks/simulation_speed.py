"""Are the studies quick, and does their memory stay the same however many runs they make?

Run `python -m benchmarks.simulation_speed`. The exit status is 1 if any ratio misses.
"""

import gc
import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

from analytics.procedure import upper_limit
from analytics.simulation import PolicyStudy, simulate, validate

UNITS, FOUND_FAILED, RATIO, RUNS = 1800, 0.03, 1.0, 200_000
COMPARED_FLEETS = (40, 0.04), (300, 0.08), (12_000, 0.15)
LEAST_SPEED_UP = 100
MOST_COST_RATIO = 2
MOST_ADAPTIVE_RATIO = 3
MOST_MEMORY_RATIO = 1.1

Work = Callable[..., object]
validation = partial(validate, units=UNITS, found_failed=FOUND_FAILED, ratio=RATIO, seed=1)
policy = partial(simulate, interval=12, found_failed=0.15, seed=1)


def draw_each_unit() -> float:
    """The report's experiment in NumPy, with a draw for each unit inspected and each in service."""
    random, batch, exceeded = np.random.default_rng(1), 100, 0
    limits = np.array([upper_limit(UNITS, failed, RATIO).upper_limit for failed in range(200)])
    step = -RATIO * np.log1p(-FOUND_FAILED) / UNITS
    # d is fixed at ½, and the draws are single precision: both favour this side.
    chances = (-np.expm1(-step * (np.arange(UNITS) + 0.5))).astype(np.float32)
    for _ in range(RUNS // batch):
        found = (random.random((batch, UNITS), np.float32) < FOUND_FAILED).sum(axis=1)
        failed = (random.random((batch, UNITS), np.float32) < chances).sum(axis=1)
        exceeded += int(np.count_nonzero(failed / UNITS > limits[found]))
    return exceeded / RUNS


def seconds(work: Work) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def in_turns(repeats: int, *works: Work) -> list[float]:
    """Median times. Taking turns lets other work on the machine slow each alike."""
    turns = [[seconds(work) for work in works] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*turns, strict=True)]


def peak_bytes(work: Work) -> int:
    gc.collect()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def validation_is_quick() -> bool:
    print(f"exceeded: {draw_each_unit():.4f} by unit, {validation(runs=RUNS)['exceedance']:.4f}")
    plain, ours = in_turns(3, draw_each_unit, partial(validation, runs=RUNS))
    print(
        f"validation: {plain:.2f} s by unit, {ours * 1000:.1f} ms: "
        f"× {plain / ours:.0f} (at least {LEAST_SPEED_UP})"
    )
    return plain / ours >= LEAST_SPEED_UP


def size_costs_little() -> bool:
    small, large = in_turns(5, *(partial(policy, units=size, runs=10) for size in (1200, 10**6)))
    print(
        f"a policy run: {small * 100:.0f} ms at 1,200 units, {large * 100:.0f} ms at 1,000,000: "
        f"× {large / small:.2f} (at most {MOST_COST_RATIO})"
    )
    return large / small <= MOST_COST_RATIO


def adaptive_costs_little(units: int, found_failed: float) -> bool:
    """The method's own policy alone: the two beside it in a study would flatter the ratio."""
    fleet = {"units": units, "interval": 12, "found_failed": found_failed, "runs": 4, "seed": 1}
    studies = (PolicyStudy(fleet | {"method": method}) for method in ("formula", "adaptive"))
    formula, adaptive = in_turns(5, *(study.own_figures for study in studies))
    print(
        f"a run of {units:,} units: {formula * 250:.0f} ms by the formula, {adaptive * 250:.0f} ms "
        f"adaptive: × {adaptive / formula:.2f} (at most {MOST_ADAPTIVE_RATIO})"
    )
    return adaptive / formula <= MOST_ADAPTIVE_RATIO


def memory_is_flat(name: str, study: Work, few: int, many: int) -> bool:
    before, after = (peak_bytes(partial(study, runs=runs)) for runs in (few, many))
    print(
        f"{name} memory: {before / 1024:,.0f} KiB for {few:,} runs, {after / 1024:,.0f} KiB for "
        f"{many:,}: × {after / before:.2f} (at most {MOST_MEMORY_RATIO})"
    )
    return after / before <= MOST_MEMORY_RATIO


def main() -> int:
    results = [
        validation_is_quick(),
        size_costs_little(),
        *(adaptive_costs_little(*fleet) for fleet in COMPARED_FLEETS),
        memory_is_flat("validation", validation, 100_000, 10_000_000),
        memory_is_flat("policy", partial(policy, units=1200, years=4), 100, 600),
    ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    raise SystemExit(main())
