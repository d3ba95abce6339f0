"""One migrated, empty SQLite database, which tests copy to spare themselves the migrations."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from filelock import FileLock

from tests.sites import site_environment
from tests.support import ROOT

DATABASE_FILE = "fleetcadence.sqlite3"
_KEPT_IN = ROOT / ".pytest_cache" / "migrated"


@cache
def migrated_database():
    """It is kept between runs, until a migration, a pinned library or the settings change."""
    sources = [
        *sorted(ROOT.glob("*/migrations/*.py")),
        ROOT / "constraints.txt",
        ROOT / "fleetcadence" / "settings.py",
    ]
    contents = b"".join(source.name.encode() + source.read_bytes() for source in sources)
    kept = _KEPT_IN / f"{hashlib.sha256(contents).hexdigest()}.sqlite3"
    _KEPT_IN.mkdir(parents=True, exist_ok=True)
    with FileLock(_KEPT_IN / "lock"):
        if not kept.exists():
            with tempfile.TemporaryDirectory(dir=_KEPT_IN) as folder:
                migrate = [sys.executable, ROOT / "manage.py", "migrate", "--skip-checks", "-v0"]
                subprocess.run(migrate, env=site_environment(folder, DATABASE_URL=""), check=True)
                Path(folder, DATABASE_FILE).rename(kept)
    return kept


def migrated_folder(data_dir):
    """Make this the data folder of a site that has nothing in it, and nothing left to migrate."""
    data_dir.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(migrated_database(), data_dir / DATABASE_FILE)
    return data_dir
