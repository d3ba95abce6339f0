"""The reference logs, with the reviews that two separate implementations agree on."""

import json
from dataclasses import dataclass
from pathlib import PurePosixPath

import pytest

from fleet.limits import default_method
from tests.support import REFERENCE, real_data

LOGS = REFERENCE / "logs"


@dataclass(frozen=True)
class Case:
    """`flags` are those of `analyze`. `units`, `interval_months` and so on say the same, parsed."""

    log: PurePosixPath
    flags: tuple[str, ...]
    shows: str
    expected: dict

    @property
    def path(self):
        """The log's file. The test is skipped if it is real data that is not here."""
        is_real = self.log.parts[0] == "realdata"
        return real_data(self.log.name) if is_real else LOGS / self.log.name

    @property
    def name(self):
        return self.log.stem + ("" if self.trigger == "calibrated" else f"-{self.trigger}")

    @property
    def units(self):
        return int(self._value("--units"))

    @property
    def interval_months(self):
        return int(self._value("--interval"))

    @property
    def established(self):
        return "--established" in self.flags

    @property
    def trigger(self):
        return self._value("--trigger") or "calibrated"

    @property
    def method(self):
        return self._value("--method") or default_method(self.units)

    def approximately(self, review):
        """An expected review that equals any whose indicated interval is within tolerance."""
        tolerance = 0.01 if self.method == "exact" else 0.002
        months = pytest.approx(review["indicated_months"], rel=tolerance)
        return review | {"indicated_months": months}

    def _value(self, flag):
        return self.flags[self.flags.index(flag) + 1] if flag in self.flags else None


CASES = [
    Case(PurePosixPath(case["log"]), tuple(case["flags"].split()), case["shows"], case["expected"])
    for case in json.loads((LOGS / "expected.json").read_text(encoding="utf-8"))
]

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
