"""What the commands share: flag types, the goal's flags, answers and refusals."""

import argparse
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn, TypeAlias

from fleet import limits
from fleet.terms import Method


class RefusedError(Exception):
    """Bad input, already put in words for the terminal."""


@dataclass(frozen=True)
class Answer:
    """A command's result in words, and as the object that `--json` prints."""

    words: str
    data: dict[str, Any]


class Parser(argparse.ArgumentParser):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Otherwise `--target -5%` is refused for having no value, and not for being negative.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise RefusedError(f"{message.removeprefix('argument ')} (see {self.prog} --help)")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def add_command(
    commands: Commands, name: str, run: Callable[[argparse.Namespace], Answer | None], summary: str
) -> Parser:
    # An abbreviation that works today would break when a later flag shares its letters.
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)
    return parser


def flag_for(field: str) -> str:
    return "--" + field.removesuffix("_months").replace("_", "-")


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, not “{text}”") from None


def count(text: str) -> int:
    value = number(text)
    if not value.is_integer():
        raise argparse.ArgumentTypeError(f"must be a whole number, not {text}")
    return int(value)


def share(text: str) -> float:
    """A fraction such as 0.05, or a percentage such as 5%."""
    if text.endswith("%"):
        return limits.share_from_percent(number(text[:-1]))
    value = number(text)
    if value > 1:
        raise argparse.ArgumentTypeError(
            f"{text} is not a share: write a fraction such as 0.05, or a percentage such as 5%"
        )
    return value


def add_units(parser: Parser, *, required: bool = True) -> None:
    parser.add_argument("--units", type=count, required=required, help="units in the fleet")


def add_confidence(parser: Parser) -> None:
    parser.add_argument(
        "--confidence",
        type=share,
        default=limits.DEFAULT_CONFIDENCE,
        help="how sure to be (default 95%%)",
    )


def add_goal(parser: Parser) -> None:
    parser.add_argument(
        "--target",
        type=share,
        default=limits.DEFAULT_TARGET,
        help="the most that may be failed in service (default 5%%)",
    )
    add_confidence(parser)
    parser.add_argument(
        "--method",
        choices=Method.values,
        help="default: formula from 100 units, exact below",
    )
