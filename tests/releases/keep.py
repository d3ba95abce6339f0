"""Keeps this version's data and API as fixtures. Run `./scripts/test tests/releases/keep.py`."""

import gzip
import json
from importlib.metadata import version
from pathlib import Path

import pytest
from django.db import connection

from analytics.recommendations import deciding
from fleetcadence.backups import saving
from tests.fleetcadence.backups.reading import pages_shown
from tests.routes import readable_pages
from tests.support import LAMP_FAILURES


@pytest.mark.django_db(transaction=True)
def test_keep_this_release(subjects, make_fleet, log, people, client, tmp_path):
    decided = make_fleet(name="Wagons à bogies")
    log(decided, "2022-01", *[(1000, failed) for failed in LAMP_FAILURES])
    deciding.approve(decided.recommendations.get(), people.manager)
    readers = readable_pages(subjects)
    pages = {path: readers[path] for path, page in pages_shown(readers).items() if page[0] == 200}

    folder = Path(__file__).parent / version("fleetcadence")
    # It fails if the folder is there: a release's fixtures are never made again.
    folder.mkdir()
    saving.save(folder / "backup.zip")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM django_session")
        cursor.execute("VACUUM INTO %s", [str(tmp_path / "copy")])
    (folder / "database.gz").write_bytes(gzip.compress((tmp_path / "copy").read_bytes()))
    schema = client.get("/api/schema/?format=json").json()
    (folder / "openapi.json").write_text(json.dumps(schema, separators=(",", ":")) + "\n")
    (folder / "pages.json").write_text(json.dumps(pages, indent=1) + "\n")
