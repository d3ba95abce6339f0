"""Keep a fleet's stored groups and rounds equal to the replay's, writing only what differs."""

from collections.abc import Sequence
from typing import Any

from analytics import procedure
from analytics.procedure import Replay
from fleet.models import Fleet, Group, Round


def store(fleet: Fleet, result: Replay) -> None:
    cuts = {done.opening.cut for done in result.rounds}
    _keep(fleet, Group, [_group(cut, group) for cut in cuts for group in cut.groups])
    rounds = [done for done in result.rounds if done.month <= result.now.month or done.inspected]
    _keep(fleet, Round, [_round(done, closed=done.month < fleet.open_month) for done in rounds])


def _group(cut: procedure.Cut, group: procedure.Group) -> dict[str, Any]:
    return {
        "cut_month": cut.month,
        "number": group.number,
        "size": group.size,
        "first_position": group.first_position,
        "last_position": (group.first_position + group.size - 2) % cut.units + 1,
    }


def _round(done: procedure.Round, *, closed: bool) -> dict[str, Any]:
    opening = done.opening
    return {
        "month": done.month,
        "units": opening.units,
        "interval_months": opening.interval_months,
        "stage": opening.stage,
        "cut_month": opening.cut.month,
        "group_number": opening.group.number,
        "due": opening.due,
        "late": opening.late,
        "inspected": done.inspected,
        "failed": done.failed,
        "remaining": done.remaining,
        "usable": done.usable,
        "closed": closed,
    }


def _keep(fleet: Fleet, model: Any, rows: Sequence[dict[str, Any]]) -> None:
    stored = model.objects.filter(fleet=fleet).values_list("pk", *rows[0])
    outdated = {tuple(values): pk for pk, *values in stored}
    missing = [row for row in rows if outdated.pop(tuple(row.values()), None) is None]
    if outdated:
        model.objects.filter(pk__in=outdated.values()).delete()
    model.objects.bulk_create(model(fleet=fleet, **row) for row in missing)
