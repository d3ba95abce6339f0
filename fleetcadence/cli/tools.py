"""`sample`, `checkout` and `compliance`."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from fleet.limits import InputError
from fleetcadence.cli import arguments
from fleetcadence.cli.arguments import Answer, Commands, RefusedError, count, number, share


def register(commands: Commands) -> None:
    _add_sample(commands)
    _add_checkout(commands)
    _add_compliance(commands)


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


def _add_checkout(commands: Commands) -> None:
    summary = "How often to check a part that wears. Give all times in one unit."
    parser = arguments.add_command(commands, "checkout", run_checkout, summary)
    add = parser.add_argument
    add("--damage", type=share, required=True, help="chance that a check breaks the part (q)")
    add("--downtime", type=number, required=True, help="time to check and put it right (R)")
    add = parser.add_argument_group("the wear, as survival exp(-p t^(m+1))").add_argument
    add("--hazard", type=number, help="p")
    add("--power", type=number, help="m (default 1)")
    add = parser.add_argument_group("or as a Weibull life").add_argument
    add("--scale", type=number, help="the age by which 63%% have failed")
    add("--shape", type=number, help="1 or more")


def _add_compliance(commands: Commands) -> None:
    summary = "Whether a few test results show that a limit is met."
    parser = arguments.add_command(commands, "compliance", run_compliance, summary)
    add = parser.add_argument
    add("values", metavar="VALUE", type=number, nargs="+", help="the results, one for each unit")
    add("--lower-limit", type=number, help="the least allowed")
    add("--upper-limit", type=number, help="the most allowed")
    add("--side", choices=["lower", "upper"], help="with no limit: which kind of limit to find")
    add("--reliability", type=share, help="the share of units that must meet the limit")
    add("--seed", type=count, default=0, help="for the exact method's simulation (default 0)")
    add = parser.add_argument_group("how sure to be, in one of three ways").add_argument
    add("--confidence", type=share, help="default 95%%")
    add("--evidence", type=number, help="the natural log of the odds")
    add("--profit", type=number, help="the gain if the product complies")
    add("--loss", type=number, help="the loss if it does not")
    add("--odds", type=number, help="wanted in favour of a gain (default 1)")
    add = parser.add_argument_group("the bulletin's rule of thumb").add_argument
    add("--method", choices=["log-parametric", "moments"], default="log-parametric")
    add("--slope", type=number, help="the Weibull slope (default: from the median ranks)")
    add("--skewness", type=number, help="for moments (default: from the slope)")
    add("--score", type=number, help="for moments (default: from the skewness)")


def run_sample(options: Namespace) -> Answer:
    from analytics.toolbox.sample.questions import ask

    answers = ask(**_question(options))
    data = asdict(answers)
    proof = data.pop("proof") or {"estimate": None, "lower_bound": None, "warnings": []}
    return _answer(answers.sentences(), proof | data)


def run_checkout(options: Namespace) -> Answer:
    from analytics.toolbox.checkout import best_checkout, words
    from analytics.toolbox.common import amount

    found = best_checkout(**_question(options))
    others = [f"{name}: {amount(interval)}." for name, interval in words.shortcuts(found)]
    return _answer([*words.sentences(found), *others], asdict(found))


def run_compliance(options: Namespace) -> Answer:
    from analytics.toolbox.compliance import assess_compliance, words

    try:
        found = assess_compliance(**_question(options))
    except InputError as error:
        if error.field == "values":
            raise RefusedError(error.problem) from None
        raise
    rough = [f"  {name}: {figure}" for name, _, figure in words.comparison(found)]
    heading = f"By the bulletin's {found.method} rule of thumb, which can be far too sure:"
    return _answer([*words.sentences(found), heading, *rough], asdict(found))


def _question(options: Namespace) -> dict[str, Any]:
    own = ("command", "run", "json")
    return {name: value for name, value in vars(options).items() if name not in own}


def _answer(sentences: list[str], data: dict[str, Any]) -> Answer:
    warnings = [warning["message"] for warning in data["warnings"]]
    lines = [*sentences, *(f"Warning: {warning}" for warning in warnings)]
    return Answer("\n".join(lines), data | {"warnings": warnings})
