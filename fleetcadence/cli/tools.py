"""`sample`, `checkout` and `compliance`."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from fleetcadence.cli import arguments
from fleetcadence.cli.arguments import Answer, Commands, count, number, share


def register(commands: Commands) -> None:
    _add_sample(commands)


def _add_sample(commands: Commands) -> None:
    summary = "What a sample proves, and how many units to inspect."
    parser = arguments.add_command(commands, "sample", run_sample, summary)
    add = parser.add_argument
    add("--inspected", type=count, help="units inspected")
    add("--found", type=count, help="units found defective")
    add("--population", type=count, help="units that they were drawn from (default: very many)")
    add("--detection", type=share, default=1.0, help="chance to spot a defect (default 100%%)")
    add("--false-alarm", type=share, default=0.0, help="chance to fail a good unit (default 0)")
    arguments.add_confidence(parser)
    add = parser.add_argument_group("if the sample was the most used units").add_argument
    add("--usage-from", type=number, help="the least use among them")
    add("--usage-to", type=number, help="the most")
    add("--usage-measure", default="", help="such as hours")
    add = parser.add_argument_group("how many to inspect").add_argument
    add("--wanted-bound", type=share, help="to show that at least this share is good")
    add("--defective", type=share, help="to find a defect, if this share is defective")
    add("--chance", type=share, default=0.9, help="the chance to find it (default 90%%)")
    add = parser.add_argument_group("how often a two-stage plan calls for no action").add_argument
    add("--reliability", type=share, help="the share that is really good")
    add("--first-sample", type=count, default=11, help="default 11")
    add("--second-sample", type=count, default=13, help="after just one defect (default 13)")


def run_sample(options: Namespace) -> Answer:
    from analytics.toolbox.sample.questions import ask

    answers = ask(**_question(options))
    data = asdict(answers)
    proof = data.pop("proof") or {"estimate": None, "lower_bound": None, "warnings": []}
    return _answer(answers.sentences(), proof | data)


def _question(options: Namespace) -> dict[str, Any]:
    own = ("command", "run", "json")
    return {name: value for name, value in vars(options).items() if name not in own}


def _answer(sentences: list[str], data: dict[str, Any]) -> Answer:
    warnings = [warning["message"] for warning in data["warnings"]]
    lines = [*sentences, *(f"Warning: {warning}" for warning in warnings)]
    return Answer("\n".join(lines), data | {"warnings": warnings})
