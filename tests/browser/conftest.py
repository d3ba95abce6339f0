import shutil

import pytest
from filelock import FileLock

from tests.browser.chromium import DESKTOP, PHONE, chromium
from tests.migrated import migrated_folder
from tests.sites import running_site


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def open_page(browser):
    """Opens a page for a new visitor. The test fails if any page logs an error or calls out."""
    contexts, faults = [], []

    def new_page(site, *, phone=False):
        context = browser.new_context(base_url=site.url, viewport=PHONE if phone else DESKTOP)
        contexts.append(context)
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on(
            "request",
            lambda request: (
                request.url.startswith((site.url, "data:", "blob:")) or faults.append(request.url)
            ),
        )
        return page

    yield new_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def new_site(browser, tmp_path):
    with running_site(migrated_folder(tmp_path)) as site:
        yield site
        # A page saves copies for offline work in the background, and would miss the site.
        for context in browser.contexts:
            context.close()


@pytest.fixture(scope="module")
def demo_site(browser, tmp_path_factory, worker_id):
    """Each file gets a copy of one untouched demo, which the test processes share."""
    base = tmp_path_factory.getbasetemp()
    untouched = (base if worker_id == "master" else base.parent) / "untouched-demo"
    with FileLock(f"{untouched}.lock"):
        if not untouched.exists():
            migrated_folder(untouched / "demo")
            with running_site(untouched, "--demo"):
                pass
    folder = shutil.copytree(untouched, tmp_path_factory.mktemp("demo"), dirs_exist_ok=True)
    with running_site(folder, "--demo") as site:
        yield site
