"""A random sample of a fleet today, held against its goal."""

from dataclasses import dataclass
from enum import StrEnum

from analytics.procedure import Settings
from analytics.toolbox.common import at_least, at_most, units
from analytics.toolbox.sample.bounds import sample_proof
from analytics.toolbox.sample.inspection import Inspection
from analytics.toolbox.sample.plans import sample_size
from fleet.wording import percent

_TOLERANCES = (0, 1, 2, 5, 10, 20, 50)


class Verdict(StrEnum):
    MET = "met"
    MISSED = "missed"
    UNDECIDED = "undecided"


_HEADLINES = {
    Verdict.MET: "The goal was met.",
    Verdict.MISSED: "The goal was missed.",
    Verdict.UNDECIDED: "It does not show whether the goal was met.",
}


@dataclass(frozen=True)
class SpotSize:
    """Draw `size` units, and the goal is shown if no more than `tolerated` are failed."""

    tolerated: int
    size: int
    chance_to_pass: float | None


@dataclass(frozen=True)
class Finding:
    """Each bound is one-sided, at the goal's confidence, and counts the fleet's failed units."""

    verdict: Verdict
    least_failed: int
    most_failed: int
    allowed_failed: int


@dataclass(frozen=True)
class Goal:
    population: int
    target: float
    confidence: float

    @property
    def allowed_failed(self) -> int:
        return Settings(target=self.target).allowed_failed(self.population)

    def size(self, tolerated: int = 0) -> int | None:
        """None if that many failed units would miss the goal by themselves."""
        good = (self.population - self.allowed_failed) / self.population
        return sample_size(
            good, found=tolerated, population=self.population, confidence=self.confidence
        ).inspected

    def sizes(self, expected_failed: float | None = None) -> list[SpotSize]:
        """A few choices, each with its chance to pass if that share of the fleet is failed."""
        choices = []
        for tolerated in _TOLERANCES:
            if (size := self.size(tolerated)) is None:
                break
            chance = None
            if expected_failed is not None:
                # Which units are failed today is itself chance, so the count is binomial.
                chance = Inspection().chance_of_share(tolerated, size, expected_failed, None)
            choices.append(SpotSize(tolerated, size, chance))
        return choices

    def finding(self, inspected: int, failed: int) -> Finding:
        def most(found: int) -> int:
            proof = sample_proof(
                inspected, found, population=self.population, confidence=self.confidence
            )
            return proof.most_defective or 0

        low, high = self.population - most(inspected - failed), most(failed)
        verdict = Verdict.MISSED if low > self.allowed_failed else Verdict.UNDECIDED
        if high <= self.allowed_failed:
            verdict = Verdict.MET
        return Finding(verdict, low, high, self.allowed_failed)

    def sentences(self, inspected: int, failed: int) -> list[str]:
        """The first is the headline."""
        found = self.finding(inspected, failed)
        allows = f"The goal allows {found.allowed_failed:,}."
        return [_HEADLINES[found.verdict], f"{self.proof(inspected, failed)} {allows}"]

    def proof(self, inspected: int, failed: int) -> str:
        """How many of the fleet's units had failed, in a sentence."""
        found = self.finding(inspected, failed)
        side, count, share = "at most", found.most_failed, at_most
        if found.verdict is Verdict.MISSED:
            side, count, share = "at least", found.least_failed, at_least
        return (
            f"With {failed:,} failed among {inspected:,}, you can be "
            f"{percent(self.confidence, exact=True)} confident that {side} {count:,} of the "
            f"{units(self.population)} ({share(count / self.population)}) had failed."
        )
