"""The belief and its months as a stored recommendation keeps them.

This JSON is a released format: keys may be added, but none removed or given a new meaning.
"""

import base64
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from analytics.procedure.adaptive.belief import Belief, Start
from analytics.procedure.adaptive.constants import CONSTANTS
from analytics.procedure.adaptive.learning import Learned
from analytics.procedure.evidence import Ages, Evidence, Observed
from fleet.months import Month

# Logarithms are kept in these parts, which moves no weight by more than 0.005%.
_PARTS = 10_000


@dataclass(frozen=True)
class KeptMonth:
    month: Month
    inspected: int
    failed: int | None
    ages: tuple[Ages, ...]

    @property
    def usable(self) -> bool:
        return bool(self.ages) and self.failed is not None


def record(evidence: Learned) -> dict[str, Any]:
    return {
        "starting_interval_months": evidence.start.interval_months,
        "starting_rate_found": evidence.start.rate,
        "rate": evidence.belief.rate._asdict(),
        "belief": _pack(evidence.belief),
        "months": [_row(month) for month in evidence.months],
        "constants": asdict(CONSTANTS),
    }


def restore(evidence: Evidence, kept: Mapping[str, Any]) -> Learned:
    rows = kept["months"]
    months = (evidence.last_month - len(rows) + 1).through(evidence.last_month)
    return Learned(
        **vars(evidence),
        start=Start(kept["starting_interval_months"], kept["starting_rate_found"]),
        belief=_unpack(kept["belief"]),
        months=[_month(month, row) for month, row in zip(months, rows, strict=True)],
    )


def _row(month: Observed) -> list[Any]:
    """Inspected, failed, and for each run of ages its size, youngest and, if it differs, oldest."""
    runs = (
        [run.size, *sorted({float(f"{age:.5g}") for age in (run.youngest, run.oldest)})]
        for run in month.ages
    )
    return [month.inspected, month.failed, *runs]


def _month(month: Month, row: Sequence[Any]) -> KeptMonth:
    inspected, failed, *runs = row
    ages = (Ages(size, ends[0], (ends[-1] - ends[0]) / max(size - 1, 1)) for size, *ends in runs)
    return KeptMonth(month, inspected, failed, tuple(ages))


def _pack(belief: Belief) -> str:
    """The logarithms are smooth, so their second differences are small and compress well."""
    logs = np.rint(np.log(np.maximum(belief.weights, 1e-13)) * _PARTS)
    bends = np.diff(logs, n=2, prepend=[0, 0]).astype("<i4")
    return base64.b64encode(zlib.compress(bends.tobytes())).decode()


def _unpack(text: str) -> Belief:
    bends = np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i4")
    weights = np.exp(bends.cumsum().cumsum() / _PARTS)
    return Belief(weights / weights.sum())
