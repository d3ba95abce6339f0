"""Does replaying 20 years cost at most 1.5 times as much at 10,000,000 units as at 12,000?

Run `python -m benchmarks.replay_scale`. The exit status is 1 if any ratio is over.
"""

import gc
import math
import statistics
import time
import tracemalloc

import numpy as np

from analytics.procedure import (
    History,
    Method,
    Month,
    Procedure,
    Settings,
    Tally,
    exact,
    failed_count,
    replay,
)
from analytics.procedure.adaptive import risk

SMALL, LARGE = 12_000, 10_000_000
MOST_RATIO = 1.5
MONTHS = 240
REPEATS = 25
START = Month.of(2000, 1)


def twenty_years(units: int, method: Method) -> History:
    """The same life at any size: short and missed months, changes, and a rate that doubles."""
    settings, random = Settings(method=method), np.random.default_rng(1996)
    intervals = {START + 12: 7, START + 124: 3, START + 190: 6}
    sizes = {START + 60: units * 9 // 10, START + 150: units}
    procedure = Procedure(units, 12, START, established=True, settings=settings)
    tallies = []
    for index, month in enumerate(START.through(START + MONTHS - 1)):
        if month in sizes:
            procedure.change_size(sizes[month])
        if month in intervals:
            procedure.change_interval(intervals[month])
        done_share = 0 if index % 37 == 36 else 0.8 if index % 5 == 4 else 1
        inspected = math.ceil(procedure.opening.due * done_share)
        ages = procedure.step(inspected, None).round.ages
        rate = 0.0135 * (2 if 120 <= index < 170 else 1)
        expected = sum(run.expected_failed(rate) for run in ages)
        failed = int(random.binomial(inspected, expected / max(inspected, 1)))
        tallies.append(Tally(month, inspected, failed))
    return History(
        units=units,
        interval_months=12,
        start_month=START,
        established=True,
        settings=settings,
        tallies=tallies,
        interval_changes=intervals,
        size_changes=sizes,
    )


def run(history: History) -> int:
    """All that a saved record sets off. Returns the number of reviews."""
    result = replay(history)
    result.requested_review()
    result.failed_in_service()
    return len(result.reviews)


def forget() -> None:
    """Empty the engine's caches, or every replay after the first would skip the exact method."""
    exact.solve_ratio.cache_clear()
    failed_count.tail.cache_clear()
    risk.forget()
    gc.collect()


def seconds(history: History) -> float:
    forget()
    start = time.process_time()
    run(history)
    return time.process_time() - start


def peak_bytes(history: History) -> int:
    forget()
    tracemalloc.start()
    run(history)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compare(method: Method) -> bool:
    histories = [twenty_years(units, method) for units in (SMALL, LARGE)]
    # This untimed run also pays for the imports that wait until they are needed.
    reviews = [run(history) for history in histories]
    # The sizes take turns, so that other work on the machine slows both alike.
    turns = [[seconds(history) for history in histories] for _ in range(REPEATS)]
    times = [statistics.median(column) for column in zip(*turns, strict=True)]
    peaks = [peak_bytes(history) for history in histories]

    for history, count, taken, peak in zip(histories, reviews, times, peaks, strict=True):
        print(
            f"{method:<8}{history.units:>11,} units{count:>4} reviews"
            f"{taken * 1000:>8.1f} ms{peak / 1024:>7,.0f} KiB"
        )
    ratios = times[1] / times[0], peaks[1] / peaks[0]
    print(f"{method:<8} time × {ratios[0]:.2f}, memory × {ratios[1]:.2f} (at most {MOST_RATIO})")
    return max(ratios) <= MOST_RATIO


def main() -> int:
    results = [compare(method) for method in Method]
    return 0 if all(results) else 1


if __name__ == "__main__":
    raise SystemExit(main())
