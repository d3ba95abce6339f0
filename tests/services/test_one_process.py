"""With no Redis, `serve` is its own worker."""

import sqlite3
import time
from contextlib import closing

from tests.servers import eventually
from tests.services.jobs import CHUNKS, Jobs, undisturbed_result
from tests.sites import run_command, running_site

RESUME_SECONDS = 15


def test_killing_serve_in_mid_job_loses_nothing(tmp_path):
    token = run_command(tmp_path, "adduser", "robot", "--print-token").stdout.split()[-1]
    with closing(sqlite3.connect(tmp_path / "fleetcadence.sqlite3")) as database:

        def chunks_done():
            return database.execute("SELECT chunks_done FROM analytics_simulation").fetchall()[0][0]

        with running_site(tmp_path) as site:
            job = Jobs(site.url, token).start()
            eventually(chunks_done)
            site.process.kill()
        saved = chunks_done()
        assert 0 < saved < CHUNKS

        restart = time.monotonic()
        with running_site(tmp_path) as site:
            eventually(lambda: chunks_done() > saved)
            assert time.monotonic() - restart < RESUME_SECONDS
            assert Jobs(site.url, token).result(job) == undisturbed_result()


def test_a_worker_needs_redis_and_says_so(tmp_path):
    refused = run_command(tmp_path, "worker")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "Set REDIS_URL" in refused.stderr
