"""A form that asks before it saves."""

from types import SimpleNamespace

from django import forms

from fleet.forms.base import Form
from tests.pages import fields_of


class Order(Form):
    count = forms.IntegerField()


def page_of(form):
    return SimpleNamespace(text=f"<form>{form}</form>")


def test_with_nothing_to_ask_it_saves():
    assert Order({"count": "3"}).confirmed(None, None)


def test_it_asks_once_and_keeps_what_was_typed():
    form = Order({"a-count": "900"}, prefix="a")
    assert not form.confirmed("Is <900> right?", None, button="order")
    page = page_of(form)
    assert "Is &lt;900&gt; right?" in page.text
    again = fields_of(page, "order")
    assert again["a-count"] == "900"
    assert Order(again, prefix="a").confirmed("Is <900> right?")


def test_a_yes_holds_only_for_what_was_asked():
    form = Order({"count": "900"})
    form.confirmed("Is 900 right?", "So many?")
    again = fields_of(page_of(form), "count")
    assert Order(again).confirmed("So many?")
    assert not Order(again).confirmed("Is 9,000 right?", "So many?")
