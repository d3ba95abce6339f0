"""Short ways to read a log that is given as lines."""

import pytest

from inspections.reading import FileError, read_tallies

HEADER = "month,inspected,failed"


def read(*lines, **options):
    return read_tallies("\n".join(lines).encode(), **options)


def counts(*lines):
    return [(row.inspected, row.failed) for row in read(*lines).rows]


def problems(*lines, **options):
    with pytest.raises(FileError) as caught:
        read(*lines, **options)
    assert type(caught.value) is FileError
    return [str(problem) for problem in caught.value.problems]
