"""A throwaway site for benchmarks that need a database."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from fleetcadence.startup import start_site


@contextmanager
def scratch_site() -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="fleetcadence-benchmark-") as folder:
        for name in "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "FLEETCADENCE_SITE_URL":
            os.environ.pop(name, None)
        os.environ["FLEETCADENCE_DATA_DIR"] = folder
        start_site()
        yield folder
