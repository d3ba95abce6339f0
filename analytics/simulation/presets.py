"""The report's eight tables of simulation results, as printed, mistakes and all.

`printed_tables.csv` holds tables D-1, D-2 and E-1 to E-6 of Mengert, Davin et al., *Procedure to
Establish Inspection Intervals of Regularly Maintained In-Service Units Subject to Failure*,
Federal Railroad Administration, DOT/FRA/ORD-96/04, 1996.
"""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import groupby
from statistics import NormalDist

from analytics.simulation.experiment import Promise, Setting
from analytics.study import Json

PRINTED_COLUMNS = ("exceedance", "quantile", "mean_limit", "mean_margin", "mean_failed")
# Sampling moves a printed mean limit by far less than this.
_MISPRINT = 0.01


@dataclass(frozen=True)
class Preset:
    name: str
    promise: Promise
    runs: int
    printed: dict[Setting, Json]

    def beside(self, setting: Setting, row: Json) -> Json | None:
        """The printed figures for a row, and whether they agree with the exact sum."""
        if (printed := self.printed.get(setting)) is None:
            return None
        gap = abs(printed["mean_limit"] / row["exact_mean_limit"] - 1)
        return {**printed, "sound": gap <= _MISPRINT}


@cache
def presets() -> dict[str, Preset]:
    lines = (files(__package__) / "printed_tables.csv").read_text("utf-8").splitlines()
    tables = groupby(csv.DictReader(lines), key=lambda row: row["table"])
    return {name: _preset(name, list(rows)) for name, rows in tables}


def _preset(name: str, rows: list[dict[str, str]]) -> Preset:
    head = rows[0]
    promise = Promise(
        confidence=round(1 - float(head["alpha"]), 6),
        limit_confidence=NormalDist().cdf(float(head["z_alpha"])),
        z_beta=float(head["z_beta"]),
    )
    printed = {
        Setting("formula", int(row["units"]), float(row["found_failed"]), float(row["ratio"])): {
            column: float(row[column]) if row[column] else None for column in PRINTED_COLUMNS
        }
        for row in rows
    }
    return Preset(name, promise, int(head["runs"]), printed)
