"""Filters that every template has: numbers and months in words."""

from django import template

from fleet import wording
from fleet.months import Month

register = template.Library()
register.filter("months", wording.months)
register.filter("every", wording.every)
register.simple_tag(wording.goal_sentence)


@register.filter
def percent(share: float | None, digits: int = 2) -> str:
    return "–" if share is None else wording.percent(share, digits)


@register.filter
def percent_as_set(share: float) -> str:
    return wording.percent(share, exact=True)


@register.filter
def percent_against(share: float, target: float) -> str:
    """With as many digits as it takes to tell which side of the target it is on."""
    for digits in range(2, 6):
        if wording.percent(share, digits) != wording.percent(target, digits):
            return wording.percent(share, digits)
    return wording.percent(share)


@register.filter
def count(number: int | None) -> str:
    return "–" if number is None else f"{number:,}"


@register.filter
def units(number: int) -> str:
    return "1 unit" if number == 1 else f"{number:,} units"


@register.filter
def figure(number: float, digits: int = 5) -> str:
    return f"{number:.{digits}g}"


@register.filter
def month_name(text: str) -> str:
    return Month.parse(text).short_name
