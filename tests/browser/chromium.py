import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, expect, sync_playwright

from tests.support import missing

SMALL_PHONE = {"width": 320, "height": 568}
PHONE = {"width": 390, "height": 844}
DESKTOP = {"width": 1280, "height": 900}
FLAGS = ["--disable-background-networking", "--disable-gpu", "--disable-quic"]
# The same engine, with and without the rest of the browser. Without, it takes far less time.
WHOLE, LIGHT = ("chromium", "chromium-browser"), ("chromium-headless-shell",)

# Room for a busy machine, but less than the 15 seconds after which the outbox tries by itself.
expect.set_options(timeout=12_000)


@contextmanager
def chromium(programs=LIGHT + WHOLE):
    """Playwright keeps an event loop running, which Django's database layer refuses to share."""
    found = next(filter(None, map(shutil.which, programs)), None)
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(
                executable_path=found, channel="chromium", args=FLAGS
            )
        except Error as error:
            missing(f"Chromium is missing, or does not start: {error.message.splitlines()[0]}")
        yield launched
        launched.close()
