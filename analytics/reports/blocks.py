"""What a report says, as plain data. `pdf` lays it out. No text in it is ever read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from analytics.charts.chart import Chart

NOTHING = "–"


class Maths(str):
    """Our own text, in which `_{…}` is a subscript and `^{…}` a superscript."""

    __slots__ = ()


@dataclass(frozen=True)
class Section:
    title: str


@dataclass(frozen=True)
class Heading:
    title: str


@dataclass(frozen=True)
class Text:
    text: str
    look: Literal["body", "small"] = "body"


@dataclass(frozen=True)
class Notice:
    """`tone` names one of the site's colours."""

    text: str
    tone: Literal["accent", "good", "warn", "bad"] = "warn"
    title: str = ""


@dataclass(frozen=True)
class Grid:
    """A table. A column has a share of the `widths`, and holds words (`w`) or numbers (`n`)."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]
    kinds: str
    ends_in_total: bool = False


Block = Section | Heading | Text | Notice | Grid | Chart
Step = tuple[str, str, float]


@dataclass(frozen=True)
class Report:
    """`subject` heads every page beside the fleet's name, and `stamp` is at its foot."""

    fleet_name: str
    subject: str
    stamp: str
    blocks: Sequence[Block]


def facts(*rows: tuple[str, str]) -> Grid:
    return Grid((), rows, (1, 3), "ww")


def steps(*rows: Step) -> Grid:
    """Each is a symbol, how it is found, and its value."""
    cells = [(Maths(symbol), Maths(how), figure(value)) for symbol, how, value in rows]
    return Grid(("Symbol", "How it is found", "Value"), cells, (1.1, 8, 1.9), "wwn")


def figure(value: float | None) -> str:
    """With enough digits that a sum redone from it agrees to about five."""
    if value is None:
        return NOTHING
    return f"{value:,}" if isinstance(value, int) else f"{value:,.7g}"
