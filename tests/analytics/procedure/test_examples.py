import doctest

import analytics.procedure
from tests.support import ROOT


def test_the_library_page():
    page = str(ROOT / "docs" / "library.md")
    result = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


def test_the_packages_docstring():
    assert doctest.testmod(analytics.procedure) == (0, 1)
