"""The failure rate over time, with its range, as the adaptive method saw it each month."""

from analytics.charts import style
from analytics.charts.chart import Chart, Table
from analytics.charts.timeline import MOST_MONTHS, edge, position
from analytics.models import Recommendation
from analytics.procedure import Evidence, Settings
from analytics.procedure.adaptive import explaining
from analytics.procedure.adaptive.belief import RANGE_CHANCE
from analytics.procedure.adaptive.learning import Learned
from analytics.replay import snapshots
from analytics.yearly import a_year, among, yearly
from fleet.wording import percent

_LEAST_AXIS_MONTHS = 12


def kept_rate_chart(recommendation: Recommendation) -> Chart | None:
    """From the evidence stored with it, so it never changes."""
    kept = recommendation.evidence
    settings = Settings(**kept["settings"])
    return rate_chart(snapshots.restored(recommendation), kept["units"], settings)


def rate_chart(evidence: Evidence, units: int, settings: Settings) -> Chart | None:
    """None unless the evidence follows the rate month by month, and has two months to join."""
    if not isinstance(evidence, Learned):
        return None
    everything = explaining.rates(evidence)
    rates = [one for one in everything if evidence.last_month - one.month < MOST_MONTHS]
    if len(rates) < 2:
        return None
    x = [position(one.month) for one in rates]
    lows = [a_year(one.low, units) for one in rates]
    medians = [a_year(one.median, units) for one in rates]
    highs = [a_year(one.high, units) for one in rates]
    rows = [
        (
            one.month.short_name,
            yearly(one.median, units),
            f"{yearly(one.low, units)} to {yearly(one.high, units)}",
        )
        for one in rates
    ]
    changes = [one for one in explaining.rate_changes(evidence) if one.month >= rates[0].month]
    sure = percent(RANGE_CHANCE, exact=True)
    outline = [*zip(x, highs, strict=True), *zip(x[::-1], lows[::-1], strict=True)]
    # The first months' range is so wide that it would flatten all the rest.
    settled = len(rates) // 4
    top = 1.1 * max(*highs[settled:], *medians[settled // 2 :])
    text = [f"About {rate} a year ({span})" for _, rate, span in rows]
    traces = [
        style.area(f"{sure} range", [outline], style.ACCENT),
        style.line("Most likely", x, medians, text, style.ACCENT, width=2.5),
        style.dots(
            "Seems to change",
            [position(change.month) for change in changes],
            [a_year(change.before, units) for change in changes],
            [f"The rate seems to have changed around {change.month.name}" for change in changes],
            style.TEXT,
            symbol="diamond",
            size=11,
        ),
    ]
    first = rates[0].month
    figure = style.figure(
        traces,
        xaxis={
            "type": "date",
            "range": [edge(first), edge(max(rates[-1].month + 1, first + _LEAST_AXIS_MONTHS))],
            "hoverformat": "%B %Y",
            "tickformatstops": [{"dtickrange": [None, "M6"], "value": "%b<br>%Y"}],
        },
        yaxis={"range": [0, top], "tickformat": ",~r", "title_text": "Failures a year"},
        hovermode="x unified",
    )
    notes = {
        "The range of the first months runs off the top.": max(highs) > top,
        "A change shows in the line only once inspections have found it.": bool(changes),
        "It counts only the failures that an inspection can find.": (settings.coverage or 1) < 1,
        f"Only the latest {MOST_MONTHS // 12} years are drawn.": len(rates) < len(everything),
    }
    return Chart(
        slug="rate",
        title="The failure rate over time",
        reading=(
            f"{among(units).capitalize()}, as the records stood after each month. The true rate "
            f"is in the shaded range with {sure} confidence, and more records narrow it."
        ),
        figure=figure,
        table=Table(["Month", "Failures a year", f"{sure} range"], rows[::-1]),
        notes=[note for note, applies in notes.items() if applies],
    )
