"""Does reading 1,000,000 rows take at most 10 times a bare `csv.reader` pass, and under 1 GB?

Run `python -m benchmarks.reading`. The exit status is 1 if either is missed for any file.
"""

import csv
import multiprocessing
import resource
import sys
import tempfile
import time
from collections import deque
from pathlib import Path

from benchmarks import made_up_logs
from inspections.reading import read_records

ROWS = 1_000_000
MOST_RATIO = 10
MOST_BYTES = 1_000_000_000
REPEATS = 3
FILES = (
    (made_up_logs.results, ","),
    (made_up_logs.timed_results, ";"),
    (made_up_logs.tallies, ","),
    (made_up_logs.units, ","),
)


def measure(path: Path, separator: str) -> tuple[float, float, int]:
    """The best processor time of each, and the peak memory of the whole process."""
    bare, ours = [], []
    for _ in range(REPEATS):
        start = time.process_time()
        with path.open(encoding="utf-8", newline="") as file:
            deque(csv.reader(file, delimiter=separator), maxlen=0)
        middle = time.process_time()
        summary = read_records(path.read_bytes()).summary
        bare.append(middle - start)
        ours.append(time.process_time() - middle)
        if (summary.inspected or summary.units or 0) < ROWS:
            raise RuntimeError(f"Rows were lost: {summary}")
    return min(bare), min(ours), peak_bytes()


def peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def main() -> int:
    met = True
    with tempfile.TemporaryDirectory(prefix="fleetcadence-benchmark-") as folder:
        for lines, separator in FILES:
            path = Path(folder, "log.csv")
            with path.open("w", encoding="utf-8", newline="") as file:
                file.writelines(lines(ROWS))
            with multiprocessing.get_context("spawn").Pool(1) as fresh:
                bare, ours, peak = fresh.apply(measure, (path, separator))
            print(
                f"{lines.__name__:<14}{path.stat().st_size / 1e6:>4.0f} MB  csv.reader {bare:.2f} s"
                f"  read {ours:.2f} s  × {ours / bare:.1f} (at most {MOST_RATIO})"
                f"  peak {peak / 1e6:.0f} MB"
            )
            met &= ours / bare <= MOST_RATIO and peak < MOST_BYTES
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
