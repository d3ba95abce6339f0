"""Forms that change what is on record, and may have been left open while someone else did."""

from collections.abc import Mapping
from datetime import date
from typing import Any
from urllib.parse import parse_qs, urlencode

from django import forms
from django.core.exceptions import ValidationError

from fleet.forms.base import Form
from fleet.months import Month


class EditForm(Form):
    """Keeps what others saved while it was open, and shows where they changed the same field.

    `stored` is what is on record now, by field. The page carries what was on record when it was
    made, in the hidden field `shown`. A post without that field is taken as it stands.
    """

    shown = forms.CharField(required=False, widget=forms.HiddenInput)
    # False where the fields make one statement, so that none may be swapped for another person's.
    merges = True
    # The same for a few fields: whoever changes one of a set takes no other's change to the rest.
    statements: tuple[tuple[str, ...], ...] = ()

    def __init__(self, data: Any, stored: Mapping[str, Any], **options: Any) -> None:
        super().__init__(None if data is None else data.copy(), **options)
        self.stored = {key: self._texts(key, value) for key, value in stored.items()}
        self._values = stored
        now = urlencode(self.stored, doseq=True)
        self.initial = {**stored, **self.initial, "shown": now}
        then = self.data.get(self.add_prefix("shown"))
        self._shown = self.stored if then is None else parse_qs(then)
        # A form that comes back shows what has changed, so the next press is made knowing it.
        self._put("shown", [now])

    @property
    def changes(self) -> dict[str, Any]:
        """`cleaned_data`, less what is on record already."""
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if self._texts(name, value) != self.stored.get(name)
        }

    def key_of(self, name: str) -> str:
        """Where in `stored` this field's value is."""
        return name

    def full_clean(self) -> None:
        held = {name for names in self.statements if self._edited(names) for name in names}
        clashes = [name for name in self.fields if self.is_bound and not self._merge(name, held)]
        super().full_clean()
        for name in clashes:
            what = f"changed to {self._words(name)}" if self._on_record(name) else "removed"
            self.add_error(
                name, f"This was {what} while your page was open. Save again to use yours instead."
            )

    def clean(self) -> None:
        self.cleaned_data.pop("shown", None)
        super().clean()

    def _edited(self, names: tuple[str, ...]) -> bool:
        return any(self._typed(name) != self._shown.get(self.key_of(name), []) for name in names)

    def _merge(self, name: str, held: set[str]) -> bool:
        """Take in another person's change to this field. False if it clashes with this one's."""
        then, now = self._shown.get(self.key_of(name), []), self._on_record(name)
        if then == now:
            return True
        typed = self._typed(name)
        if isinstance(self.fields[name], forms.MultipleChoiceField):
            ticked, unticked = set(typed) - set(then), set(then) - set(typed)
            self._put(name, sorted((set(now) | ticked) - unticked))
        elif self.merges and name not in held and typed == then:
            self._put(name, now)
        else:
            return typed == now
        return True

    def _on_record(self, name: str) -> list[str]:
        return self.stored.get(self.key_of(name), [])

    def _typed(self, name: str) -> list[str]:
        value = self[name].data
        try:
            return self._texts(name, self.fields[name].clean(value))
        except ValidationError:
            return self._texts(name, value)

    def _texts(self, name: str, value: Any) -> list[str]:
        """As a browser would send it back. A one-line box drops line breaks."""
        value = self.fields[name].prepare_value(value) if name in self.fields else value
        each = value if isinstance(value, list) else [value]
        lines = (str(one).splitlines() for one in each if one is not None)
        return sorted(filter(None, ("".join(parts).strip() for parts in lines)))

    def _put(self, name: str, texts: list[str]) -> None:
        if self.is_bound:
            self.data.setlist(self.add_prefix(name), texts)  # type: ignore[attr-defined]

    def _words(self, name: str) -> str:
        field, value = self.fields[name], self._values[self.key_of(name)]
        [text] = self._on_record(name)
        if isinstance(value, Month):
            return value.name
        if isinstance(value, date):
            return f"{value.day} {value:%b %Y}"
        if isinstance(field, forms.ChoiceField):
            labels = {str(choice): label for choice, label in field.widget.choices}
            return f"“{labels.get(text, text)}”"
        if isinstance(value, int):
            return f"{value:,}"
        return f"{text}%" if isinstance(value, float) else f"“{text}”"
