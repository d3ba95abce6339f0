import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, expect, sync_playwright

from tests.support import missing

PHONE = {"width": 390, "height": 844}
DESKTOP = {"width": 1280, "height": 900}
FLAGS = ["--disable-background-networking", "--disable-gpu", "--disable-quic"]

# Room for a busy machine, but less than the 15 seconds after which the outbox tries by itself.
expect.set_options(timeout=12_000)


@contextmanager
def chromium():
    """Playwright keeps an event loop running, which Django's database layer refuses to share."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=found, args=FLAGS)
        except Error as error:
            missing(f"Chromium is missing, or does not start: {error.message.splitlines()[0]}")
        yield launched
        launched.close()
