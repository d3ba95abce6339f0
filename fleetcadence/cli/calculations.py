"""`limit` and `interval`: one calculation from one set of counts."""

from argparse import Namespace
from dataclasses import asdict

from fleet.durations import Interval
from fleet.summaries import DAYS_IN_MONTH
from fleet.wording import goal_sentence, months, percent
from fleetcadence.cli import arguments
from fleetcadence.cli.arguments import Answer, Commands, Parser


def register(commands: Commands) -> None:
    summary = "The upper limit on the share failed in service, by the FRA report's formula."
    parser = arguments.add_command(commands, "limit", run_limit, summary)
    _add_counts(parser)
    parser.add_argument(
        "--ratio", type=arguments.number, required=True, help="new interval ÷ observed interval"
    )
    arguments.add_confidence(parser)
    parser.add_argument(
        "--z-beta",
        type=arguments.number,
        help="the FRA report's Z_β (default: from the confidence)",
    )

    summary = "The longest interval that meets a goal."
    parser = arguments.add_command(commands, "interval", run_interval, summary)
    _add_counts(parser)
    parser.add_argument(
        "--interval",
        type=arguments.interval,
        required=True,
        help="the interval when the failures were found: months, or as 92d or 6w",
    )
    arguments.add_goal(parser)
    arguments.add_adaptive(parser)


def _add_counts(parser: Parser) -> None:
    arguments.add_units(parser)
    parser.add_argument("--failed", type=arguments.count, required=True, help="units found failed")
    parser.add_argument(
        "--inspected", type=arguments.count, help="inspections made (default: one of each unit)"
    )


def run_limit(options: Namespace) -> Answer:
    from analytics.procedure import upper_limit
    from analytics.procedure.questions import exact_beside

    limit = upper_limit(
        options.units,
        options.failed,
        options.ratio,
        inspected=options.inspected,
        confidence=options.confidence,
        z_beta=options.z_beta,
    )
    words = (
        f"With {percent(limit.confidence, exact=True)} confidence, at most "
        f"{percent(limit.upper_limit, 4)} would be failed in service "
        f"({percent(limit.expected, 4)} expected)."
    )
    exact, cautions = exact_beside(limit)
    warnings = [caution.message for caution in cautions]
    lines = [words, *(f"Warning: {warning}" for warning in warnings)]
    data = asdict(limit) | {"exact_upper_limit": exact, "warnings": warnings}
    return Answer("\n".join(lines), data)


def run_interval(options: Namespace) -> Answer:
    from analytics.procedure import Settings, indicated_interval

    settings = Settings(
        target=options.target,
        confidence=options.confidence,
        method=options.method,
        **arguments.adaptive_settings(options),
    )
    found = indicated_interval(
        options.units,
        options.failed,
        options.interval,
        inspected=options.inspected,
        settings=settings,
    )
    warnings = [warning.message for warning in found.warnings]
    longest = months(found.indicated_months)
    if options.interval.days:
        whole_steps = Interval.within(found.indicated_months, options.interval.step)
        longest = f"{whole_steps}, or {longest}" if whole_steps.count else longest
    lines = [
        f"The longest interval that meets the goal is {longest} "
        f"({found.ratio:.4g} times the present one; method: {found.method}).",
        f"Goal: {goal_sentence(settings.target, settings.confidence, settings.goal)}",
        *(f"Warning: {warning}" for warning in warnings),
    ]
    data = {
        "ratio": found.ratio,
        "indicated_months": found.indicated_months,
        "method": found.method,
        "exact_months": found.exact_months,
        "warnings": warnings,
    }
    if options.interval.days:
        data["indicated_days"] = found.indicated_months * DAYS_IN_MONTH
    return Answer("\n".join(lines), data)
