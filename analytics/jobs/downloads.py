"""A finished job's result as a table in a file."""

from django.http import HttpResponse

from analytics.jobs.kinds import kind_of
from analytics.jobs.models import Simulation
from fleet import spreadsheets
from fleet.errors import ConflictError


def file_name(job: Simulation) -> str:
    return f"{job.kind}-{job.pk}"


def table(job: Simulation, file_type: str) -> HttpResponse:
    if (result := job.result) is None:
        raise ConflictError("This job has no result to download.")
    rows = kind_of(job).rows(result)
    header = list(rows[0])
    cells = ([row[name] for name in header] for row in rows)
    return spreadsheets.download(file_name(job), file_type, header, cells)
