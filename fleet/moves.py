"""A table of the moves that a record may make between its states. Plain Python."""

from dataclasses import dataclass
from typing import Protocol


class HasState(Protocol):
    state: str


class IllegalMoveError(RuntimeError):
    """The code tried a move that its table does not allow. This is a fault, not bad input."""


@dataclass(frozen=True)
class Move:
    sources: tuple[str, ...]
    target: str
    when: str

    def make(self, record: HasState) -> None:
        """Set the state. The caller holds the fleet's lock, and saves the record."""
        if record.state not in self.sources:
            raise IllegalMoveError(f"{record.state} cannot become {self.target}: {self.when}")
        record.state = self.target
