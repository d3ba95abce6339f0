"""With no Redis, `serve` is its own worker."""

import sqlite3
from contextlib import closing

from tests.migrated import migrated_folder
from tests.servers import eventually
from tests.services.jobs import CHUNKS, Jobs, undisturbed_result
from tests.sites import run_command, running_site

# Longer than any test waits, so the job ends only if a restart takes back its leases at once.
LONG_LEASE = {"FLEETCADENCE_LEASE_SECONDS": "600"}


def test_killing_serve_in_mid_job_loses_nothing(tmp_path):
    migrated_folder(tmp_path)
    token = run_command(tmp_path, "adduser", "robot", "--print-token").stdout.split()[-1]
    with closing(sqlite3.connect(tmp_path / "fleetcadence.sqlite3")) as database:

        def chunks_done():
            return database.execute("SELECT chunks_done FROM analytics_simulation").fetchall()[0][0]

        with running_site(tmp_path, **LONG_LEASE) as site:
            job = Jobs(site.url, token).start()
            eventually(chunks_done)
            site.process.kill()
        saved = chunks_done()
        assert 0 < saved < CHUNKS

        with running_site(tmp_path, **LONG_LEASE) as site:
            eventually(lambda: chunks_done() > saved)
            assert Jobs(site.url, token).result(job) == undisturbed_result()


def test_a_worker_needs_redis_and_says_so(tmp_path):
    refused = run_command(tmp_path, "worker")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "Set REDIS_URL" in refused.stderr
