"""All that people are told of a fleet, as plain values that two fleets can be compared by."""

from itertools import groupby

from django.db.models import DateTimeField

from analytics.models import FleetStatus
from analytics.recommendations import selectors as recommendations
from fleet import selectors
from fleet.models.units import PARTICULARS
from inspections.rosters import selectors as roster
from inspections.selectors import current_work
from tests.analytics.steps import seen


def plain(row):
    """Without the ids, revisions and times that differ between twins."""
    fields = [field for field in row._meta.concrete_fields if not field.is_relation]
    names = [field.name for field in fields if not isinstance(field, DateTimeField)]
    return {name: getattr(row, name) for name in names if name not in ("id", "revision")}


def changes(values):
    """Without those that only repeat the value in force."""
    return [next(alike) for _, alike in groupby(sorted(values.items()), key=lambda each: each[1])]


def advice(row):
    return row and (row.kind, row.month, row.recommended_months, row.inspected, row.failed)


def outlook(fleet):
    fleet = seen(fleet)
    status, [work] = FleetStatus.objects.get(fleet=fleet), current_work([fleet])
    return {
        "start": (fleet.start_month, fleet.roster_from),
        "intervals": changes(selectors.intervals(fleet)),
        "sizes": changes(selectors.sizes(fleet)),
        "units": sorted(fleet.roster.live().values_list(*PARTICULARS)),
        "rounds": [plain(done) for done in fleet.rounds.all()],
        "work": (work.due, work.late, work.unlogged),
        "due": [unit.code for unit in roster.due(fleet)],
        "status": plain(status),
        "pending": advice(status.pending),
        "emergency": advice(status.emergency),
        "reviews": [
            (advice(row), row.state)
            for row in recommendations.recommendations(fleet).filter(withdrawn_at=None)
        ],
    }
