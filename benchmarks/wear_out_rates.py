"""How often the wear-out check says "wears out" of fleets whose true law is known."""

import sys
from collections.abc import Callable
from functools import partial
from time import process_time

import numpy as np

from analytics.procedure import Replay
from analytics.toolbox.life.wear_out import FALSE_WARNINGS, Verdict, wear_out
from benchmarks.made_up_wear import replayed, replayed_roster, results

Story = Callable[[int], Replay]
RUNS = 400


def roster(seed: int, shape: float = 1.0, units: int = 300, years: int = 4) -> Replay:
    return replayed_roster(results(seed, shape=shape, units=units, years=years))


CONSTANT: dict[str, Story] = {
    "6 months, then 9": partial(replayed, changes={24: 9}, months=48),
    "follows its advice for 3 years": partial(replayed, changes="follow", months=36, found=0.07),
    "follows its advice for 10 years": partial(replayed, changes="follow", months=120),
    "a roster": roster,
}
OTHERS: dict[str, Story] = {
    "shape 2, 6 months, then 9": partial(replayed, shape=2, changes={24: 9}, months=48),
    "shape 2, a roster": partial(roster, shape=2),
    "no wear, the rate doubles, follows its advice": partial(
        replayed, changes="follow", rate=lambda month: np.where(month > 30, 2, 1)
    ),
    "no wear, the rate rises 13% a year, 6 months, then 10": partial(
        replayed, changes={36: 10}, rate=lambda month: np.exp(month / 100)
    ),
}
LONGEST: dict[str, Story] = {
    "tallies": partial(replayed, changes={24: 10, 48: 4, 100: 7}, months=240),
    "a roster": partial(roster, units=3000, years=20),
}


def warned(title: str, story: Story) -> float:
    verdicts = [wear_out(story(seed)).verdict for seed in range(1000, 1000 + RUNS)]
    share = verdicts.count(Verdict.WEARS_OUT) / RUNS
    print(f"{title}: {share:.1%}")
    return share


def main() -> int:
    worst = max(warned(f"constant rate, {title}", story) for title, story in CONSTANT.items())
    for title, story in OTHERS.items():
        warned(title, story)
    for title, story in LONGEST.items():
        result, times = story(1), []
        for _ in range(2):
            start = process_time()
            wear_out(result)
            times.append(1000 * (process_time() - start))
        print(f"20 years of {title}: {times[0]:.0f} ms, and {times[1]:.1f} ms when asked again")
    return 0 if worst <= FALSE_WARNINGS else 1


if __name__ == "__main__":
    sys.exit(main())
