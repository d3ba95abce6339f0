"""A fleet's goal, and the choices that shape how the procedure pursues it."""

import math
from dataclasses import dataclass
from enum import StrEnum

from fleet import limits
from fleet.limits import InputError
from fleet.terms import Method, Trigger


@dataclass(frozen=True, kw_only=True)
class Settings:
    """With `confidence`, no more than the share `target` is to be failed in service.

    `method` None means the formula from 100 units, and the exact method below. `allowance` is how
    much longer than the interval in force the indicated one may be before the band is left.
    """

    target: float = limits.DEFAULT_TARGET
    confidence: float = limits.DEFAULT_CONFIDENCE
    method: str | None = None
    trigger: str = Trigger.CALIBRATED
    ceiling_months: int = limits.DEFAULT_CEILING_MONTHS
    single_visit: bool = False
    allowance: float = limits.DEFAULT_ALLOWANCE

    def __post_init__(self) -> None:
        limits.TARGET.check("target", self.target)
        limits.CONFIDENCE.check("confidence", self.confidence)
        limits.INTERVAL_MONTHS.check("ceiling_months", self.ceiling_months)
        limits.ALLOWANCE.check("allowance", self.allowance)
        if self.method is not None:
            _check_choice("method", self.method, Method)
        _check_choice("trigger", self.trigger, Trigger)

    def method_for(self, units: int) -> Method:
        return Method(self.method or limits.default_method(units))

    def allowed_failed(self, units: int) -> int:
        """The most units that may be failed at once."""
        return whole_part(units * self.target)

    @property
    def visit_months(self) -> int:
        """Just before a single monthly visit, a fleet is as old as one on a month more."""
        return 1 if self.single_visit else 0


def whole_part(value: float) -> int:
    """Round down, but not for binary rounding alone: 100 × 0.29 is 28.999999999999996."""
    return math.floor(value * (1 + 1e-12))


def _check_choice(field: str, value: str, choices: type[StrEnum]) -> None:
    if value not in tuple(choices):
        raise InputError(field, f"Must be {' or '.join(choices)}, not “{value}”.")
