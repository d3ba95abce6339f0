"""The belief through a fleet's closed months, and the evidence that a review takes from it."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from analytics.procedure.adaptive import grid
from analytics.procedure.adaptive.belief import Belief, Start, expected_at_nodes, likelihood
from analytics.procedure.answers import Sample
from analytics.procedure.evidence import Ages, Evidence, Observed, months_waited
from analytics.procedure.failed_count import Floats
from analytics.procedure.formula import found_failed_share


@dataclass(frozen=True)
class Learned(Evidence):
    """Every usable month so far, and the `belief` that they left.

    `failure_rate` is the belief's median, and `observed_months` the mean age. `months` runs from
    the fleet's first month to the last usable one. With a starting rate, there may be none.
    """

    start: Start
    belief: Belief = field(compare=False, repr=False)
    months: Sequence[Observed] = field(compare=False, repr=False)

    @property
    def found_failed(self) -> float:
        return super().found_failed if self.inspected else 0.0


class Standing(NamedTuple):
    """What the latest usable month left. The rest, from `expected` on, are running totals.

    `expected` has a row for the sum of each month's E(λ), and one for the sum of their squares.
    """

    belief: Belief
    at_nodes: Floats
    months: int
    expected: Floats
    inspected: int
    failed: int
    waited: float


class Learner:
    """Follows a list of closed months as it grows, as far as it is asked about."""

    def __init__(self, start: Start, months: Sequence[Observed]) -> None:
        self._start, self._months, self._table = start, months, start.table()
        belief, at_nodes = self._table.belief, self._table.at_nodes
        self._standings = [Standing(belief, at_nodes, 0, np.zeros((2, grid.NODES)), 0, 0, 0.0)]

    def copy(self, months: Sequence[Observed]) -> "Learner":
        twin = copy(self)
        twin._months, twin._standings = months, [*self._standings]
        return twin

    def after(self, count: int) -> Standing:
        """Once the fleet's first `count` months have closed."""
        while len(self._standings) <= count:
            self._standings.append(self._learn(self._months[len(self._standings) - 1]))
        return self._standings[count]

    def latest_beliefs(self, count: int, months: int) -> list[Belief]:
        """The present one, and then those of the other usable months among the latest `months`."""
        standing = self.after(count)
        beliefs = [standing.belief]
        while standing.months:
            standing = self._standings[standing.months - 1]
            if standing.months <= max(count - months, 0):
                break
            beliefs.append(standing.belief)
        return beliefs

    def evidence(self, count: int) -> Learned:
        now = self.after(count)
        months = self._months[: now.months]
        ends = months or self._months[count - 1 : count]
        return Learned(
            first_month=next((one for one in ends if one.usable), ends[0]).month,
            last_month=ends[-1].month,
            inspected=now.inspected,
            failed=now.failed,
            failure_rate=now.belief.quantile(0.5),
            observed_months=now.waited / now.inspected if months else self._start.interval_months,
            start=self._start,
            belief=now.belief,
            months=months,
        )

    def plain_evidence(self, count: int, months: int) -> Evidence:
        """Of the latest `months` alone, at their mean age. The last of them must be usable."""
        start = max(count - months, 0)
        before, now = self.after(start), self.after(count)
        inspected, failed = now.inspected - before.inspected, now.failed - before.failed
        age = (now.waited - before.waited) / inspected
        rate = -math.log1p(-found_failed_share(failed, inspected)) / age
        first = next(one for one in self._months[start:count] if one.usable)
        return Evidence(first.month, self._months[count - 1].month, inspected, failed, rate, age)

    def _learn(self, month: Observed) -> Standing:
        before = self._standings[-1]
        if not month.usable:
            self._table = self._table.next_month(None)
            return before
        expected, failed = expected_at_nodes(month.ages), month.failed or 0
        self._table = table = self._table.next_month(likelihood(expected, failed))
        return Standing(
            table.belief,
            table.at_nodes,
            len(self._standings),
            before.expected + np.array((expected, expected * expected)),
            before.inspected + month.inspected,
            before.failed + failed,
            before.waited + months_waited(month.ages),
        )


@lru_cache(maxsize=64)
def belief_from(sample: Sample, start: Start, together: bool) -> Belief:
    """For one calculation: the counts are split evenly over the months of one interval."""
    months = 1 if together else math.ceil(sample.observed_months)
    expected = expected_at_nodes([Ages(sample.inspected, sample.observed_months, 0.0)])
    # In a large sample, one more failure changes less than single precision would show.
    each = likelihood(expected / months, sample.failed / months, np.float64)
    table = start.table(np.float64)
    for _ in range(months):
        table = table.next_month(each)
    return table.belief
