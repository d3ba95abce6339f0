"""The `fleetcadence` command.

Each command imports what it needs when it runs, so a calculation never starts Django.
"""

import io
import json
import sys
from collections.abc import Sequence
from importlib.metadata import version

from fleet.limits import InputError
from fleetcadence.cli import (
    analyze,
    backups,
    calculations,
    life_data,
    reading,
    simulations,
    site,
    tools,
)
from fleetcadence.cli.arguments import Answer, Parser, RefusedError, flag_for

BAD_INPUT = 2
INTERRUPTED = 130


def build_parser() -> Parser:
    parser = Parser(
        prog="fleetcadence",
        description="How often to inspect a fleet so that few enough units are failed in service.",
    )
    parser.add_argument("--version", action="version", version=version("fleetcadence"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for module in (site, backups, calculations, analyze, reading, simulations, tools, life_data):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An answer may quote a file, in letters that the terminal's code page lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = build_parser()
    try:
        options = parser.parse_args(argv)
        if options.command is None:
            parser.print_help()
            return 0
        answer: Answer | None = options.run(options)
    except InputError as error:
        return _refuse(f"{flag_for(error.field)}: {error.problem}")
    except RefusedError as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    if answer is not None:
        print(json.dumps(answer.data, allow_nan=False) if options.json else answer.words)
    return 0


def _refuse(message: str) -> int:
    print(f"fleetcadence: {message}", file=sys.stderr)
    return BAD_INPUT
