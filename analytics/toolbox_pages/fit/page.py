"""Fitting life data that is pasted, uploaded, or carried in a link."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analytics.charts.chart import Table
from analytics.toolbox.life import Distribution, FitReport, LifeFile, fit_report, read_life_data
from analytics.toolbox.life.existence import NoMaximumError
from analytics.toolbox.life.files import MAX_BYTES, as_text
from analytics.toolbox.life.words import between, counted, figure
from analytics.toolbox_pages.fit.charts import probability_chart, survival_chart
from analytics.toolbox_pages.fit.tool_links import MONTHS_IN, tool_links
from analytics.toolbox_pages.plan.page import TIME
from analytics.toolbox_pages.tool_page import AmountField, Example, Shown, ToolForm
from fleet import limits
from fleet.forms.base import NumberField
from fleet.wording import percent
from inspections.reading import FileError

# Common proxies refuse an address much longer than this.
LONGEST_LINK = 8_000
_TIME_UNITS = ("hours", *MONTHS_IN, "cycles", "miles", "km")
_HEADER = "lower,upper,count\n"


class FitForm(ToolForm):
    rows = forms.CharField(
        label="Ages and counts",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 7, "spellcheck": "false", "placeholder": _HEADER}),
        help_text="Type them, or paste them from a spreadsheet.",
    )
    file = forms.FileField(
        label="Or a file",
        required=False,
        allow_empty_file=True,
        help_text="CSV or a spreadsheet. It takes the place of the rows above.",
    )
    sheet = forms.CharField(label="Its sheet", required=False, max_length=100)
    time_unit = forms.ChoiceField(
        label="Ages are in",
        required=False,
        choices=[("", "Any unit"), *((unit, unit) for unit in _TIME_UNITS)],
    )
    distribution = forms.ChoiceField(
        label="Curve", choices=[(each.value, each.capitalize()) for each in Distribution]
    )
    at = AmountField(TIME, label="Reliability at age", required=False, help_text="Blank: oldest.")
    confidence = NumberField(limits.CONFIDENCE, label="Confidence")

    defaults = {"distribution": Distribution.WEIBULL.value, "confidence": "95"}
    examples = [
        Example(
            "Three looks at 50 units (made up)",
            {"rows": _HEADER + "0,100,3\n100,200,7\n200,300,9\n300,,31", "time_unit": "days"},
        ),
        Example(
            "Each seen only once (made up)",
            {"rows": _HEADER + "0,10,1\n10,,19\n0,20,4\n20,,16\n0,40,11\n40,,9"}
            | {"time_unit": "months"},
        ),
        Example("No failures (made up)", {"rows": _HEADER + "1000,,50", "time_unit": "hours"}),
    ]

    def read(self) -> LifeFile | None:
        """None if there is nothing to read or it is refused, which then shows beside its field."""
        upload: UploadedFile[bytes] | None = self.cleaned_data["file"]
        pasted = self.cleaned_data["rows"]
        if upload is None and not pasted.strip():
            self.add_error("rows", "Type or paste some rows, or choose a file.")
            return None
        try:
            if upload is None:
                return read_life_data(pasted.encode())
            read = read_life_data(upload.read(MAX_BYTES + 1), sheet=self.cleaned_data["sheet"])
        except FileError as error:
            self.add_error("rows" if upload is None else "file", str(error).splitlines())
            return None
        # A browser forgets the file, so the next question is asked of its rows.
        self.data = {**self.data, "rows": as_text(read.data), "sheet": ""}
        return read


def fit(request: HttpRequest) -> HttpResponse:
    query = request.GET.copy()
    if request.method == "POST":
        # A file alone is a question too.
        query = request.POST.copy()
        query.setdefault("rows", "")
    form = FitForm(query)
    form.files = request.FILES
    context: dict[str, Any] = {"form": form, "title": "Do these units wear out?"}
    if form.is_valid() and (read := form.read()):
        with form.showing_refusals():
            context |= _answer(read, form.cleaned_data)
        asked = {name: text for name, text in form.changed.items() if name not in ("file", "sheet")}
        encoded = urlencode(asked | {"rows": as_text(read.data)}, safe=",")
        link = request.build_absolute_uri(f"{request.path}?{encoded}")
        context["link"] = link if len(link) <= LONGEST_LINK else None
    return render(request, "toolbox_pages/fit.html", context)


def _answer(read: LifeFile, asked: dict[str, Any]) -> dict[str, Any]:
    data, unit = read.data, asked["time_unit"]
    counts = f"From {counted(data.units, 'unit')}, of which {data.failed:,} failed."
    notes = [counts, *([f"Ages are in {unit}."] if unit else []), *read.notes]
    try:
        report = fit_report(
            data, asked["distribution"], confidence=asked["confidence"], at=asked["at"]
        )
    except NoMaximumError as error:
        return {"shown": Shown(error.sentences), "notes": notes}
    age_title = f"Age ({unit})" if unit else "Age"
    charts = [probability_chart(report, age_title), survival_chart(report, age_title)]
    weibull = report.weibull
    return {
        "shown": Shown([*report.wear, report.life], charts, report.warnings, _tables(report)),
        "notes": notes,
        "tool_links": weibull and tool_links(weibull.scale, weibull.shape, unit),
    }


def _tables(report: FitReport) -> dict[str, Table]:
    bounds = f"{percent(report.fit.confidence, exact=True)} bounds"
    named = [(each.label.capitalize(), each) for each in report.estimates.values()]
    estimates = [[name, figure(e.value, 5), between(e.likelihood_ratio)] for name, e in named]
    rivals = [
        [
            each.family.title.capitalize(),
            *(f"{each.aic:,.2f}", f"{each.log_likelihood:,.4f}"),
            *(figure(each.scale, 6), figure(each.shape, 6)),
        ]
        for each in report.rivals
    ]
    return {
        "estimates": Table(["Figure", "Estimate", bounds], estimates),
        "wald": Table(["Figure", bounds], [[name, between(each.wald)] for name, each in named]),
        "rivals": Table(["Curve", "AIC", "Log-likelihood", "Scale", "Shape"], rivals),
    }
