from collections import defaultdict
from typing import Any

from django.db import migrations, models
from django.db.models import Q

from fleet import unit_sets
from fleet.summaries import Summary, Track

LIVE = Q(source=None) | Q(source__live=True)
AT_ONCE = 900


def fill_in_rosters(apps: Any, schema_editor: Any) -> None:
    fleets = apps.get_model("fleet", "Fleet").objects.using(schema_editor.connection.alias)
    for fleet in fleets.exclude(roster_from=None):
        _name_the_members(fleet, apps.get_model("inspections", "Result"))
        _keep_the_checklist(fleet, apps.get_model("fleet", "Turns"))
    # PostgreSQL alters no table that has checks waiting, as it has during a restore.
    schema_editor.connection.check_constraints(["fleet_unit"])


def _name_the_members(fleet: Any, result_model: Any) -> None:
    """The counts stay as they are."""
    summary, units = Summary(fleet.roster_from), fleet.roster.filter(LIVE).order_by("number")
    looks = result_model.objects.filter(LIVE, voided=False).exclude(outcome="skipped").order_by()
    last = -1
    while some := list(units.filter(number__gt=last)[:AT_ONCE]):
        results = defaultdict(list)
        for pk, day, source in looks.filter(unit__in=some).values_list("unit", "date", "source"):
            results[pk].append((day, source))
        for unit in some:
            listed, own = unit.created_at.date().replace(day=1), results[unit.pk]
            unasked = [day for day, source in own if source and day < listed]
            days = [(day, False) for day, _ in own]
            track = Track(unit.in_service, unit.out_of_service, days, unit.number, unasked)
            if (since := summary.add(track).waiting_since) != unit.waiting_since:
                fleet.roster.filter(pk=unit.pk).update(waiting_since=since)
        last = some[-1].number
    for month, members in summary.members.items():
        texts = {name: unit_sets.to_text(units) for name, units in members.items()}
        kept = {"members": texts}
        fleet.summaries.update_or_create(
            month=month, defaults=kept, create_defaults=kept | {"counts": {}}
        )


def _keep_the_checklist(fleet: Any, turns_model: Any) -> None:
    """Until the tick replays the fleet, the front of its queue is due, as its latest round says."""
    done = fleet.rounds.filter(by_unit=True).order_by("month").last()
    if done is None:
        return
    now = done.month.index
    staying = Q(out_of_service=None) | Q(out_of_service__gte=(done.month + 1).first_day)
    queue = fleet.roster.filter(LIVE, staying, waiting_since__lt=now)
    due = list(
        queue.order_by("waiting_since", "number").values_list("number", flat=True)[: done.remaining]
    )
    turns = {now - 1: due[: done.still_late], now: due[done.still_late :]}
    for month, numbers in turns.items():
        for start in range(0, len(numbers), AT_ONCE):
            fleet.roster.filter(number__in=numbers[start : start + AT_ONCE]).update(turn=month)
    texts = {month: unit_sets.to_text(unit_sets.of(numbers)) for month, numbers in turns.items()}
    turns_model.objects.create(fleet=fleet, units=texts)


class Migration(migrations.Migration):
    dependencies = [
        ("fleet", "0007_unit_sets"),
        ("inspections", "0002_holdings"),
    ]

    operations = [
        migrations.AddField(
            model_name="monthsummary",
            name="members",
            field=models.JSONField(default=dict),
        ),
        migrations.RunPython(fill_in_rosters, migrations.RunPython.noop),
    ]
