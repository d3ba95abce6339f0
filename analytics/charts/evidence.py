"""The months that a recommendation rests on, from the evidence kept with it."""

from collections.abc import Mapping, Sequence
from typing import Any

from analytics.charts import style
from analytics.charts.chart import Chart, Table
from analytics.charts.timeline import edge, position
from analytics.procedure import Month

_LEAST_AXIS_MONTHS = 5


def evidence_chart(records: Sequence[Mapping[str, Any]]) -> Chart:
    used = {Month.parse(record["month"]): record for record in records if record["usable"]}
    shares = [record["failed"] / record["inspected"] for record in used.values()]
    failed, inspected = (sum(row[key] for row in used.values()) for key in ("failed", "inspected"))
    overall, text = failed / inspected, [style.percent(share) for share in shares]
    first, end = min(used), max(used) + 1
    traces = [
        style.dots("One month", [position(month) for month in used], shares, text, style.ACCENT),
        style.line(
            "All together",
            [edge(first), edge(end)],
            [overall] * 2,
            [style.percent(overall)] * 2,
            style.TEXT,
            width=1.5,
        ),
    ]
    span = [edge(min(first, end - _LEAST_AXIS_MONTHS)), edge(end)]
    return Chart(
        slug="evidence",
        title="Found failed in the months used",
        reading=(
            f"Together they found {style.percent(overall)} failed. Single months scatter by "
            "chance, and a month whose units had waited longer finds more."
        ),
        figure=style.figure(traces, xaxis={"type": "date", "range": span}, yaxis=style.SHARE_AXIS),
        table=Table(
            ["Month", "Found failed"],
            [[month.short_name, share] for month, share in zip(used, text, strict=True)],
        ),
    )
