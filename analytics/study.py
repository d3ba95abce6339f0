"""Long calculations, cut into short chunks that may run anywhere and in any order. No Django."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol

import numpy as np

from fleet.limits import Range

Json = dict[str, Any]

# Above this, a JSON reader that keeps numbers as doubles would change the seed.
SEED = Range(0, 2**32 - 1, whole=True)


class Study(Protocol):
    """Its parameters alone decide how it is cut, so a seed gives the same result on any workers."""

    @property
    def parameters(self) -> Json:
        """Every input, with defaults and the seed filled in. They make this very study again."""

    @property
    def title(self) -> str:
        """What is being tested, in a few words."""

    @property
    def chunks(self) -> int: ...

    def run_chunk(self, index: int, checkpoint: Callable[[], None]) -> Json:
        """A second or two of work, summed up in a size that does not grow with the runs.

        It calls `checkpoint` often, which raises if the work is to stop.
        """

    def combine(self, parts: Iterable[Json]) -> Json:
        """The result, from each chunk's summary in order. It reads them once, one at a time."""


def random_for(seed: int, *place: int) -> np.random.Generator:
    """The random numbers of one place in a study, independent of every other's."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=place))


def run(study: Study, progress: Callable[[float], None] = lambda share: None) -> Json:
    """The whole study, here and now."""

    def parts() -> Iterator[Json]:
        for index in range(study.chunks):
            yield study.run_chunk(index, lambda: None)
            progress((index + 1) / study.chunks)

    return study.combine(parts())
