"""Each step from a window of months to the share failed in service now."""

from collections.abc import Callable

from analytics.models import Recommendation
from analytics.procedure import InService, Replay, Settings
from analytics.replay import snapshots
from analytics.reports import words
from analytics.reports.blocks import Block, Heading, Section, Step, Text
from analytics.reports.records import months_table, rate_steps

# A method's own steps to the upper limit, in a table that begins with the steps given.
LimitSteps = Callable[[int, Settings, InService, list[Step]], list[Block]]


def in_service_sum(
    result: Replay, found: InService, shown: Recommendation | None, *, limit_steps: LimitSteps
) -> list[Block]:
    """Its months are few, so it stands alone whatever review is `shown`."""
    units, settings, evidence = result.now.units, result.now.settings, found.evidence
    ratio = found.interval_months / evidence.observed_months
    mean_age = "The units’ mean age in months, at the end of " + result.closes[-1].round.month.name
    first: list[Step] = [
        ("A", mean_age, found.interval_months / 2),
        ("K", "2·A / T_{1}: an even round of 2·A months leaves that mean age", ratio),
    ]
    months = snapshots.month_records(result, evidence.first_month, evidence.last_month)
    return [
        Section("Failed in service now"),
        Text(f"From the records as they now stand: {words.findings(evidence)}."),
        *months_table(months, evidence.failure_rate),
        Heading("Step 1. The failure rate"),
        rate_steps(units, evidence),
        Heading("Step 2. The share failed, and its upper limit"),
        *limit_steps(units, settings, found, first),
    ]
