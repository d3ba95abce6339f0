from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from analytics.toolbox_pages.calculator.forms import CalculatorForm
from analytics.toolbox_pages.calculator.what_if import what_if


@require_safe
def calculator(request: HttpRequest) -> HttpResponse:
    form, answer = CalculatorForm(request.GET), None
    if form.is_valid():
        with form.showing_refusals():
            answer = what_if(**form.question())
    charts = answer.charts() if answer else []
    context = {"title": "Calculator", "form": form, "answer": answer, "charts": charts}
    return render(request, "toolbox_pages/calculator.html", context)
