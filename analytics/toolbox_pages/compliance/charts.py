"""The results on Weibull paper, and the confidence in each reliability."""

import math

from analytics.charts import style
from analytics.charts.chart import Chart, Table
from analytics.toolbox.common import amount, percent
from analytics.toolbox.compliance import Compliance, Side, bulletin, confidences
from analytics.toolbox.compliance.words import sureness
from analytics.toolbox_pages.curves import marker, other_line

_SHARES_BELOW = (1e-9, 1e-6, 1e-4, 0.001, 0.01, 0.1, 0.5, 0.9, 0.9999)
_MISSES = [first / 10**power for power in range(1, 10) for first in (5, 2, 1)]


def weibull_chart(found: Compliance) -> Chart:
    values = sorted(found.values)
    ranks, heights = bulletin.median_ranks(len(values)), bulletin.rank_heights(len(values))
    rows = [[amount(value, 6), percent(rank)] for value, rank in zip(values, ranks, strict=True)]
    wanted = found.side.height(found.reliability) if found.reliability else heights[0]
    span = [min(heights[0], wanted) - 0.5, max(heights[-1], wanted) + 0.5]
    line = [found.fitted_scale * math.exp(height / found.fitted_shape) for height in span]
    fit = f"Scale {amount(found.fitted_scale)}, shape {amount(found.fitted_shape)}"
    traces = [
        style.line("Best fit", line, span, [fit] * 2, style.ACCENT),
        style.dots("Results", values, heights, [": ".join(row) for row in rows], style.TEXT),
    ]
    if found.limit:
        text = [f"Limit: {amount(found.limit, 6)}"] * 2
        traces.append(style.line("Limit", [found.limit] * 2, span, text, style.BAD, dash="5px,3px"))
    figure = style.figure(
        traces,
        xaxis={"type": "log", "title_text": "Result", "nticks": 6, "minorloglabels": "complete"},
        yaxis={
            "range": span,
            "tickvals": [Side.UPPER.height(share) for share in _SHARES_BELOW],
            "ticktext": [percent(share) for share in _SHARES_BELOW],
            "title_text": "Share of units below",
        },
    )
    return Chart(
        slug="weibull",
        title="Do the results follow a Weibull line?",
        reading=(
            "The answer extends this line out to the limit. If the dots bend away from it, or one "
            "stands far from the rest, do not trust the answer."
        ),
        figure=figure,
        table=Table(["Result", "Share below (median rank)"], rows),
        notes=[f"{fit}."],
    )


def confidence_chart(found: Compliance, limit: float) -> Chart:
    asked = found.reliability
    nearest = min(1 - (asked or 1 - 1e-4), 0.01) / 20
    grid = {round(1 - miss, 9) for miss in _MISSES if miss >= nearest}
    shares = sorted(grid | {asked} if asked else grid)
    rough, exact = zip(*(confidences(found, limit, share) for share in shares), strict=True)
    across = [-math.log10(1 - share) for share in shares]
    rows = [
        [percent(share), sureness(sure), percent(guess)]
        for share, sure, guess in zip(shares, exact, rough, strict=True)
    ]
    exact_text = [f"{share} meet it: {sure} sure" for share, sure, _ in rows]
    rough_text = [f"{share} meet it: {guess} by rule of thumb" for share, _, guess in rows]
    needed = [found.required_confidence] * 2
    needed_text = [f"You need {percent(found.required_confidence)}"] * 2
    ends = [across[0], across[-1]]
    traces = [
        style.line("Exact", across, exact, exact_text, style.ACCENT, width=3),
        other_line("Rule of thumb", across, rough, rough_text, 1),
        style.line("Needed", ends, needed, needed_text, style.BAD, width=1.5, dash="5px,3px"),
    ]
    if asked:
        place = shares.index(asked)
        traces.append(marker("Your claim", across[place], exact[place], exact_text[place]))
    last = round(across[-1])
    nines = list(range(1, last + 1, 1 + last // 5))
    figure = style.figure(
        traces,
        xaxis={
            "tickvals": nines,
            "ticktext": [percent(1 - 0.1**count) for count in nines],
            "title_text": "Share that meets the limit",
        },
        yaxis=style.SHARE_AXIS | {"range": [0, 1.03], "title_text": "Confidence"},
    )
    return Chart(
        slug="confidence",
        title="How sure you can be of each claim",
        reading=(
            f"For a limit of {amount(limit, 5)}. You can claim any share at which the solid line "
            "is above the red one."
        ),
        figure=figure,
        table=Table(["Share that meets it", "Exact", "Rule of thumb"], rows),
    )
