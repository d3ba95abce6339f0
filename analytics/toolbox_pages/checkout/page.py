from dataclasses import astuple
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_safe

from analytics.charts.chart import Table
from analytics.toolbox.checkout import Checkout, best_checkout, optimum, readiness_at, words
from analytics.toolbox.common import SHARE, amount, percent
from analytics.toolbox_pages.checkout.charts import damage_chart, readiness_chart
from analytics.toolbox_pages.tool_page import AmountField, Example, Shown, ToolForm, tool_page
from fleet.forms.base import NumberField

_INPUTS = ("Hazard, p", "Chance to break it, q", "Downtime, R")


class CheckoutForm(ToolForm):
    scale = AmountField(
        optimum.TIME, label="Life (scale)", required=False, help_text="63% fail by this age."
    )
    shape = AmountField(
        optimum.SHAPE, label="Wear (shape)", required=False, help_text="1: none. 2: steady wear."
    )
    downtime = AmountField(optimum.TIME, label="Time to check and mend it")
    damage = NumberField(SHARE, label="Chance that a check breaks it")
    time_unit = forms.CharField(
        label="Both times are in", required=False, max_length=20, help_text="Such as days or hours."
    )
    hazard = AmountField(optimum.HAZARD, label="Hazard, p", required=False)
    power = AmountField(optimum.POWER, label="Power, m", required=False, help_text="Blank: 1.")

    examples = [
        Example(
            "A stored pump (made up)",
            {"scale": "900", "shape": "2.5", "downtime": "3", "damage": "2", "time_unit": "days"},
        ),
        Example(
            "Florio’s own", {"hazard": "0.1", "downtime": "1", "damage": "20", "time_unit": "days"}
        ),
    ]

    def __init__(self, query: QueryDict) -> None:
        """A link from a fit brings the wear alone, which starts the form and is not a mistake."""
        starts = "damage" not in query and "downtime" not in query
        super().__init__(QueryDict() if starts else query)
        if starts:
            self.typed = query.dict()
            self.initial = {**self.initial, **self.typed}


@require_safe
def checkout(request: HttpRequest) -> HttpResponse:
    title = "How often to check a part that wears?"
    return tool_page(
        request, CheckoutForm(request.GET), _answer, "toolbox_pages/checkout.html", title=title
    )


def _answer(time_unit: str, **question: Any) -> Shown:
    found = best_checkout(**question)
    charts = [readiness_chart(found), damage_chart(found)]
    tables = {"rules": _rules(found), "sensitivities": _sensitivities(found)}
    return Shown(words.sentences(found, time_unit), charts, found.warnings, tables)


def _rules(found: Checkout) -> Table:
    rows = [
        [name, amount(time), percent(readiness_at(found, time)) if time >= found.downtime else "–"]
        for name, time in [("Best", found.interval), *words.shortcuts(found)]
    ]
    return Table(["Rule", "Interval", "Ready"], rows)


def _sensitivities(found: Checkout) -> Table | None:
    columns = {}
    if found.elasticity:
        columns["For 1% more"] = [f"{amount(each, 2)}%" for each in astuple(found.elasticity)]
    for name, slopes in ("Exact slope", found.sensitivity), ("Cubic’s", found.cubic_sensitivity):
        if slopes:
            columns[name] = [amount(each) for each in astuple(slopes)]
    rows = list(zip(_INPUTS, *columns.values(), strict=True))
    return Table(["Input", *columns], rows) if columns else None
