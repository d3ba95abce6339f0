"""A method in words, from its stored name."""

from django import template

from analytics.procedure.methods import method_named

register = template.Library()


@register.filter
def method_phrase(name: str) -> str:
    return method_named(name).phrase
