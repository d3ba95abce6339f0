from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from analytics.toolbox import common
from analytics.toolbox.sample import bounds, inspection, plans
from analytics.toolbox.sample.questions import ask
from analytics.toolbox_pages.sample.charts import sample_charts
from analytics.toolbox_pages.tool_page import AmountField, Example, Shown, ToolForm, tool_page
from fleet import limits
from fleet.forms.base import NumberField


class SampleForm(ToolForm):
    inspected = NumberField(limits.SAMPLE, label="Inspected", required=False)
    found = NumberField(limits.COUNT, label="Found defective", required=False)
    population = NumberField(
        limits.UNITS, label="Out of", unit="units", required=False, help_text="Blank: very many."
    )
    confidence = NumberField(common.CONFIDENCE, label="Confidence")
    wanted_bound = NumberField(
        plans.WANTED_BOUND,
        label="Share good that you want to show (optional)",
        required=False,
        help_text="Gives the number to inspect. The counts above may then be blank.",
    )
    detection = NumberField(inspection.DETECTION, label="Chance to spot a defect")
    false_alarm = NumberField(inspection.FALSE_ALARM, label="Chance of a false alarm")
    usage_from = AmountField(bounds.USAGE, label="Least use", required=False)
    usage_to = AmountField(bounds.USAGE, label="Most use", required=False)
    usage_measure = forms.CharField(
        label="Measured in", required=False, help_text="Such as hours or landings."
    )
    defective = NumberField(plans.DEFECTIVE, label="Share defective", required=False)
    chance = NumberField(plans.CHANCE, label="Chance to find one")
    reliability = NumberField(common.SHARE, label="Share that is really good", required=False)
    first_sample = NumberField(plans.STAGE, label="First sample")
    second_sample = NumberField(plans.STAGE, label="Second sample")

    defaults = {
        "confidence": f"{limits.DEFAULT_CONFIDENCE * 100:g}",
        "detection": "100",
        "false_alarm": "0",
        "chance": f"{plans.MCAIR_CHANCE * 100:g}",
        "first_sample": str(plans.USAF_FIRST),
        "second_sample": str(plans.USAF_SECOND),
    }
    examples = [
        Example("None in 30 of 300", {"inspected": "30", "found": "0", "population": "300"}),
        Example("Some defects missed", {"inspected": "30", "found": "0", "detection": "80"}),
        Example("How many to inspect?", {"wanted_bound": "95"}),
        Example("Finding one defect", {"defective": "10"}),
        Example("Two stages", {"reliability": "95"}),
    ]


@require_safe
def sample(request: HttpRequest) -> HttpResponse:
    form = SampleForm(request.GET)
    return tool_page(
        request, form, _answer, "toolbox_pages/sample.html", title="What does a sample prove?"
    )


def _answer(**question: Any) -> Shown:
    answers = ask(**question)
    warnings = answers.proof.warnings if answers.proof else ()
    return Shown(answers.sentences(), sample_charts(answers), warnings, answers)
