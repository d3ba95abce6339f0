"""Does the policy study agree with a separate implementation's figures, within sampling error?

Run `python -m benchmarks.policy_table [RUNS]`. The exit status is 1 if any figure does not.
Each fleet is established at 12 months, with a goal of 5% at 95%, and runs for 20 years.
"""

import math
import statistics
import sys
from typing import NamedTuple

from analytics.simulation import simulate
from analytics.study import Json

THEIR_RUNS = 500
MOST_ERRORS = 3
JUMP_MONTHS = (36, 48, 60)
DETECTION_TOLERANCE_MONTHS = 2


class Row(NamedTuple):
    """The figures are text, since their last digit says how they were rounded."""

    units: int
    found_failed: float
    method: str
    trigger: str
    false_alarms_per_decade: str
    months_over_target: str
    effort: str
    detection_months: int | None


ROWS = (
    Row(40, 0.04, "formula", "published", "3.1", "0.000", "11.8", 10),
    Row(40, 0.04, "exact", "calibrated", "0.4", "0.027", "1.78", 60),
    Row(300, 0.08, "formula", "published", "4.7", "0.002", "1.68", 6),
    Row(300, 0.08, "formula", "calibrated", "0.7", "0.006", "1.38", 11),
    Row(300, 0.08, "exact", "calibrated", "0.7", "0.015", "1.20", None),
    Row(12_000, 0.15, "formula", "published", "0.2", "0.000", "1.17", 3),
    Row(12_000, 0.15, "formula", "calibrated", "0.1", "0.000", "1.16", 3),
)
MEANS = ("false_alarms_per_decade", "months_over_target", "effort")


def run(row: Row, runs: int, jump: int | None = None) -> Json:
    return simulate(
        units=row.units,
        interval=12,
        found_failed=row.found_failed,
        method=row.method,
        trigger=row.trigger,
        jump=f"{jump}:2" if jump else None,
        runs=runs,
        seed=jump or 1996,
    )


def agrees(row: Row, result: Json, key: str) -> bool:
    theirs: str = getattr(row, key)
    rounding = 0.5 * 10.0 ** -len(theirs.partition(".")[2])
    error = result[f"{key}_error"] * math.sqrt(1 + result["runs"] / THEIR_RUNS)
    return bool(abs(result[key] - float(theirs)) <= rounding + MOST_ERRORS * error)


def detection_agrees(row: Row, runs: int) -> bool:
    """Their median is one figure for all three times of the jump."""
    if row.detection_months is None:
        return True
    results = [run(row, runs // len(JUMP_MONTHS), month) for month in JUMP_MONTHS]
    medians = [result["median_detection_months"] or math.inf for result in results]
    ranges = [result["median_detection_range"] for result in results]
    low = statistics.mean(low or math.inf for low, _ in ranges) - DETECTION_TOLERANCE_MONTHS
    high = statistics.mean(high or math.inf for _, high in ranges) + DETECTION_TOLERANCE_MONTHS
    good = low <= row.detection_months <= high
    report("months to detect", f"{medians}, 95% in {ranges}", row.detection_months, good)
    return good


def report(name: str, ours: str, theirs: object, good: bool) -> None:
    print(f"  {name:<25}{ours}; theirs {theirs}{'' if good else '  DIFFERS'}", flush=True)


def main(runs: int = THEIR_RUNS) -> int:
    checks = []
    for row in ROWS:
        print(f"{row.units:,} units, {row.found_failed:.0%}, {row.method}, {row.trigger}")
        result = run(row, runs)
        for key in MEANS:
            checks.append(agrees(row, result, key))
            ours = f"{result[key]:.4f} (standard error {result[f'{key}_error']:.4f})"
            report(key, ours, getattr(row, key), checks[-1])
        checks.append(detection_agrees(row, runs))
    return 0 if all(checks) else 1


if __name__ == "__main__":
    raise SystemExit(main(*map(int, sys.argv[1:2])))
