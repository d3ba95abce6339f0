"""One Weibull fit, and a plan study, beside surpyval, lifelines and SciPy.

It needs the `benchmark` extra. The others get their input ready made, in the form that they take
best; ours checks plain rows as it goes, and its study also simulates and sums up.
"""

import sys
import tracemalloc
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from statistics import fmean, median
from time import process_time

import lifelines
import numpy as np
import surpyval
from scipy import stats

from analytics.toolbox.life import LifeData, PlanStudy, fit, plan

FIT_AIM, STUDY_AIM, MEMORY_AIM = 10, 3_000, 1.1
SETTING = {"scale": 6000, "shape": 1.4, "duration": 3000, "budget": 1200, "cost_round": 0.1}
TURNS, LEAST_SECONDS = 5, 0.05
MEMORY_RUNS = (10_000, 100_000, 1_000_000)

Rows = Sequence[tuple[float, float | None, int]]
# Fits data that it already holds, and gives the shape.
Fitter = Callable[[], float]


def fitters(rows: Rows) -> dict[str, Fitter]:
    data = LifeData.of(rows)
    lower, upper, count = data.lower, data.upper, data.count.astype(int)
    survived = upper == np.inf
    kinds = np.select([lower == upper, survived, lower == 0], [0, 1, -1], 2)
    ends = np.array([np.where(lower, lower, upper), np.where(survived, lower, upper)]).T
    censored = stats.CensoredData.interval_censored(
        *np.repeat([np.where(lower, lower, -np.inf), upper], count, axis=1)
    )

    def by_lifelines() -> float:
        fitter = lifelines.WeibullFitter()
        if 2 in kinds or -1 in kinds:
            return float(fitter.fit_interval_censoring(lower, upper, weights=count).rho_)
        return float(fitter.fit(lower, ~survived, weights=count).rho_)

    ages = ends if 2 in kinds else ends[:, 0]
    return {
        "ours": lambda: fit(rows).shape,
        "surpyval": lambda: float(surpyval.Weibull.fit(x=ages, c=kinds, n=count).params[1]),
        "lifelines": by_lifelines,
        "scipy": lambda: float(stats.weibull_min.fit(censored, floc=0)[0]),
    }


def seconds(work: Callable[[], object]) -> float:
    start, calls = process_time(), 0
    while (spent := process_time() - start) < LEAST_SECONDS:
        work()
        calls += 1
    return spent / calls


def race(rows: Rows, turns: int) -> dict[str, float]:
    """The median time of each, taking turns. A wrong answer counts, and is pointed out."""
    entrants = fitters(rows)
    shapes = {name: fitter() for name, fitter in entrants.items()}
    for name, shape in shapes.items():
        if abs(shape / shapes["ours"] - 1) > 1e-3:
            print(f"  ({name} gives a shape of {shape:.5g}, and ours {shapes['ours']:.5g})")
    times = [{name: seconds(fitter) for name, fitter in entrants.items()} for _ in range(turns)]
    return {name: median(turn[name] for turn in times) for name in entrants}


def show(title: str, times: dict[str, float]) -> float:
    ratio = min(time for name, time in times.items() if name != "ours") / times["ours"]
    figures = ", ".join(f"{name} {time * 1000:.3g} ms" for name, time in times.items())
    print(f"{title}: {figures}; {ratio:,.0f} times faster")
    return ratio


def data_sets() -> dict[str, Rows]:
    random = np.random.default_rng(1)
    lives, looks = 6000 * random.weibull(1.4, 1000), random.uniform(1000, 9000, 1000)
    pairs = list(zip(lives.tolist(), looks.tolist(), strict=True))
    return {
        "3 looks at 50 units": [(0, 100, 3), (100, 200, 7), (200, 300, 9), (300, None, 31)],
        "20 exact times": [(life, life, 1) for life, _ in pairs[:20]],
        "200 units, each seen once": [
            (0, look, 1) if life < look else (look, None, 1) for life, look in pairs[:200]
        ],
        "1,000 exact times and survivors": [
            (life, life, 1) if life < look else (look, None, 1) for life, look in pairs
        ],
    }


def replicates(study: PlanStudy) -> list[Rows]:
    """Two simulated tests of each plan."""
    random, drawn = np.random.default_rng(1), []
    for each in 2 * study.plans:
        counts = random.multinomial(each.units, each.chances).tolist()
        drawn.append(list(zip([0, *each.times], [*each.times, None], counts, strict=True)))
    return list(drawn)


def peak_memory(runs: int) -> int:
    tracemalloc.start()
    plan(**SETTING, runs=runs, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    warnings.simplefilter("ignore")
    print(", ".join(f"{name} {version(name)}" for name in ("surpyval", "lifelines", "scipy")))
    one_fit = min(show(title, race(rows, TURNS)) for title, rows in data_sets().items())

    study, whole = PlanStudy(SETTING), partial(plan, **SETTING, seed=1)
    turns = [
        race(rows, 1) | {"ours": seconds(whole) / (study.runs * len(study.plans))}
        for rows in replicates(study)
    ]
    means = {name: fmean(turn[name] for turn in turns) for name in turns[0]}
    each_fit = show("Each fit of a plan study", means)

    peaks = [peak_memory(runs) for runs in MEMORY_RUNS]
    for runs, peak in zip(MEMORY_RUNS, peaks, strict=True):
        print(f"Peak memory with {runs:,} runs of each plan: {peak / 1024:,.0f} KiB")
    met = one_fit >= FIT_AIM and each_fit >= STUDY_AIM and peaks[-1] <= MEMORY_AIM * peaks[0]
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
