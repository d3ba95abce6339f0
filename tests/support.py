"""Where test data lives, and what to do when something a test needs is missing."""

import html
import os
from pathlib import Path

import pytest
from django.utils.html import strip_tags

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
REAL_DATA = Path(os.environ.get("FLEETCADENCE_REAL_DATA", ROOT.parent / "shared" / "realdata"))
PASSWORD = "a long test password"
SECRET = "<script>Secret fleet</script>"
# DOT/FRA/ORD-96/04, table 8-1a: found failed among 1,000 lamps in each month of stage 2.
LAMP_FAILURES = (141, 138, 152, 126, 158, 139, 163, 161, 157, 174, 137, 154)


def missing(reason):
    """Skip for want of a browser, a service or real records, except in CI, which needs them all."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def real_data(name):
    """Other people's public records, which are not part of this project."""
    path = REAL_DATA / name
    if not path.exists():
        missing(f"{name} is not here: set FLEETCADENCE_REAL_DATA to the folder that holds it")
    return path


def text_of(response):
    """A page's words, without its markup."""
    return " ".join(html.unescape(strip_tags(response.text)).split())
