"""Does the adaptive method keep its promise, and does a separate implementation agree?

Run `python -m benchmarks.adaptive_trials [table] [goals] [limits] [--times N]`. The exit status
is 1 if a figure disagrees, or if the promise is clearly broken where it is made. Each fleet is
established at 12 months, with a goal of 5% at 95%, and runs for 20 years. ± is a 95% margin.
"""

import argparse
import math
from collections.abc import Iterator
from itertools import compress
from typing import Any, NamedTuple

from analytics.simulation import PolicyStudy
from analytics.simulation.verdicts import MARGIN_ERRORS
from analytics.study import Json

SEED = 1996
THEIR_RUNS = 300
MOST_ERRORS = 3
PROMISED = 0.05
DETECTION_TOLERANCE_MONTHS = 2

OVER, ALARMS, CHANGES = "months_over_target", "false_alarms_per_decade", "changes_per_decade"
FOUND_FAILED = {20: 0.04, 40: 0.04, 300: 0.08, 1200: 0.15, 12_000: 0.15}
# A larger fleet's runs vary less, so it needs fewer for the same error.
RUNS = {20: 100, 40: 100, 300: 60, 1200: 30, 12_000: 30}
STRESSES: dict[str, Json] = {
    "steady": {},
    "jump": {"jump": "120:2"},
    "drift": {"drift": 10},
    "scatter": {"scatter": 0.3},
}
PROMISED_UNDER = ("steady", "jump", "drift")
CHOICES: dict[str, Json] = {
    "average": {"goal": "average"},
    "found": {"goal": "found"},
    "together": {"together": True},
}


class Row(NamedTuple):
    """The other implementation's figures, as text: the last digit says how they were rounded.

    A `method` of None is the default for the size. A `detection` of None is over 60 months.
    """

    units: int
    method: str | None
    effort: str
    over: str
    alarms: str
    changes: str
    jump_over: str
    detection: int | None
    drift_over: str
    scatter_alarms: str

    def means(self, stress: str) -> dict[str, str]:
        return {
            "steady": {
                "effort": self.effort,
                OVER: self.over,
                ALARMS: self.alarms,
                CHANGES: self.changes,
            },
            "jump": {OVER: self.jump_over},
            "drift": {OVER: self.drift_over},
            "scatter": {ALARMS: self.scatter_alarms},
        }[stress]


ROWS = (
    Row(20, None, "1.95", "0.029", "0.3", "6.0", "0.038", None, "0.041", "0.4"),
    Row(20, "adaptive", "1.58", "0.026", "0.2", "4.2", "0.041", None, "0.045", "0.2"),
    Row(40, None, "1.75", "0.027", "0.4", "5.7", "0.040", 58, "0.042", "0.4"),
    Row(40, "adaptive", "1.46", "0.025", "0.3", "4.1", "0.042", 49, "0.045", "0.3"),
    Row(300, None, "1.38", "0.006", "0.7", "6.1", "0.016", 12, "0.008", "1.1"),
    Row(300, "adaptive", "1.17", "0.011", "0.3", "3.2", "0.030", 10, "0.031", "0.5"),
    Row(12_000, None, "1.16", "0.000", "0.1", "0.2", "0.033", 3, "0.011", "5.2"),
    Row(12_000, "adaptive", "1.07", "0.009", "0.4", "1.9", "0.031", 3, "0.018", "0.6"),
)


def trial(units: int, runs: int, method: str | None = "adaptive", **more: Any) -> Json:
    fleet = {"units": units, "interval": 12, "found_failed": FOUND_FAILED[units]}
    study = PolicyStudy(fleet | {"method": method, "runs": runs, "seed": SEED} | more)
    return study.own_figures() | {"runs": runs}


def agrees(result: Json, key: str, theirs: str) -> bool:
    """Within three standard errors of the difference, theirs being scaled from ours."""
    rounding = 0.5 * 10.0 ** -len(theirs.partition(".")[2])
    error = result[f"{key}_error"] * math.sqrt(1 + result["runs"] / THEIR_RUNS)
    return bool(abs(result[key] - float(theirs)) <= rounding + MOST_ERRORS * error)


def detection_agrees(result: Json, theirs: int | None) -> bool:
    low, high = (end or math.inf for end in result["median_detection_range"])
    if theirs is None:
        return high > 60
    return bool(low - DETECTION_TOLERANCE_MONTHS <= theirs <= high + DETECTION_TOLERANCE_MONTHS)


def promise(result: Json) -> str:
    gap = result[OVER] - PROMISED
    if abs(gap) <= MARGIN_ERRORS * result[f"{OVER}_error"]:
        return "too close to call"
    return "BROKEN" if gap > 0 else "kept"


def figure(result: Json, key: str) -> str:
    form = "{:.2%}" if key.endswith(OVER) else "{:.2f}"
    mean, margin = result[key], MARGIN_ERRORS * result[f"{key}_error"]
    return f"{key} {form.format(mean)} ± {form.format(margin)}"


def check(good: bool, line: str) -> bool:
    print(f"    {line}{'' if good else '  FAILS'}", flush=True)
    return good


def table(times: float) -> Iterator[bool]:
    for row in ROWS:
        print(f"{row.units:,} units, {row.method or 'the default for the size'}")
        for stress, asked in STRESSES.items():
            is_promised = row.method == "adaptive" and stress in PROMISED_UNDER
            # These come nearest to the promise, and take the most runs to tell from it.
            is_near = is_promised and stress != "steady" and row.units <= 40
            runs = round(times * (THEIR_RUNS if is_near else RUNS[row.units]))
            result = trial(row.units, runs, row.method, **asked)
            print(f"  {stress}, {runs} runs")
            for key, theirs in row.means(stress).items():
                yield check(agrees(result, key, theirs), f"{figure(result, key)}; theirs {theirs}")
            if stress == "jump":
                ours = f"{result['median_detection_months']} in {result['median_detection_range']}"
                line = f"months to detect {ours}; theirs {row.detection or 'over 60'}"
                yield check(detection_agrees(result, row.detection), line)
            if is_promised:
                yield check(promise(result) != "BROKEN", f"the promise: {promise(result)}")


def goals(times: float) -> Iterator[bool]:
    """Nothing was promised of these under stress, so only a steady fleet can fail."""
    for name, choice in CHOICES.items():
        for units in 20, 300, 12_000:
            runs = round(times * max(RUNS[units] // 2, 20))
            print(f"{name}, {units:,} units, {runs} runs")
            for stress, asked in STRESSES.items():
                result = trial(units, runs, **choice, **asked)
                keys = ROWS[0].means(stress)
                line = f"{stress}: {'; '.join(figure(result, key) for key in keys)}"
                if stress in PROMISED_UNDER:
                    line += f": {promise(result)}"
                yield check(stress != "steady" or promise(result) != "BROKEN", line)


def limits(times: float) -> Iterator[bool]:
    """Where the method is known to be weak. These figures are shown, and not judged."""

    def show(
        units: int, key: str, method: str | None = "adaptive", runs: int = 0, **asked: Any
    ) -> None:
        runs = round(times * (runs or RUNS[units]))
        result = trial(units, runs, method, **asked)
        print(f"{units:,} units, {method or 'default'}, {asked}, {runs} runs")
        print(f"    {figure(result, key)}", flush=True)

    for units in 20, 40:
        show(units, OVER, jump="120:4")
    for units in 1200, 12_000:
        for method in None, "adaptive":
            show(units, OVER, method, season=0.5)
    for method in None, "adaptive":
        show(1200, OVER, method, runs=20, season=0.5, found_failed=0.08)
    # At 15%, this fleet's indicated interval is all but a whole number of months.
    for share in 0.151, 0.152:
        show(12_000, "effort", runs=20, found_failed=share)
    show(300, CHANGES, confidence=0.999)
    for name, together in ("groups", False), ("together", True):
        fan = trial(12_000, round(times * RUNS[12_000]), years=6, together=together)["fan"]
        print(f"12,000 units, {name}: the middle run's intervals {fan['interval']['p50']}")
    fan = trial(12_000, round(times * RUNS[12_000]), jump="48:2", years=6)["fan"]
    months = list(compress(fan["months"], (share > PROMISED for share in fan["failed"]["p50"])))
    print(f"12,000 units, doubling after month 48: the middle run is over in months {months}")
    yield from ()


def main() -> int:
    parts = {part.__name__: part for part in (table, goals, limits)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--times", type=float, default=1, help="multiplies the number of runs")
    options = parser.parse_args()
    checks = [good for name in options.parts or parts for good in parts[name](options.times)]
    print(f"{sum(checks)} of {len(checks)} checks hold.")
    return 0 if all(checks) else 1


if __name__ == "__main__":
    raise SystemExit(main())
