"""A goal's measure in words, from its stored name."""

from django import template

from analytics.measures import measure_of

register = template.Library()
register.filter("measure", measure_of)
