"""The policy study: years of the real engine on simulated fleets, beside two other policies."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from analytics.procedure import Method, Settings, Trigger
from analytics.procedure.methods import method_named
from analytics.simulation import bounds
from analytics.simulation.fleets import new_fleet
from analytics.simulation.inputs import Inputs
from analytics.simulation.lifetime import follow_procedure, keep_interval
from analytics.simulation.scores import SETTLING_MONTHS, Scores, score
from analytics.simulation.tables import stresses
from analytics.simulation.verdicts import policy_verdict
from analytics.simulation.world import Jump, World
from analytics.study import Json, random_for
from fleet import limits, wording
from fleet.limits import InputError, Range

_PARAMETERS = (
    *("units", "interval", "found_failed"),
    *("target", "confidence", "method", "trigger", "ceiling", "adopt"),
    *("jump", "shape", "missed", "overlooked", "single_visit"),
    *("years", "runs", "seed"),
)
_FLEET_YEARS_IN_A_CHUNK = 200
_FAILURES, _MISSED_MONTHS = 0, 1


class PolicyStudy:
    """The settings given (`own`), the report as `published`, and the interval left `unchanged`."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        given = Inputs(parameters, _PARAMETERS)
        years = given.whole("years", bounds.YEARS, bounds.DEFAULT_YEARS)
        self._runs = given.whole("runs", bounds.POLICY_RUNS, bounds.DEFAULT_POLICY_RUNS)
        if years * self._runs > bounds.MOST_FLEET_YEARS:
            raise InputError(
                "runs",
                f"Runs × years may be at most {bounds.MOST_FLEET_YEARS:,}, "
                f"not {years * self._runs:,}.",
            )
        self._world = world = _world_in(given, 12 * years)
        self._own = own = _settings_in(given, world)
        self._adopt = given.whole("adopt", limits.INTERVAL_MONTHS) if "adopt" in given else None
        self._seed = given.seed()
        self._runs_in_a_chunk = _FLEET_YEARS_IN_A_CHUNK // years
        self.parameters: Json = {
            "units": world.units,
            "interval": world.interval_months,
            "found_failed": world.found_failed,
            "target": own.target,
            "confidence": own.confidence,
            "method": own.method,
            "trigger": own.trigger,
            "ceiling": own.ceiling_months,
            "adopt": self._adopt,
            "jump": f"{world.jump.month}:{world.jump.factor:.15g}" if world.jump else None,
            "shape": world.shape,
            "missed": world.missed,
            "overlooked": world.overlooked,
            "single_visit": world.single_visit,
            "years": years,
            "runs": self._runs,
            "seed": self._seed,
        }

    @property
    def title(self) -> str:
        world, own = self._world, self._own
        change = f" and then {wording.every(self._adopt)}" if self._adopt else ""
        fleet = (
            f"{world.months // 12} years of {world.units:,} units "
            f"{wording.every(world.interval_months)}{change}, "
            f"{wording.percent(world.found_failed)} failed"
        )
        return "; ".join([fleet, *_unusual(own, world.units), *stresses(self.parameters)])

    @property
    def chunks(self) -> int:
        return math.ceil(self._runs / self._runs_in_a_chunk)

    def run_chunk(self, index: int, checkpoint: Callable[[], None]) -> Json:
        start = index * self._runs_in_a_chunk
        runs = range(self._runs)[start : start + self._runs_in_a_chunk]
        return {"runs": [self._run(number, checkpoint) for number in runs]}

    def combine(self, parts: Iterable[Json]) -> Json:
        """The `own` policy's figures at the top level, and all three under `policies`."""
        world = self._world
        scores = {name: Scores(world) for name in ("own", "published", "unchanged")}
        for part in parts:
            for run in part["runs"]:
                for name, each in scores.items():
                    each.add(run[name])

        jump = world.jump or Jump(world.months, 1.0)
        best, best_after = (world.best_interval(self._own, by) for by in (1.0, jump.factor))
        needed = math.fsum(
            world.units / (best if month < jump.month else best_after)
            for month in range(SETTLING_MONTHS, world.months)
        )
        policies = {name: each.summary(needed) for name, each in scores.items()}
        result = {key: value for key, value in policies["own"].items() if key != "fan"} | {
            "best_interval_months": best,
            "runs": self._runs,
            "seed": self._seed,
            "policies": policies,
        }
        return result | policy_verdict(result, self.parameters)

    def _run(self, number: int, checkpoint: Callable[[], None]) -> Json:
        world, own = self._world, self._own
        draws = random_for(self._seed, number, _MISSED_MONTHS).random(world.months)
        missed = (draws < world.missed).tolist()

        def under(settings: Settings | None) -> Json:
            checkpoint()
            fleet = new_fleet(world, random_for(self._seed, number, _FAILURES))
            if settings is None:
                return score(world, own, keep_interval(world, fleet, missed))
            return score(world, own, follow_procedure(world, fleet, missed, settings, self._adopt))

        report = replace(own, method=Method.FORMULA, trigger=Trigger.PUBLISHED, single_visit=False)
        mine = under(own)
        published = mine if report == own else under(report)
        return {"own": mine, "published": published, "unchanged": under(None)}


def _unusual(settings: Settings, units: int) -> list[str]:
    """The settings that differ from a new fleet's, a phrase for each."""
    target, confidence = (
        wording.percent(share, exact=True) for share in (settings.target, settings.confidence)
    )
    phrases = {
        f"target {target}": settings.target != limits.DEFAULT_TARGET,
        f"{confidence} confidence": settings.confidence != limits.DEFAULT_CONFIDENCE,
        f"by {method_named(settings.method_for(units)).phrase}": settings.method
        != limits.default_method(units),
        f"{settings.trigger} trigger": settings.trigger != Trigger.CALIBRATED,
        f"ceiling {wording.months(settings.ceiling_months)}": (
            settings.ceiling_months != limits.DEFAULT_CEILING_MONTHS
        ),
    }
    return [phrase for phrase, applies in phrases.items() if applies]


def _world_in(given: Inputs, months: int) -> World:
    world = World(
        units=given.whole("units", limits.UNITS),
        interval_months=given.whole("interval", limits.INTERVAL_MONTHS),
        found_failed=given.number("found_failed", bounds.FOUND_FAILED),
        months=months,
        jump=_jump_from(given.value("jump"), months) if "jump" in given else None,
        shape=given.number("shape", bounds.SHAPE, 1),
        missed=given.number("missed", bounds.MISSED, 0),
        overlooked=given.number("overlooked", bounds.OVERLOOKED, 0),
        single_visit=given.switch("single_visit"),
    )
    if world.found_failed + world.overlooked > 1 - 1e-9:
        raise InputError(
            "overlooked",
            f"Inspections that overlook {wording.percent(world.overlooked, exact=True)} of "
            f"failures cannot find {wording.percent(world.found_failed, exact=True)} of the "
            "units failed. The two must add up to less than 100%.",
        )
    return world


def _jump_from(text: object, months: int) -> Jump:
    try:
        month, factor = map(float, text.split(":", 2) if isinstance(text, str) else ())
    except ValueError:
        problem = f"Must be MONTH:FACTOR, such as 20:2, not “{text!s:.40}”."
        raise InputError("jump", problem) from None
    if wrong := Range(0, months - 1, whole=True).problem(month):
        raise InputError("jump", f"Its month is outside the study. {wrong}")
    if wrong := bounds.JUMP_FACTOR.problem(factor):
        raise InputError("jump", f"Its factor cannot be used. {wrong}")
    return Jump(int(month), factor)


def _settings_in(given: Inputs, world: World) -> Settings:
    return Settings(
        target=given.number("target", limits.TARGET, limits.DEFAULT_TARGET),
        confidence=given.number("confidence", limits.CONFIDENCE, limits.DEFAULT_CONFIDENCE),
        method=given.choice("method", list(Method), limits.default_method(world.units)),
        trigger=given.choice("trigger", list(Trigger), Trigger.CALIBRATED),
        ceiling_months=given.whole(
            "ceiling", limits.INTERVAL_MONTHS, limits.DEFAULT_CEILING_MONTHS
        ),
        single_visit=world.single_visit,
    )
