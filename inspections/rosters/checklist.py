"""The checklist: a page of units, and the form that marks them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django import forms
from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from fleet.forms.base import NumberField
from fleet.limits import InputError, Range
from fleet.models import Fleet, Unit
from inspections.models import Outcome, Result
from inspections.rosters import selectors
from inspections.rosters.drafts import NewResult, some_of
from inspections.rosters.forms import OnceForm
from inspections.rosters.results import Rest
from inspections.rosters.selectors import Show

UNITS_PER_PAGE = 100
UNITS_ON_A_DEVICE = 1000
# With more than this, a list to choose from is slower than the search box.
MOST_LOCATIONS = 100
_UNIT_FIELD = re.compile(r"(?:outcome|note)-([1-9][0-9]{,17})")


def listed(fleet: Fleet, **chosen: Any) -> QuerySet[Unit]:
    """What is due. A search, a group or a printed sheet reaches others too, to inspect early."""
    if "sheet" in chosen:
        return selectors.on_sheet(fleet, chosen["sheet"]).order_by(
            "waiting_since", "position", "id"
        )
    if search := chosen.get("search"):
        found = selectors.units(fleet, show=Show.IN_SERVICE, **chosen)
        inexact = found.alias(inexact=~Q(code__iexact=search))
        return inexact.order_by("inexact", "waiting_since", "position", "id")
    # Those that could not be inspected go last, or they would head every page all month.
    tried = Exists(selectors.skips(fleet.current_month).filter(unit=OuterRef("pk")))
    found = selectors.units(fleet, show="" if "group" in chosen else Show.DUE, **chosen)
    return found.alias(tried=tried).order_by("tried", "waiting_since", "position", "id")


def locations(fleet: Fleet) -> list[tuple[str, int]]:
    """Where units are due, and how many. Empty if there are too many places to choose from."""
    places = selectors.due(fleet).exclude(location="").order_by("location")
    counted = list(places.values_list("location").annotate(Count("pk"))[: MOST_LOCATIONS + 1])
    return counted if len(counted) <= MOST_LOCATIONS else []


def groups_of(fleet: Fleet, due: Sequence[Unit]) -> dict[int, int]:
    """The group of each due unit, by its pk. Late ones are in those before this month's."""
    done, left, groups = selectors.this_round(fleet), {unit.pk for unit in due}, dict[int, int]()
    back = 0
    while done and left and back < done.interval_months:
        number = (done.group_number - 1 - back) % done.interval_months + 1
        members = selectors.units(fleet, group=number).filter(pk__in=left)
        groups |= dict.fromkeys(members.values_list("pk", flat=True), number)
        left, back = left - groups.keys(), back + 1
    return groups


class Mark(NamedTuple):
    outcome: str = ""
    note: str = ""


@dataclass(frozen=True)
class Line:
    """A unit as the checklist shows it. `skip` is this month's latest “could not inspect”."""

    unit: Unit
    is_due: bool
    is_late: bool
    is_done: bool
    skip: Result | None

    @property
    def is_open(self) -> bool:
        """It is in service with nothing recorded this month, so “the rest passed” may cover it."""
        return not (self.is_done or self.skip or self.unit.is_retired)


def lines(fleet: Fleet, units: Sequence[Unit]) -> list[Line]:
    done, month = selectors.this_round(fleet), fleet.current_month
    due, late = (
        set(selectors.front(fleet, done, late=late).filter(pk__in=[unit.pk for unit in units]))
        for late in (False, True)
    )
    tries = selectors.skips(month).filter(unit__in=units).order_by("date", "id")
    skips = {skip.unit_id: skip for skip in tries}
    return [
        Line(unit, unit in due, unit in late, unit.waiting_since >= month.index, skips.get(unit.pk))
        for unit in units
    ]


class IdsField(forms.RegexField):
    def __init__(self) -> None:
        pattern = rf"^[0-9]{{1,18}}( [0-9]{{1,18}}){{,{UNITS_PER_PAGE - 1}}}$"
        super().__init__(pattern, required=False, widget=forms.HiddenInput)


class ChecklistForm(OnceForm):
    """It names the units it `shown`, so it means the same whenever it is posted.

    Each has an `outcome-<id>` and a `note-<id>`, and so has a unit that was marked on another of
    the list's pages. `rest` passes the unmarked ones of `covered`.
    """

    shown = IdsField()
    covered = IdsField()
    revision = NumberField(Range(0, 2**31, whole=True))
    rest = forms.BooleanField(required=False, label="The rest passed")

    @classmethod
    def blank(cls, fleet: Fleet, shown: Sequence[Line], date: str) -> "ChecklistForm":
        initial = {
            "date": date,
            "revision": fleet.revision,
            "shown": " ".join(str(line.unit.pk) for line in shown),
            "covered": " ".join(str(line.unit.pk) for line in shown if line.is_open),
        }
        return cls(initial=initial)

    def ids(self, name: str) -> list[int]:
        text = self.cleaned_data.get(name, "") if self.is_bound else self.initial[name]
        return list(dict.fromkeys(map(int, text.split())))

    @property
    def unit_ids(self) -> list[int]:
        """Those shown, and then those brought along from other pages."""
        named = [int(found[1]) for name in self.data if (found := _UNIT_FIELD.fullmatch(name))]
        return list(dict.fromkeys([*self.ids("shown"), *named]))

    def typed(self, pk: int) -> Mark:
        return Mark(self.data.get(f"outcome-{pk}", ""), self.data.get(f"note-{pk}", "").strip())

    def is_answered(self, pk: int) -> bool:
        """It was marked, or its mark was cleared."""
        return f"outcome-{pk}" in self.data

    @property
    def key(self) -> str:
        return self.request_key([(pk, *self.typed(pk)) for pk in self.unit_ids])

    def drafts(
        self, units: Sequence[Unit], marked_elsewhere: Collection[int]
    ) -> tuple[list[NewResult], Rest | None]:
        data, marked, rest, unmarked = self.cleaned_data, [], [], []
        covered = set(self.ids("covered") if data["rest"] else ()).difference(marked_elsewhere)
        gone = set(self.unit_ids) - {unit.pk for unit in units}
        if any(any(self.typed(pk)) for pk in gone):
            raise InputError("units", "One that you marked is no longer on the roster.")
        for unit in units:
            outcome, note = self.typed(unit.pk)
            if outcome or (note and unit.pk in covered):
                marked.append(NewResult(unit.code, data["date"], outcome or Outcome.PASSED, note))
            elif unit.pk in covered:
                rest.append(unit.code)
            elif note:
                unmarked.append(unit.code)
        if unmarked:
            raise InputError("notes", f"A note needs a result: mark {some_of(unmarked)}.")
        if not marked and not rest:
            raise InputError(
                "results", "Nothing is marked. Mark a unit, or tick “The rest passed”."
            )
        return marked, Rest(rest, data["date"], data["revision"]) if rest else None
