"""Does a 20-year replay by the adaptive method cost at most 3 times the formula's?

And does its memory stay the same as the fleet grows? Run `python -m benchmarks.adaptive_speed`.
The exit status is 1 if any ratio is over.
"""

import statistics

from analytics.procedure import Method
from benchmarks.replay_scale import peak_bytes, run, seconds, twenty_years

SIZES = (40, 300, 12_000, 10_000_000)
MOST_COST_RATIO = 3
MOST_MEMORY_RATIO = 1.1
REPEATS = 15


def main() -> int:
    costs, peaks = [], []
    for units in SIZES:
        histories = [twenty_years(units, method) for method in (Method.FORMULA, Method.ADAPTIVE)]
        # This untimed run also pays for the imports that wait until they are needed.
        reviews = [run(history) for history in histories]
        # The methods take turns, so that other work on the machine slows both alike.
        turns = [[seconds(history) for history in histories] for _ in range(REPEATS)]
        formula, adaptive = (statistics.median(column) for column in zip(*turns, strict=True))
        costs.append(adaptive / formula)
        peaks.append(peak_bytes(histories[1]))
        print(
            f"{units:>10,} units: formula {formula * 1000:5.1f} ms ({reviews[0]} reviews), "
            f"adaptive {adaptive * 1000:5.1f} ms ({reviews[1]} reviews, "
            f"{peaks[-1] / 1024:,.0f} KiB), × {costs[-1]:.2f}"
        )
    growth = peaks[-1] / peaks[0]
    print(f"Time × {max(costs):.2f} at worst (at most {MOST_COST_RATIO}).")
    print(f"Memory × {growth:.2f} from the smallest to the largest (at most {MOST_MEMORY_RATIO}).")
    return 0 if max(costs) <= MOST_COST_RATIO and growth <= MOST_MEMORY_RATIO else 1


if __name__ == "__main__":
    raise SystemExit(main())
