"""A starting rate as people know it: a number and a unit. Plain Python."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fleet.durations import HOURS_IN_MONTH

# A rate that comes to no more digits than these in some unit was most likely typed in that unit.
_TYPED_DIGITS = 6
_SHOWN_DIGITS = 3


@dataclass(frozen=True)
class RateUnit:
    """`suffix` follows a number in the text that `fleet.durations.parse_rate` reads."""

    suffix: str
    label: str
    phrase: str
    months: float
    is_life: bool = False

    def number(self, rate: float) -> float:
        return 1 / (rate * self.months) if self.is_life else rate * self.months


RATE_UNITS = (
    RateUnit("/year", "failures a year", "{} failures a year", 12),
    RateUnit("/hour", "failures an hour", "{} failures an hour", 1 / HOURS_IN_MONTH),
    RateUnit("/month", "failures a month", "{} failures a month", 1),
    RateUnit("years", "years of mean life", "a mean life of {} years", 12, is_life=True),
    RateUnit(
        "hours", "hours of mean life", "a mean life of {} hours", 1 / HOURS_IN_MONTH, is_life=True
    ),
)


class TypedRate(NamedTuple):
    number: str
    unit: RateUnit

    def __str__(self) -> str:
        words = self.unit.phrase.format(self.number)
        if self.number == "1":
            return words.replace("failures", "failure").removesuffix("s")
        return words


def as_typed(rate: float) -> TypedRate:
    """A rate for each unit-month, in the first unit that gives it the fewest digits."""
    for digits in range(1, _TYPED_DIGITS + 1):
        for unit in RATE_UNITS:
            number = unit.number(rate)
            if math.isclose(number, short := float(f"{number:.{digits}g}"), rel_tol=1e-11):
                return TypedRate(_text(short), unit)
    return TypedRate(_text(RATE_UNITS[0].number(rate)), RATE_UNITS[0])


def rounded(rate: float) -> float:
    """An estimated rate, to as many digits a year as are worth showing."""
    return float(f"{rate * 12:.{_SHOWN_DIGITS}g}") / 12


def a_year(rate: float) -> str:
    """An estimated rate, in words."""
    return str(TypedRate(_text(rounded(rate) * 12), RATE_UNITS[0]))


def _text(number: float) -> str:
    return f"{number:,.10g}".replace("e-0", "e-")
