"""How often the season check warns fleets whose true rate is known, and what its advice does."""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from time import process_time

import numpy as np

from analytics.procedure import Settings, replay
from analytics.toolbox.seasons.warning import season_warning
from analytics.toolbox.seasons.wave import Findings, Wave, wave_in, yearly_wave
from analytics.toolbox.seasons.worst_season import worst_season_months
from benchmarks.made_up_seasons import Story, months_over_target, season
from benchmarks.made_up_wear import replayed

RUNS, LENGTHS, MOST_WRONG = 200, (24, 36, 60, 120), 0.05
SMALL, MIDDLE = Story(40, 3, 0, found=0.5), Story(300, 4, 0)
# The FRA report's example, whose first review takes it from 12 months to 7.
LARGE = Story(12_000, 12, 0, changes={12: 7})
SEASONAL = replace(LARGE, factor=season(0.5))
NO_SEASONS = {
    "40 units": SMALL,
    "300 units": MIDDLE,
    "12,000 units": LARGE,
    "40 units, scatter": replace(SMALL, scatter=0.3),
    "300 units, scatter": replace(MIDDLE, scatter=0.3),
    "12,000 units, scatter": replace(LARGE, scatter=0.3),
    "12,000 units, a doubling": replace(LARGE, factor=lambda t: np.where(t > 15, 2.0, 1.0)),
    "12,000 units, drift": replace(LARGE, factor=lambda t: 2 ** (t / 60)),
}
OTHERS = {
    "no seasons, 12,000 units, storms": replace(LARGE, storms=0.5),
    "seasons, 300 units": replace(MIDDLE, factor=season(0.5)),
    "seasons, 12,000 units": SEASONAL,
    "seasons, 12,000 units, scatter": replace(SEASONAL, scatter=0.3),
}


def waves(story: Story, runs: int = RUNS) -> Iterator[Wave | None]:
    """The runs share their ages, so the engine works those out once."""
    failures = story.failures(seed=story.months, runs=runs)
    rounds = replay(story.history(failures[0])).rounds
    for run in failures.tolist():
        months = zip(rounds, run, strict=False)
        yield wave_in(tuple(Findings(done.month, failed, done.ages) for done, failed in months))


def warned(story: Story, runs: int = RUNS) -> float:
    return sum(wave is not None for wave in waves(story, runs)) / runs


def advised(story: Story, runs: int = RUNS) -> Counter[int]:
    """How many runs are given each interval for the worst season."""
    found = filter(None, waves(story, runs))
    return Counter(int(worst_season_months(wave, story.units, Settings())) for wave in found)


def over_target(story: Story, given: Counter[int]) -> float:
    shares = (runs * months_over_target(story, max(months, 1)) for months, runs in given.items())
    return sum(shares) / given.total()


def following_advice(runs: int, swing: float, units: int) -> tuple[float, float]:
    """Of fleets that take every recommendation for 10 years: warned at the last, and at any."""
    last = ever = 0
    for seed in range(runs):
        story = {"units": units, "interval": 12, "found": 0.15, "rate": season(swing)}
        result = replayed(seed, changes="follow", months=120, **story)
        told = [season_warning(review, result) is not None for review in result.reviews]
        last, ever = last + told[-1], ever + any(told)
    return last / runs, ever / runs


def main() -> int:
    worst = 0.0
    print("Warned after", *LENGTHS, "months")
    for title, story in (NO_SEASONS | OTHERS).items():
        shares = [warned(replace(story, months=months)) for months in LENGTHS]
        print(f"{title}:", *(f"{share:.1%}" for share in shares))
        worst = max(worst, *shares) if title in NO_SEASONS else worst
    for months in (24, 60):
        given = advised(replace(SEASONAL, months=months))
        worst = max(worst, over := over_target(SEASONAL, given))
        print(f"After {months} months, given {dict(given)}: {over:.1%} of months over target")
    for months in (4, 5, 6, 7):
        print(f"Every {months} months: {months_over_target(SEASONAL, months):.1%} over target")
    for swing, units, runs in ((0.0, 1200, RUNS), (0.5, 12_000, 20)):
        last, ever = following_advice(runs, swing, units)
        print(f"Swing {swing}, {units:,} units following advice: {last:.1%} last, {ever:.1%} ever")
    for story in (replace(LARGE, months=240), replace(SEASONAL, months=240)):
        result, times = replay(story.history(story.failures(1, 1)[0])), []
        for _ in range(2):
            start = process_time()
            found = yearly_wave(result)
            times.append(1000 * (process_time() - start))
        print(f"20 years, wave {bool(found)}: {times[0]:.0f} ms, {times[1]:.1f} ms if asked again")
    return 0 if worst <= MOST_WRONG else 1


if __name__ == "__main__":
    sys.exit(main())
