"""Marks that wait in the session while a browser with no JavaScript turns a checklist's pages.

With JavaScript they wait on the device instead: see static/js/field/checklist.js.
"""

import re
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from fleet.models import Fleet
from inspections.rosters.checklist import ChecklistForm, Mark


@dataclass(frozen=True)
class UnsavedMarks:
    request: HttpRequest
    fleet: Fleet

    @property
    def marks(self) -> dict[int, Mark]:
        return {int(pk): Mark(*mark) for pk, mark in self._stored.get("marks", {}).items()}

    @property
    def date(self) -> str:
        """A date with no marks is not carried into another day."""
        today = str(self.fleet.today)
        return str(self._stored["date"]) if self.marks or self._stored.get("on") == today else today

    def not_to_pass(self, form: ChecklistForm) -> set[int]:
        """Units whose marks the page did not show, so that “the rest passed” must leave them out.

        A page saved before its script has come lacks those on the device, which a cookie names.
        """
        on_device = (
            "" if "Outbox" in self.request.headers else self.request.COOKIES.get("marked", "")
        )
        return {*self._unseen_by(form), *map(int, re.findall(r"[0-9]{1,18}", on_device))}

    def keep(self, form: ChecklistForm) -> None:
        typed = {pk: form.typed(pk) for pk in form.unit_ids if any(form.typed(pk))}
        self._store(typed | self._unseen_by(form), form.data.get("date", ""))

    def forget(self, form: ChecklistForm) -> None:
        if unseen := self._unseen_by(form):
            self._store(unseen, self.date)
        else:
            self.request.session.pop(self._name, None)

    def _unseen_by(self, form: ChecklistForm) -> dict[int, Mark]:
        """Those made in another tab, or after the page that was posted had been shown."""
        posted = set(form.unit_ids)
        return {
            pk: mark
            for pk, mark in self.marks.items()
            if pk not in posted or (mark.outcome and not form.is_answered(pk))
        }

    @property
    def _name(self) -> str:
        return f"unsaved marks {self.fleet.pk}"

    @property
    def _stored(self) -> dict[str, Any]:
        return dict(self.request.session.get(self._name, {}))

    def _store(self, marks: dict[int, Mark], date: str) -> None:
        self.request.session[self._name] = {
            "marks": {str(pk): list(mark) for pk, mark in marks.items()},
            "date": date,
            "on": str(self.fleet.today),
        }
