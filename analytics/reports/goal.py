"""The goal, the method and what it assumes."""

from analytics.procedure import Settings, Trigger
from analytics.reports.blocks import Block, Grid, Heading, Section, Text, facts
from analytics.reports.methods import sums_by
from fleet.wording import goal_sentence, months

_SOURCE = (
    "The procedure is from Mengert, Davin et al., “Procedure to Establish Inspection Intervals of "
    "Regularly Maintained In-Service Units Subject to Failure”, US Federal Railroad "
    "Administration, DOT/FRA/ORD-96/04, 1996. Fleetcadence adds the exact method, the calibrated "
    "trigger, the treatment of unequal waits, the rule that an interval at most doubles and the "
    "ceiling, which have not had that report’s review. It only recommends: a person decides."
)
_TRIGGERS = {
    Trigger.CALIBRATED: "Calibrated: it allows for an uncertain baseline and for unequal waits.",
    Trigger.PUBLISHED: "As published in DOT/FRA/ORD-96/04, appendix F.",
}
_ASSUMPTIONS = (
    ("The failure rate is constant", "Wear-out makes a longer interval worse than predicted."),
    ("Units are alike, and fail independently", "A bad batch or a storm fails many at once."),
    (
        "An inspection finds every failure, and a repair is as good as new",
        "Missed failures stay in service, and flatter the evidence.",
    ),
    ("Nothing is repaired between inspections", "Failures mended and not counted hide the rate."),
    (
        "With monthly counts, units are taken in the same order each round",
        "Real waits differ from the ages worked out from the counts.",
    ),
    ("All work is logged", "Units seem to last longer than they do."),
)


def goal_and_method(units: int, settings: Settings) -> list[Block]:
    visits = (
        "Each month’s group is done in one visit, which takes a month off the interval."
        if settings.single_visit
        else "Each month’s work is spread through the month."
    )
    goal = (
        f"{goal_sentence(settings.target, settings.confidence)} With {units:,} in the fleet, "
        f"at most {settings.allowed_failed(units):,} may be failed at once. The confidence is for "
        "any one moment, not for every moment of a year."
    )
    return [
        Section("Goal and method"),
        facts(
            ("Goal", goal),
            ("Method", sums_by(settings.method_for(units)).description),
            ("Emergency trigger", _TRIGGERS[Trigger(settings.trigger)]),
            ("Ceiling", f"No interval over {months(settings.ceiling_months)}."),
            ("Visits", visits),
        ),
        Text(_SOURCE, "small"),
        Heading("What it assumes"),
        Grid(("Assumption", "If it does not hold"), _ASSUMPTIONS, (1, 1), "ww"),
    ]
