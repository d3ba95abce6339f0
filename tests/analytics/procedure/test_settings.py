"""Which settings go together."""

import math

import pytest

from analytics.procedure import InputError, Method, Settings

AVERAGE = {"method": "adaptive", "goal": "average"}


@pytest.mark.parametrize(
    ("settings", "field", "cause"),
    [
        ({"goal": "average"}, "goal", "“average” needs the adaptive method"),
        ({"goal": "found", "method": "exact"}, "goal", "“found” needs the adaptive method"),
        ({"goal": "mean", "method": "adaptive"}, "goal", "share or average or found"),
        ({"starting_rate": 0.01, "method": "formula"}, "starting_rate", "needs the adaptive"),
        ({"together": True}, "together", "needs the adaptive method"),
        ({"coverage": 0.9, "overhaul_months": 60}, "coverage", "needs the adaptive method"),
        ({"method": "adaptive", "trigger": "published"}, "trigger", "does not go with"),
        ({"method": "adaptive", "confidence": 0.7}, "confidence", "80% to 99.9%.*“average”"),
        ({**AVERAGE, "confidence": 0.49}, "confidence", "50% to 99.9%"),
        ({**AVERAGE, "starting_rate": 0}, "starting_rate", "positive"),
        ({**AVERAGE, "starting_rate": math.nan}, "starting_rate", "Must be a number"),
        ({**AVERAGE, "starting_rate": "2e-6/h"}, "starting_rate", "Must be a number"),
        ({**AVERAGE, "coverage": 0.9}, "overhaul_months", "coverage under 100%"),
        ({**AVERAGE, "overhaul_months": 60}, "coverage", "Needed with an overhaul"),
        ({**AVERAGE, "coverage": 0, "overhaul_months": 60}, "coverage", "1% to 100%"),
        ({**AVERAGE, "coverage": 0.9, "overhaul_months": 0}, "overhaul_months", "1 to 1,200"),
        ({"method": "adaptive", "coverage": 0.9, "overhaul_months": 60}, "coverage", "“average”"),
    ],
)
def test_settings_that_do_not_go_together_are_refused(settings, field, cause):
    with pytest.raises(InputError, match=cause) as caught:
        Settings(**settings)
    assert caught.value.field == field


def test_another_method_gets_the_nearest_settings_that_it_supports():
    own = Settings(**AVERAGE, target=0.02, confidence=0.7, coverage=1, starting_rate=0.01)
    assert own.by(Method.EXACT) == Settings(method="exact", target=0.02, confidence=0.8)
    assert Settings(trigger="published").by(Method.ADAPTIVE) == Settings(method="adaptive")


@pytest.mark.parametrize(
    ("settings", "months"), [({}, 1), ({"goal": "found"}, 0), ({"together": True}, 0)]
)
def test_single_visits_cost_a_month_only_where_the_peak_is_not_judged_already(settings, months):
    assert Settings(method="adaptive", single_visit=True, **settings).visit_months == months
