"""The reliability that a sample shows: the share of units with no defect."""

from bisect import bisect_left
from dataclasses import dataclass

from scipy import special

from analytics.cautions import Caution
from analytics.toolbox.common import CONFIDENCE
from analytics.toolbox.sample.inspection import Inspection, is_rare
from fleet import limits
from fleet.limits import InputError, Range

USAGE = Range(0, 1e12)
MEASURE_LENGTH = 60
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Usage:
    """The least and the most use among the units sampled, in a `measure` such as hours."""

    low: float
    high: float
    measure: str = ""

    def __post_init__(self) -> None:
        USAGE.check("usage_from", self.low)
        USAGE.check("usage_to", self.high)
        if self.high < self.low:
            problem = f"Cannot be below the least use, which is {self.low:,.15g}."
            raise InputError("usage_to", problem)
        if len(self.measure) > MEASURE_LENGTH:
            raise InputError("usage_measure", f"Must be {MEASURE_LENGTH} characters or fewer.")


@dataclass(frozen=True)
class Proof:
    """`most_defective` needs a population, and `lindsay_bound` inspection errors as well."""

    inspected: int
    found: int
    population: int | None
    detection: float
    false_alarm: float
    confidence: float
    usage: Usage | None
    estimate: float
    lower_bound: float
    reached_confidence: float
    most_defective: int | None
    lindsay_bound: float | None
    warnings: tuple[Caution, ...]


def sample_proof(
    inspected: int,
    found: int,
    *,
    population: int | None = None,
    detection: float = 1.0,
    false_alarm: float = 0.0,
    confidence: float = limits.DEFAULT_CONFIDENCE,
    usage: Usage | None = None,
) -> Proof:
    """The estimate of reliability, and the lowest reliability that the sample does not reject.

    With no population the bound is Clopper and Pearson's, corrected by Lindsay's equation 7. With
    one, inspection errors go into the hypergeometric sum itself. Lindsay corrects that bound
    afterwards, which claims too much of a large share of the population: it is `lindsay_bound`.
    """
    _check(inspected, found, population, confidence)
    inspected, found = int(inspected), int(found)
    inspection = Inspection(detection, false_alarm)
    estimate = 1 - inspection.actual(found / inspected)
    most = lindsay = None
    if population is None:
        reported = float(special.betaincinv(found + 1, max(inspected - found, 1), confidence))
        bound = 1 - inspection.actual(reported if found < inspected else 1.0)
        reached = confidence
    else:
        population = int(population)
        most = _most_defective(inspection, inspected, found, population, confidence)
        bound, most = (population - most) / population, max(most, 0)
        reached = 1.0
        if most < population:
            reached -= inspection.chance_of_count(found, inspected, most + 1, population)
        if not inspection.is_perfect:
            reported = _most_defective(Inspection(), inspected, found, population, confidence)
            lindsay = _clamp(1 - inspection.actual(reported / population))
    return Proof(
        inspected=inspected,
        found=found,
        population=population,
        detection=detection,
        false_alarm=false_alarm,
        confidence=confidence,
        usage=usage,
        estimate=_clamp(estimate),
        lower_bound=_clamp(bound),
        reached_confidence=reached,
        most_defective=most,
        lindsay_bound=lindsay,
        warnings=_warnings(estimate, bound),
    )


def _check(inspected: int, found: int, population: int | None, confidence: float) -> None:
    limits.SAMPLE.check("inspected", inspected)
    limits.COUNT.check("found", found)
    CONFIDENCE.check("confidence", confidence)
    if found > inspected:
        raise InputError("found", f"{found:,} found is more than the {inspected:,} inspected.")
    if population is not None:
        limits.UNITS.check("population", population)
        if inspected > population:
            problem = f"{inspected:,} inspected is more than the population of {population:,}."
            raise InputError("inspected", problem)


def _most_defective(
    inspection: Inspection, inspected: int, found: int, population: int, confidence: float
) -> int:
    """The most defective units that could well give so few finds. −1 if no number could."""

    def is_rejected(defective: int) -> bool:
        chance = inspection.chance_of_count(found, inspected, defective, population)
        return is_rare(chance, confidence)

    # The sums are short while few are defective, so the search starts from there.
    high = 1
    while high <= population and not is_rejected(high):
        high *= 8
    return bisect_left(range(min(high, population + 1)), True, key=is_rejected) - 1


def _warnings(estimate: float, bound: float) -> tuple[Caution, ...]:
    if bound > 1 + _ROUNDING:
        code, cause = "bound-above-one", "Far fewer were found than false alarms alone would give"
        effect = "the bound is cut to 100%. Do not rely on it: check the false-alarm chance"
    elif estimate > 1 + _ROUNDING:
        code, cause = "estimate-above-one", "Fewer were found than false alarms alone would give"
        effect = "the estimate is cut to 100%. If that chance is set too high, so is the bound"
    elif estimate < -_ROUNDING:
        code, cause = "estimate-below-zero", "More were found than the detection chance allows"
        effect = "the estimate is raised to 0%. Check the detection chance"
    elif bound < -_ROUNDING:
        code, cause = "bound-below-zero", "Every unit could be defective with so many missed"
        effect = "the bound is raised to 0%. This sample proves nothing"
    else:
        return ()
    return (Caution(code, f"{cause}, so {effect}."),)


def _clamp(share: float) -> float:
    return min(max(share, 0.0), 1.0)
