"""The known answers of the adaptive method, from a separate implementation."""

import json
from pathlib import Path

import pytest

from tests.support import REFERENCE

EXPECTED = json.loads((REFERENCE / "adaptive/expected.json").read_text(encoding="utf-8"))
TOLERANCE = 0.01

each_calculation = pytest.mark.parametrize(
    "case", EXPECTED["calculations"], ids=lambda case: case["shows"]
)
each_log = pytest.mark.parametrize(
    "case", EXPECTED["logs"], ids=lambda case: Path(case["log"]).stem
)


def log_of(case):
    return REFERENCE.parent / case["log"]


def approximately(review):
    return review | {"indicated_months": pytest.approx(review["indicated_months"], rel=TOLERANCE)}
