"""Warnings that go with the results of the engine and the tools. No Django."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Caution:
    """A warning that goes with a result: a stable code, and a sentence for people."""

    code: str
    message: str
