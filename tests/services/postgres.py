"""A PostgreSQL server of the test's own, set up as the official image sets one up."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from tests.servers import eventually
from tests.support import missing


def _programs():
    # Debian keeps the server's programs off the path.
    folders = [os.environ["PATH"], *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    initdb = shutil.which("initdb", path=os.pathsep.join(folders))
    if not initdb or not find_spec("psycopg"):
        missing("It needs PostgreSQL's server programs, and the “postgres” extra")
    return Path(initdb).resolve().parent


@contextmanager
def postgres_server(port, user, password, database):
    """Yields a connection to the new database."""
    programs = _programs()
    import psycopg

    def connect(name):
        place = {"host": "127.0.0.1", "port": port, "dbname": name}
        try:
            return psycopg.connect(**place, user=user, password=password, autocommit=True)
        except psycopg.OperationalError:
            return None

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "password").write_text(password)
        # PostgreSQL does not run as root.
        options = {"cwd": folder, "user": "nobody" if os.geteuid() == 0 else None}
        if options["user"]:
            shutil.chown(folder, options["user"])
        flags = ["-U", user, "--pwfile=password", "--auth=scram-sha-256", "-E", "UTF8", "--no-sync"]
        subprocess.run([programs / "initdb", *flags, "data"], check=True, **options)
        flags = ["-D", "data", "-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        server = subprocess.Popen([programs / "postgres", *flags], **options)
        try:
            with eventually(lambda: connect("postgres")) as first:
                first.execute(f"CREATE DATABASE {database}")
            with connect(database) as connection:
                yield connection
        finally:
            server.send_signal(signal.SIGINT)
            server.wait()
