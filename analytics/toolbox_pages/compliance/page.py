from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from analytics.charts.chart import Table
from analytics.toolbox.common import CONFIDENCE
from analytics.toolbox.compliance import RuleOfThumb, Side, assessment, requirement, words
from analytics.toolbox.compliance.typed import read_values
from analytics.toolbox_pages.compliance.charts import confidence_chart, weibull_chart
from analytics.toolbox_pages.tool_page import AmountField, Example, Shown, ToolForm, tool_page
from fleet.forms.base import NumberField

# All four are the bulletin's.
_EXAMPLES = [
    Example(
        "Truck noise",
        {"values": "61 63 65 66 67 68 68.5 69 70 70.5 71 71.5 72 74"}
        | {"side": "upper", "limit": "80", "reliability": "99.99"},
    ),
    Example(
        "Money at stake",
        {"values": "1500 3101 4752 6206 8103 10400 12850 16020 21509"}
        | {"side": "lower", "limit": "500", "reliability": "98.039"}
        | {"profit": "28000000", "loss": "7500000", "odds": "10"},
    ),
    Example(
        "What can we guarantee?",
        {"values": "23.5 25.0 25.8 26.3 27.0 27.8", "side": "upper", "reliability": "99.99"},
    ),
    Example(
        "By moments",
        {"values": "1970 2350 2700 3040 3210 3490", "side": "lower", "limit": "1200"}
        | {"reliability": "99", "method": "moments", "skewness": "-0.25"},
    ),
]


class ComplianceForm(ToolForm):
    values = forms.CharField(
        label="Test results",
        widget=forms.Textarea({"rows": 3}),
        help_text="One for each unit tested, with spaces or lines between them.",
    )
    side = forms.ChoiceField(
        label="Units must be",
        choices=[("", "Choose…"), (Side.LOWER.value, "At least"), (Side.UPPER.value, "At most")],
    )
    limit = AmountField(
        assessment.VALUE, label="Limit", required=False, help_text="Blank: find it."
    )
    reliability = NumberField(
        assessment.RELIABILITY,
        label="Share to meet it",
        required=False,
        help_text="Blank: find it.",
    )
    confidence = NumberField(
        CONFIDENCE, label="Confidence", required=False, help_text="Blank: 95%."
    )
    profit = AmountField(requirement.MONEY, label="Profit if it complies", required=False)
    loss = AmountField(requirement.MONEY, label="Loss if it does not", required=False)
    odds = AmountField(requirement.ODDS, label="Odds of a gain", unit="to 1", required=False)
    evidence = AmountField(requirement.EVIDENCE, label="Or evidence", required=False)
    method = forms.ChoiceField(
        choices=[
            (RuleOfThumb.LOG_PARAMETRIC.value, "Log-parametric"),
            (RuleOfThumb.MOMENTS.value, "Moments"),
        ]
    )
    slope = AmountField(assessment.SLOPE, label="Weibull slope", required=False)
    skewness = AmountField(assessment.SKEWNESS, label="Skewness", required=False)
    score = AmountField(assessment.SCORE, label="Score", required=False)

    defaults = {"method": RuleOfThumb.LOG_PARAMETRIC.value}
    examples = _EXAMPLES


@require_safe
def compliance(request: HttpRequest) -> HttpResponse:
    form, title = ComplianceForm(request.GET), "Do our tests show that we meet a limit?"
    return tool_page(request, form, _answer, "toolbox_pages/compliance.html", title=title)


def _answer(values: str, limit: float | None, **question: Any) -> Shown:
    question[f"{question['side']}_limit"] = limit
    found = assessment.assess_compliance(read_values(values), **question)
    charts = [weibull_chart(found)]
    limit = found.limit or found.exact_guaranteed_limit
    if limit and not assessment.VALUE.problem(limit):
        charts.append(confidence_chart(found, limit))
    table = Table(["Figure", "Exact", "Rule of thumb"], words.comparison(found))
    return Shown(words.sentences(found), charts, found.warnings, {"found": found, "table": table})
