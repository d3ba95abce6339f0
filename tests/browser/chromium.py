import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, sync_playwright

from tests.support import missing

PHONE = {"width": 390, "height": 844}
DESKTOP = {"width": 1280, "height": 900}


@contextmanager
def chromium():
    """Playwright keeps an event loop running, which Django's database layer refuses to share."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(
                executable_path=found, args=["--disable-background-networking", "--disable-quic"]
            )
        except Error as error:
            missing(f"Chromium is missing, or does not start: {error.message.splitlines()[0]}")
        yield launched
        launched.close()
