"""The validation study: does the upper limit hold as often as it promises?"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from analytics.procedure.methods import method_named
from analytics.simulation import bounds
from analytics.simulation.experiment import VALIDATED, Experiment, Promise, Setting
from analytics.simulation.inputs import Inputs
from analytics.simulation.presets import Preset, presets
from analytics.simulation.verdicts import validation_verdict
from analytics.study import Json, random_for
from fleet import limits, wording
from fleet.limits import InputError
from fleet.terms import Method

_CHOICES = {**{method: [method] for method in VALIDATED}, "both": list(VALIDATED)}
_AXES = {"units": limits.UNITS, "found_failed": bounds.FOUND_FAILED, "ratio": bounds.RATIO}
_FIXED_BY_PRESET = (*_AXES, "confidence", "z_beta")
_DRAWS_IN_A_CHUNK = 20_000_000


class ValidationStudy:
    """One setting, every combination of lists of them, or one of the report's tables."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        given = Inputs(
            parameters, (*_FIXED_BY_PRESET, "preset", "nearby", "method", "runs", "seed")
        )
        if given.value("method", "formula") == Method.ADAPTIVE:
            raise InputError(
                "method",
                "This checks the upper limit from one round, so it takes formula, exact or both. "
                "The adaptive method learns over many rounds: test it with “simulate”.",
            )
        method = given.choice("method", _CHOICES, "formula")
        self._preset = _preset_in(given)
        if self._preset:
            grid, self._promise = list(self._preset.printed), self._preset.promise
            self.parameters: Json = {"preset": self._preset.name}
        else:
            axes = _axes_in(given)
            grid = [Setting("formula", *values) for values in product(*axes.values())]
            self._promise = _promise_in(given)
            self.parameters = {
                **{name: values if values[1:] else values[0] for name, values in axes.items()},
                "confidence": self._promise.confidence,
                "z_beta": self._promise.z_beta,
            }
        usual_runs = self._preset.runs if self._preset else bounds.DEFAULT_VALIDATION_RUNS
        self._runs = given.whole("runs", bounds.VALIDATION_RUNS, usual_runs)
        self._seed = given.seed()
        nearby = given.switch("nearby")
        self.parameters |= {"nearby": nearby, "method": method}
        self.parameters |= {"runs": self._runs, "seed": self._seed}
        self._asked = len(grid)
        self._grid = grid + _neighbours(grid) if nearby else grid
        self._check_work(_CHOICES[method])
        self._chunks = [chunk for each in _CHOICES[method] for chunk in self._cut(each)]

    @property
    def title(self) -> str:
        method = self.parameters["method"]
        by = "both methods" if method == "both" else method_named(method).phrase
        if self._preset:
            return f"The FRA report's table {self._preset.name}, by {by}"

        confidence = wording.percent(self._promise.confidence, exact=True)

        def span(name: str, say: Callable[[Any], str]) -> str:
            values = [getattr(setting, name) for setting in self._grid[: self._asked]]
            return " to ".join(map(say, sorted({min(values), max(values)})))

        return (
            f"The upper limit for {span('units', '{:,}'.format)} units, "
            f"{span('found_failed', wording.percent)} failed, at {span('ratio', '{:.3g}'.format)} "
            f"times the interval, by {by} at {confidence}"
        )

    @property
    def chunks(self) -> int:
        return len(self._chunks)

    def run_chunk(self, index: int, checkpoint: Callable[[], None]) -> Json:
        method, places = self._chunks[index]
        part: Json = {"rows": [], "nearby": []}
        for place in places:
            setting = replace(self._grid[place], method=method)
            # Both methods meet the same draws.
            random = random_for(self._seed, place)
            row = Experiment(setting, self._promise, checkpoint).run(self._runs, random)
            row["printed"] = self._preset.beside(setting, row) if self._preset else None
            part["rows" if place < self._asked else "nearby"].append(row)
        return part

    def combine(self, parts: Iterable[Json]) -> Json:
        """Every row, and at the top level the one whose limit is exceeded most often."""
        tables: Json = {"rows": [], "nearby": []}
        worst: Json = {"exact_exceedance": -1.0}
        for part in parts:
            worst = max([worst, *part["rows"]], key=lambda row: row["exact_exceedance"])
            for name, table in tables.items():
                table += (
                    {key: value for key, value in row.items() if key != "distribution"}
                    for row in part[name]
                )
        result = worst | {
            "confidence": self._promise.confidence,
            "runs": self._runs,
            "seed": self._seed,
            **tables,
        }
        return result | validation_verdict(result)

    def _check_work(self, methods: list[str]) -> None:
        settings = len(self._grid)
        for method in methods:
            if settings > (most := VALIDATED[method].most_settings):
                raise InputError(
                    "method",
                    f"{method_named(method).phrase.capitalize()} takes a grid of at most "
                    f"{most:,} settings, not {settings:,}.",
                )
        if (draws := settings * len(methods) * self._runs) > bounds.MOST_DRAWS:
            raise InputError(
                "runs",
                f"Runs × settings × methods may be at most {bounds.MOST_DRAWS:,}, not {draws:,}.",
            )

    def _cut(self, method: str) -> list[tuple[str, range]]:
        size = min(_DRAWS_IN_A_CHUNK // self._runs, VALIDATED[method].settings_in_a_chunk)
        places = range(len(self._grid))
        return [(method, places[start : start + size]) for start in places[::size]]


def _neighbours(grid: list[Setting]) -> list[Setting]:
    """Smaller and larger fleets, with fewer and more failures, to set one setting among."""
    if len(grid) > 1:
        raise InputError("nearby", "Needs a single setting, not a grid or a table.")
    (one,) = grid
    sizes = {int(bounds.within(limits.UNITS, one.units * by)) for by in (0.25, 0.5, 1, 2, 4)}
    shares = {bounds.within(bounds.FOUND_FAILED, one.found_failed * by) for by in (0.5, 1, 2)}
    pairs = sorted(set(product(sizes, shares)) - {(one.units, one.found_failed)})
    return [replace(one, units=units, found_failed=share) for units, share in pairs]


def _preset_in(given: Inputs) -> Preset | None:
    if "preset" not in given:
        return None
    preset = presets()[given.choice("preset", presets())]
    for name in _FIXED_BY_PRESET:
        if name in given:
            raise InputError(name, f"Cannot be changed: table {preset.name} sets it.")
    return preset


def _axes_in(given: Inputs) -> dict[str, list[Any]]:
    axes: dict[str, list[Any]] = {
        name: given.numbers(name, allowed, bounds.MOST_SETTINGS) for name, allowed in _AXES.items()
    }
    if (settings := math.prod(map(len, axes.values()))) > bounds.MOST_SETTINGS:
        raise InputError(
            max(axes, key=lambda name: len(axes[name])),
            f"A grid may hold at most {bounds.MOST_SETTINGS:,} settings, not {settings:,}.",
        )
    return axes | {"units": [int(units) for units in axes["units"]]}


def _promise_in(given: Inputs) -> Promise:
    confidence = given.number("confidence", limits.CONFIDENCE, limits.DEFAULT_CONFIDENCE)
    z_beta = given.number("z_beta", limits.Z_BETA) if "z_beta" in given else None
    return Promise(confidence, confidence, z_beta)
