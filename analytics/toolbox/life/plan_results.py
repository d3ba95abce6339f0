"""What a plan study found: each plan's figures, the one to choose, and the warnings."""

import math
from dataclasses import asdict

from scipy.special import ndtri

from analytics.cautions import Caution
from analytics.study import Json
from analytics.toolbox.life.errors import Errors
from analytics.toolbox.life.plans import MEASURES, Plan, Spacing
from analytics.toolbox.life.words import LABELS, counted, figure, relative
from fleet.wording import percent

WIDTH_IN_ERRORS = 2 * float(ndtri(0.975))
# With a kurtosis above this, an RMSE would not come out the same under another seed.
UNSTEADY = 20
# Errors leave out the runs with no fit, which flatters a plan that has many.
MOST_WITHOUT_FIT = 0.05
# Even times are simpler and do not lean on the guess, so they win unless beaten by this factor.
WORTH_UNEVEN_TIMES = 1.02


def describe(plan: Plan, measures: list[Errors]) -> Json:
    named = dict(zip(MEASURES, measures, strict=True))
    widths = zip(MEASURES, (WIDTH_IN_ERRORS * plan.standard_errors).tolist(), strict=True)
    return {
        "spacing": plan.spacing.value,
        "looks": plan.looks,
        "times": plan.times,
        "units": plan.units,
        "expected_inspections": plan.expected_inspections,
        "expected_failures": plan.expected_failures,
        "expected_cost": plan.expected_cost,
        "mean_cost": plan.expected_cost * (1 + named["cost"].bias),
        "no_maximum": named["cost"].runs - named["shape"].runs,
        "rmse": {name: errors.rmse for name, errors in named.items()},
        "variance_share": {name: errors.variance_share for name, errors in named.items()},
        "empirical_width": {name: errors.width for name, errors in named.items()},
        "asymptotic_width": {name: each if math.isfinite(each) else None for name, each in widths},
        "unsteady": [
            name
            for name, errors in named.items()
            if errors.runs and (errors.rmse is None or errors.kurtosis > UNSTEADY)
        ],
    }


def advise(plans: list[Json], too_dear: list[Plan], quantity: str, runs: int) -> Json:
    """`recommended` is a place in `plans`, or None if no run of any plan could be fitted."""
    warnings = []

    def warn(code: str, message: str) -> None:
        warnings.append(asdict(Caution(code, message)))

    if too_dear:
        names = ", ".join(name_of(each.spacing, each.looks) for each in too_dear)
        warn("too-dear", f"The budget buys no unit with {names}.")
    fewest = min(each["no_maximum"] for each in plans)
    sound = [each for each in plans if each["no_maximum"] <= max(MOST_WITHOUT_FIT * runs, fewest)]
    if fewest == runs:
        return {"recommended": None, "warnings": warnings}
    ranking = "empirical_width" if any(quantity in each["unsteady"] for each in sound) else "rmse"
    best = min(
        sound,
        key=lambda each: (
            each[ranking][quantity] * (1 if each["spacing"] == Spacing.TIME else WORTH_UNEVEN_TIMES)
        ),
    )
    if fewest > MOST_WITHOUT_FIT * runs:
        warn(
            "often-no-fit",
            f"Even the best plan ends with no fit in {percent(fewest / runs)} of tests, and its "
            "errors leave those out. Change the duration or raise the budget.",
        )
    elif passed_over := len(plans) - len(sound):
        warn(
            "passed-over",
            f"Passed over: {counted(passed_over, 'plan')} with no fit in more than "
            f"{percent(MOST_WITHOUT_FIT, exact=True)} of tests.",
        )
    if unsteady := [name for name in MEASURES if any(name in each["unsteady"] for each in plans)]:
        warn(
            "unsteady",
            f"In some plans the typical error would change with the seed, because a few runs "
            f"dominate it: {', '.join(LABELS[name] for name in unsteady)}. Go by the 95% widths"
            f"{', as the recommendation does' if ranking != 'rmse' else ''}.",
        )
    return {"recommended": plans.index(best), "warnings": warnings}


def name_of(spacing: str, looks: int) -> str:
    return f"{looks} looks by {spacing}"


def recommendation(result: Json) -> tuple[str, str]:
    """A study's answer: what to do, and what to expect of it."""
    if result["recommended"] is None:
        return (
            "No plan on this budget can show a shape.",
            "No simulated test could be fitted. Change the duration or raise the budget.",
        )
    best, quantity = result["plans"][result["recommended"]], result["quantity"]
    times = best["times"]
    if best["spacing"] == Spacing.TIME:
        when = f"every {figure(times[0])} up to {figure(times[-1])}"
    else:
        when = f"at {'; '.join(map(figure, times[:-1]))} and {figure(times[-1])}"
    return (
        f"Test {counted(best['units'], 'unit')} and look {best['looks']} times, {when}.",
        f"Of the plans compared, that is the best for the {LABELS[quantity]}, with a typical error "
        f"of {relative(best['rmse'][quantity])}. Expect about "
        f"{figure(best['expected_failures'], 2)} failures and a cost of "
        f"{figure(best['expected_cost'])}.",
    )
