"""A roster stored by 0.1.0, which kept counts alone, gains its sets of units."""

import pytest
from django.core.management import call_command

from analytics.replay import rosters
from fleet.models import Unit
from fleet.refreshing import refresh
from inspections.rosters import bulk, results, units
from inspections.rosters.drafts import NewUnit
from tests.inspections.rosters.steps import assert_in_step, due, found, hidden_import, look, on

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]


def kept(fleet):
    members = {month: sets for month, sets in rosters.load(fleet).members.items() if sets}
    return members, list(fleet.roster.values_list("number", "waiting_since")), due(fleet)


def test_its_sets_are_worked_out_and_later_changes_keep_in_step(roster, people):
    by = people.manager
    bulk.publish(hidden_import(roster, by, rows=found("ABCD", "2022-10-10"))[0])
    hidden_import(roster, by, [NewUnit("X")], found("EX", "2022-10-11"))
    look(roster, by, "EFGH", "2022-11-10")
    look(roster, by, "I", "2022-12-10", "skipped")
    results.void(look(roster, by, "J", "2022-12-10").results.get(), by, reason="Wrong cart")
    new = [NewUnit("M", in_service=on("2022-10-20")), NewUnit("N", in_service=on("2022-12-01"))]
    units.add_units(roster, by, new)
    units.change_unit(roster.roster.get(code="L"), by, out_of_service=on("2022-12-20"))
    before = kept(roster)
    assert before[-1] == "IJKABCDM"

    call_command("migrate", "fleet", "0006", verbosity=0)
    Unit.objects.filter(code="M").update(waiting_since=0)
    call_command("migrate", verbosity=0)

    assert kept(roster) == before
    type(roster).objects.update(alerts_behind=True)
    refresh(roster)
    assert kept(roster) == before
    results.void(roster.results.get(unit__code="F"), by, reason="Wrong cart")
    look(roster, by, "IM", "2023-01-10")
    assert due(roster) == "FJKABCD"
    assert_in_step(roster)
