"""The form that starts a plan study. Its field names are in people's links."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analytics.jobs import services
from analytics.jobs.forms import JobForm
from analytics.toolbox.life import QUANTITIES, plan_study
from analytics.toolbox.life.words import LABELS
from analytics.toolbox_pages.tool_page import AmountField, Example
from fleet import access
from fleet.forms.base import NumberField, posted
from fleet.limits import Range

# The calculation itself says what is wrong with a time of zero.
TIME = Range(0, 1e14)
_PAPER = {"scale": "6000", "shape": "1.4", "duration": "3000", "budget": "1200", "seed": "1"}


class LooksField(forms.CharField):
    def prepare_value(self, value: object) -> object:
        return " ".join(map(str, value)) if isinstance(value, list) else value


class PlanForm(JobForm):
    scale = AmountField(TIME, label="Life (scale)", help_text="63% fail by this age.")
    shape = AmountField(
        plan_study.SHAPE, label="Wear (shape)", help_text="1: none. 2: steady wear."
    )
    duration = AmountField(TIME, label="Length of the test", help_text="In the life’s unit.")
    budget = AmountField(plan_study.MONEY, help_text="In the costs’ unit.")
    cost_unit = AmountField(plan_study.MONEY, label="Cost of a unit", required=False, initial=0)
    cost_inspection = AmountField(
        plan_study.MONEY, label="Cost to inspect one", required=False, initial=1
    )
    cost_round = AmountField(
        plan_study.MONEY, label="Cost to set up a look", required=False, initial=0
    )
    looks = LooksField(label="Looks to compare", required=False, initial="8 6 4")
    quantity = forms.ChoiceField(
        label="What you most want to know",
        choices=[(name, LABELS[name].capitalize()) for name in QUANTITIES],
        required=False,
        initial=plan_study.DEFAULTS["quantity"],
        help_text="The 10% life is the age by which one in ten fails.",
    )
    runs = NumberField(plan_study.RUNS, required=False, initial=plan_study.DEFAULTS["runs"])

    examples = [
        Example("Cheap looks", _PAPER | {"cost_round": "0.1"}),
        Example("Dear looks", _PAPER | {"cost_round": "100"}),
    ]


def plan(request: HttpRequest) -> HttpResponse:
    """A link only fills the form in, since following one must not start a job."""
    form = PlanForm(posted(request), initial=request.GET.dict())
    if form.is_valid():
        with form.showing_refusals():
            return redirect(services.submit(access.person(request), "plan", form.parameters()))
    context = {"form": form, "title": "How should we run a life test?"}
    return render(request, "toolbox_pages/plan.html", context)
