"""Which plan gives the best life test for the money? Each is simulated and fitted many times."""

import math
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from itertools import islice
from typing import Any

from analytics.study import SEED, Json, random_for, run
from analytics.toolbox.life import plan_results
from analytics.toolbox.life.data import check_time
from analytics.toolbox.life.errors import Errors
from analytics.toolbox.life.families import QUANTITIES
from analytics.toolbox.life.plans import Plan, Setting, Spacing
from analytics.toolbox.life.words import LABELS, figure
from fleet.limits import InputError, Range

REQUIRED = ("scale", "shape", "duration", "budget")
DEFAULTS: Json = {
    "cost_unit": 0,
    "cost_round": 0,
    "cost_inspection": 1,
    "looks": (8, 6, 4),
    "quantity": "b10",
    "runs": 10_000,
}
SHAPE = Range(0.05, 50)
MONEY = Range(0, 1e12)
LOOKS = Range(2, 100, whole=True)
RUNS = Range(100, 10_000_000, whole=True)
MAX_CHOICES = 12
MAX_UNITS = 1_000_000_000
# Work is counted in looks simulated: runs × looks, over all the plans.
MAX_WORK = 1_000_000_000
CHUNK_WORK = 2_000_000
# Arrays of this size stay in the processor's cache.
BATCH_WORK = 16_000
# The hazard by the end of the test, within which a test can show anything.
LEAST_HAZARD, MOST_HAZARD = 1e-9, 100


class PlanStudy:
    """A `Study`, from the `plan` command's flags with underscores."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        given = _filled_in(parameters)
        self.setting = _setting(given)
        self.looks = _looks(given["looks"])
        if given["quantity"] not in QUANTITIES:
            raise InputError("quantity", f"Must be one of: {', '.join(QUANTITIES)}.")
        RUNS.check("runs", given["runs"])
        SEED.check("seed", given["seed"])
        self.quantity, self.runs, self.seed = (
            given["quantity"],
            int(given["runs"]),
            int(given["seed"]),
        )
        if self.runs > (most := MAX_WORK // (len(Spacing) * sum(self.looks))):
            raise InputError("runs", f"With these looks, the limit is {most:,} runs.")

        plans = [Plan(self.setting, each, looks) for each in Spacing for looks in self.looks]
        _check_budget(plans)
        self.plans = [each for each in plans if each.units]
        self._too_dear = [each for each in plans if not each.units]

    @property
    def parameters(self) -> Json:
        chosen = {"looks": self.looks, "quantity": self.quantity, "runs": self.runs}
        return asdict(self.setting) | chosen | {"seed": self.seed}

    @property
    def title(self) -> str:
        setting = self.setting
        costs = {
            "a unit": setting.cost_unit,
            "an inspection": setting.cost_inspection,
            "a look": setting.cost_round,
        }
        prices = ", ".join(f"{figure(cost)} {each}" for each, cost in costs.items() if cost)
        return (
            f"Life test to {figure(setting.duration)} for the {LABELS[self.quantity]}, with scale "
            f"{figure(setting.scale)}, shape {figure(setting.shape)} and a budget of "
            f"{figure(setting.budget)} ({prices})"
        )

    @property
    def chunks(self) -> int:
        return sum(len(self._starts(each)) for each in self.plans)

    def run_chunk(self, index: int, checkpoint: Callable[[], None]) -> Json:
        each, start = [(each, start) for each in self.plans for start in self._starts(each)][index]
        # A plan's numbers do not depend on which others it is compared with.
        random = random_for(self.seed, list(Spacing).index(each.spacing), each.looks, start)
        runs, batch = min(self._starts(each).step, self.runs - start), BATCH_WORK // each.looks
        measures = _measures(each)
        for done in range(0, runs, batch):
            checkpoint()
            estimates, costs = each.simulate(random, min(batch, runs - done))
            for errors, log_ratios in zip(measures, [*estimates, costs], strict=True):
                errors.add(log_ratios)
        return {"measures": [errors.as_json() for errors in measures]}

    def combine(self, parts: Iterable[Json]) -> Json:
        parts, results = iter(parts), []
        for each in self.plans:
            measures = _measures(each)
            for part in islice(parts, len(self._starts(each))):
                for errors, summary in zip(measures, part["measures"], strict=True):
                    errors.merge(summary)
            results.append(plan_results.describe(each, measures))
        # Whoever supplies the parts may have more to do after the last, such as showing progress.
        next(parts, None)
        advice = plan_results.advise(results, self._too_dear, self.quantity, self.runs)
        return self.parameters | {"plans": results} | advice

    def _starts(self, each: Plan) -> range:
        return range(0, self.runs, CHUNK_WORK // each.looks)


def plan(*, scale: float, shape: float, duration: float, budget: float, **more: Any) -> Json:
    """Compare life-test plans. `more` and the result are as for the `plan` command.

    >>> plan(scale=6000, shape=1.4, duration=3000, budget=1200, looks=[4])["plans"][0]["units"]
    334
    """
    given = {"scale": scale, "shape": shape, "duration": duration, "budget": budget}
    return run(PlanStudy(given | more))


def _measures(each: Plan) -> list[Errors]:
    return [Errors(error) for error in each.standard_errors.tolist()]


def _filled_in(parameters: Mapping[str, Any]) -> Json:
    if not isinstance(parameters, Mapping):
        raise InputError("parameters", "Must be an object of names and values.")
    known = [*REQUIRED, *DEFAULTS, "seed"]
    for name in parameters:
        if name not in known:
            raise InputError(f"{name!s:.40}", f"Is not one of a plan’s inputs: {', '.join(known)}.")
    given = {name: value for name, value in parameters.items() if value is not None}
    for name in REQUIRED:
        if name not in given:
            raise InputError(name, "Is required.")
    return DEFAULTS | {"seed": secrets.randbelow(int(SEED.high) + 1)} | given


def _setting(given: Json) -> Setting:
    for name in ("scale", "duration"):
        check_time(name, given[name])
    SHAPE.check("shape", given["shape"])
    for name in ("budget", "cost_unit", "cost_round", "cost_inspection"):
        MONEY.check(name, given[name])
    setting = Setting(*(float(given[each.name]) for each in fields(Setting)))
    if not setting.cost_unit and not setting.cost_inspection:
        raise InputError(
            "cost_inspection",
            "Units and inspections cannot both be free: any budget buys them all.",
        )
    if not math.log(LEAST_HAZARD) <= setting.level <= math.log(MOST_HAZARD):
        outcome = "fail by then" if setting.level < 0 else "last nearly that long"
        raise InputError(
            "duration",
            f"At this scale and shape, no unit would {outcome}. "
            "Are the scale and the duration in the same unit of time?",
        )
    return setting


def _looks(given: object) -> list[int]:
    if isinstance(given, str):
        try:
            given = [int(each) for each in given[:200].replace(",", " ").split()]
        except ValueError:
            raise InputError("looks", "Must be whole numbers with commas, such as 8,6,4.") from None
    choices: Sequence[Any] = given if isinstance(given, list | tuple) else [given]
    if not 1 <= len(choices) <= MAX_CHOICES:
        raise InputError("looks", f"Give from 1 to {MAX_CHOICES} numbers of looks to compare.")
    for looks in choices:
        if looks == 1:
            raise InputError("looks", "One look cannot show a shape. A plan needs at least 2.")
        LOOKS.check("looks", looks)
    return list(dict.fromkeys(map(int, choices)))


def _check_budget(plans: list[Plan]) -> None:
    if max(each.affordable for each in plans) > MAX_UNITS:
        raise InputError("budget", f"It buys more than the limit of {MAX_UNITS:,} units.")
    if not any(each.units for each in plans):
        least = min(each.least_budget for each in plans)
        raise InputError(
            "budget", f"It buys no unit: the cheapest plan costs {figure(least, 6)} with just one."
        )
