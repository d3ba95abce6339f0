"""What the reader tells people: why a file is refused, and what it assumed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

PROBLEMS_SHOWN = 20
LINES_SHOWN = 5
TEXTS_SHOWN = 10
CHARACTERS_SHOWN = 40


@dataclass(frozen=True, slots=True)
class Problem:
    """One reason to refuse a file.

    `column` is the heading as the file spells it, and `option` names the choice that would
    settle the matter, if one would.
    """

    line: int | None
    column: str | None
    message: str
    option: str | None = None

    def __str__(self) -> str:
        places = []
        if self.line is not None:
            places.append(f"line {self.line}")
        if self.column is not None:
            places.append(f"column {quoted(self.column)}")
        place = ", ".join(places)
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class FileError(ValueError):
    """A file that cannot be used, with every problem found in it."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:PROBLEMS_SHOWN]]
        if rest := len(self.problems) - len(lines):
            lines.append(f"And {rest:,} more {'problem' if rest == 1 else 'problems'}.")
        return "\n".join(lines)


class DateOrderNeeded(FileError):  # noqa: N818 (a question for the user, more than an error)
    """The file is sound, but its months depend on whether the day or the month comes first."""


class CellError(ValueError):
    """One cell that cannot be read. Whoever catches it knows the line and the column."""


@dataclass
class Findings:
    """Collects as reading goes on, so that one attempt shows everything there is to mend."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def refuse(self, line: int | None, column: str | None, message: str) -> None:
        self.problems.append(Problem(line, column, message))

    def note_lines(self, sentence: str, lines: Sequence[int]) -> None:
        """Add one note for all of `lines`, if there are any. They go in the sentence's `{}`."""
        if lines:
            self.notes.append(sentence.format(_listed_lines(lines)))

    def raise_problems(self) -> None:
        if self.problems:
            raise FileError(sorted(self.problems, key=lambda problem: problem.line or 0))


def refusal(message: str, line: int | None = None) -> FileError:
    """An error for a problem that stops the reading at once."""
    return FileError([Problem(line, None, message)])


def quoted(text: str) -> str:
    """Part of the file, made safe and short enough for a one-line message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:CHARACTERS_SHOWN])
    return f"“{shown}…”" if len(text) > CHARACTERS_SHOWN else f"“{shown}”"


def listed(texts: Sequence[str]) -> str:
    more = " and more" if texts[TEXTS_SHOWN:] else ""
    return ", ".join(map(quoted, texts[:TEXTS_SHOWN])) + more


def _listed_lines(lines: Sequence[int]) -> str:
    if len(lines) == 1:
        return f"line {lines[0]}"
    names = [str(line) for line in lines[:LINES_SHOWN]]
    last = f"{len(lines) - LINES_SHOWN:,} more" if len(lines) > LINES_SHOWN else names.pop()
    return f"lines {', '.join(names)} and {last}"
