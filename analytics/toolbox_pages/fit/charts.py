"""A fit on probability paper, and the share still working by age."""

import math

import numpy as np

from analytics.charts import style
from analytics.charts.chart import Chart, Table
from analytics.toolbox.common import percent
from analytics.toolbox.life import Fit, FitReport
from analytics.toolbox.life.data import LONGEST, SHORTEST
from analytics.toolbox.life.nonparametric import Step
from analytics.toolbox.life.words import figure
from analytics.toolbox_pages.curves import other_line

MOST_DOTS = 200
_POINTS = 40
_TICKS = (1e-9, 1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999)
# Shares nearer than this to none or all have no place on probability paper.
_EDGE = 1e-12


def probability_chart(report: FitReport, age_title: str) -> Chart:
    found, dots = report.fit, _dots(report.turnbull)
    score = found.family.score
    first = min(float(found.data.upper.min()), found.data.oldest)
    ages = (
        np.geomspace(first / 1.5, found.data.oldest * 1.5, _POINTS).clip(SHORTEST, LONGEST).tolist()
    )

    def heights(shares: list[float]) -> list[float | None]:
        return [float(score(share)) if _EDGE < share < 1 - _EDGE else None for share in shares]

    def curve(fit: Fit) -> tuple[list[float | None], list[str]]:
        shares = [1 - fit.estimate("reliability", age) for age in ages]
        pairs = zip(ages, shares, strict=True)
        return heights(shares), [f"By {figure(age)}: {percent(share)}" for age, share in pairs]

    rows = [
        [figure(age), percent(share), percent(1 - found.estimate("reliability", age))]
        for age, share in dots
    ]
    line, text = curve(found)
    seen = heights([share for _, share in dots])
    said = [f"By {age}: {share}" for age, share, _ in rows]
    others = [each for each in report.rivals if each is not found]
    traces = [
        *(
            other_line(each.family.title.capitalize(), ages, *curve(each), place)
            for place, each in zip((2, 4), others, strict=False)
        ),
        style.line(
            f"{found.family.title.capitalize()} fit", ages, line, text, style.ACCENT, width=3
        ),
        style.dots("Your records", [age for age, _ in dots], seen, said, style.TEXT),
    ]
    drawn = [height for height in (*line, *seen) if height is not None] or [0.0]
    notes = ["The dots are Turnbull’s estimate, which assumes no curve."]
    if len(report.turnbull) > MOST_DOTS:
        notes.append(f"Of its {len(report.turnbull):,} steps, {MOST_DOTS} are shown.")
    return Chart(
        slug="probability",
        title="Do the records follow the line?",
        reading="Dots close to the solid line mean that it fits. If they bend away, try another.",
        figure=style.figure(
            traces,
            xaxis={
                "type": "log",
                "title_text": age_title,
                "minorloglabels": "complete",
                "nticks": 4,
            },
            yaxis={
                "range": [min(drawn) - 0.3, max(drawn) + 0.3],
                "tickvals": [float(score(share)) for share in _TICKS],
                "ticktext": [percent(share) for share in _TICKS],
                "title_text": "Failed by this age",
            },
        ),
        table=Table([age_title, "Failed, by the records", "By the fit"], rows),
        notes=notes,
    )


def survival_chart(report: FitReport, age_title: str) -> Chart:
    found = report.fit
    last, level = max(found.data.oldest, report.at), percent(found.confidence)
    ages = [min(max(last * step / _POINTS, SHORTEST), last) for step in range(1, _POINTS + 1)]
    shares = [found.estimate("reliability", age) for age in ages]
    lows, highs = zip(*(found.wald_bounds("reliability", age) for age in ages), strict=True)
    rows = [
        [figure(age), percent(share), f"{percent(low)} to {percent(high)}"]
        for age, share, low, high in zip(ages, shares, lows, highs, strict=True)
    ]
    outline = [*zip(ages, highs, strict=True), *zip(ages[::-1], lows[::-1], strict=True)]
    text = [f"At {age}: {share} ({bounds})" for age, share, bounds in rows]
    traces = [
        style.area(f"{level} Wald bounds", [outline], style.ACCENT),
        style.line("Still working", ages, shares, text, style.ACCENT, width=3),
    ]
    return Chart(
        slug="survival",
        title="How many are still working at each age",
        reading="The fitted curve. The shading shows how far off it could be by chance.",
        figure=style.figure(
            traces,
            xaxis={"title_text": age_title, "rangemode": "tozero"},
            yaxis={"tickformat": ".6~%", "title_text": "Still working"},
        ),
        table=Table([age_title, "Still working", f"{level} bounds"], rows),
    )


def _dots(steps: tuple[Step, ...]) -> list[tuple[float, float]]:
    """The share failed by the end of each step. An exact time takes the middle of its step."""
    before = [0.0, *(step.failed for step in steps)]
    dots = [
        (step.upper, (earlier + step.failed) / 2 if step.lower == step.upper else step.failed)
        for step, earlier in zip(steps, before, strict=False)
    ]
    if len(dots) <= MOST_DOTS:
        return dots
    # Closer at the ends, which probability paper spreads out.
    spaced = ((1 - math.cos(math.pi * n / (MOST_DOTS - 1))) / 2 for n in range(MOST_DOTS))
    spare = len(dots) - MOST_DOTS
    return [dots[n + round(spare * place)] for n, place in enumerate(spaced)]
