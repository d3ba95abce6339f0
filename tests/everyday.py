"""Which tests `./scripts/test` leaves out, unless it is given `--all`."""

from tests.support import ROOT

SLOW_FOLDERS = {ROOT / "tests" / name for name in ("browser", "releases", "services")}


def is_asked_for(config):
    """Whoever chooses tests by path, name or marker gets all that they chose."""
    chosen = any(map(config.getoption, ("all", "file_or_dir", "keyword", "markexpr")))
    return config.getoption("everyday") and not chosen


def is_slow(item):
    return bool(item.get_closest_marker("slow") or SLOW_FOLDERS.intersection(item.path.parents))
