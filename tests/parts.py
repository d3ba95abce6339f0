"""A long sweep is cut into parts, so that the test processes can share it."""

import pytest
from xdist.scheduler import LoadFileScheduling

_LABEL = "part-"


def in_parts(count):
    """Run the test `count` times. Each run's `part` is the slice of a list that is its share."""
    parts = [pytest.param(slice(at, None, count), id=f"{_LABEL}{at + 1}") for at in range(count)]
    return pytest.mark.parametrize("part", parts)


def is_part(nodeid):
    return f"[{_LABEL}" in nodeid


class FilesAndParts(LoadFileScheduling):
    """A file stays in one process, so that its servers start once. A part may go to any."""

    def _split_scope(self, nodeid):
        return nodeid if is_part(nodeid) else super()._split_scope(nodeid)
