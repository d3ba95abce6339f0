"""The table of methods. Whatever differs between methods is asked of the one found here."""

from analytics.procedure.methods.adaptive import AdaptiveMethod
from analytics.procedure.methods.exact import ExactMethod
from analytics.procedure.methods.formula import FormulaMethod
from analytics.procedure.methods.interface import IntervalMethod
from analytics.procedure.settings import Settings

METHODS: dict[str, IntervalMethod] = {
    method.name: method for method in (FormulaMethod(), ExactMethod(), AdaptiveMethod())
}


def method_named(name: str) -> IntervalMethod:
    if name not in METHODS:
        raise NotImplementedError(f"The method “{name}” has no row in {__name__}.METHODS.")
    return METHODS[name]


def method_for(settings: Settings, units: int) -> IntervalMethod:
    return method_named(settings.method_for(units))
