"""How many to inspect: to show a bound, to come upon a defect, or in two stages."""

from bisect import bisect_left
from dataclasses import dataclass

from analytics.toolbox.common import CONFIDENCE, SHARE
from analytics.toolbox.sample.inspection import Inspection, is_rare, whole_units
from fleet import limits
from fleet.limits import Range

WANTED_BOUND = Range(0.01, 1, share=True)
DEFECTIVE = Range(0.000001, 1, share=True)
CHANCE = Range(0.01, 0.999999, share=True)
STAGE = Range(1, 1_000_000, whole=True)

MCAIR_CHANCE = 0.9
USAF_FIRST, USAF_SECOND = 11, 13


@dataclass(frozen=True)
class SampleSize:
    """`inspected` is None when no sample would do, not even the whole population."""

    wanted_bound: float
    found: int
    population: int | None
    detection: float
    false_alarm: float
    confidence: float
    inspected: int | None


@dataclass(frozen=True)
class DiscoverySize:
    """`inspected` is None when no sample would do, not even the whole population."""

    defective: float
    chance: float
    population: int | None
    detection: float
    inspected: int | None


@dataclass(frozen=True)
class DoublePlan:
    reliability: float
    first_sample: int
    second_sample: int
    detection: float
    false_alarm: float
    no_action: float
    second_needed: float
    expected_inspected: float


def sample_size(
    wanted_bound: float,
    *,
    found: int = 0,
    population: int | None = None,
    detection: float = 1.0,
    false_alarm: float = 0.0,
    confidence: float = limits.DEFAULT_CONFIDENCE,
) -> SampleSize:
    """The least sample whose lower bound reaches `wanted_bound`, if it holds `found` defects."""
    WANTED_BOUND.check("wanted_bound", wanted_bound)
    limits.COUNT.check("found", found)
    CONFIDENCE.check("confidence", confidence)
    inspection = Inspection(detection, false_alarm)
    too_many = 1 - wanted_bound
    if population is not None:
        limits.UNITS.check("population", population)
        too_many = (population - whole_units(wanted_bound, population) + 1) / population
    least = _least(inspection, found, too_many, population, confidence) if too_many else None
    return SampleSize(wanted_bound, found, population, detection, false_alarm, confidence, least)


def discovery_size(
    defective: float,
    chance: float = MCAIR_CHANCE,
    *,
    population: int | None = None,
    detection: float = 1.0,
) -> DiscoverySize:
    """The least sample with this `chance` to find a real defect, if this share is `defective`.

    The MCAIR rule of Lindsay's section F: 1 − (1 − detection × defective)ⁿ ≥ chance.
    """
    DEFECTIVE.check("defective", defective)
    CHANCE.check("chance", chance)
    if population is not None:
        limits.UNITS.check("population", population)
    least = _least(Inspection(detection), 0, defective, population, chance)
    return DiscoverySize(defective, chance, population, detection, least)


def double_plan(
    reliability: float,
    first_sample: int = USAF_FIRST,
    second_sample: int = USAF_SECOND,
    *,
    detection: float = 1.0,
    false_alarm: float = 0.0,
) -> DoublePlan:
    """The chance that a two-stage plan calls for no action, in a large population.

    The USAF plan of Lindsay's section F. One defect in the first sample calls for the second,
    and a second defect in either calls for action.
    """
    SHARE.check("reliability", reliability)
    STAGE.check("first_sample", first_sample)
    STAGE.check("second_sample", second_sample)
    reported = Inspection(detection, false_alarm).reported(1 - reliability)
    clear = 1 - reported
    just_one = first_sample * reported * clear ** (first_sample - 1)
    return DoublePlan(
        reliability=reliability,
        first_sample=first_sample,
        second_sample=second_sample,
        detection=detection,
        false_alarm=false_alarm,
        no_action=min(clear**first_sample + just_one * clear**second_sample, 1.0),
        second_needed=just_one,
        expected_inspected=first_sample + just_one * second_sample,
    )


def _least(
    inspection: Inspection, found: int, share: float, population: int | None, confidence: float
) -> int | None:
    """The least sample that would rarely hold so few defects, if this share were defective."""

    def is_enough(size: int) -> bool:
        return is_rare(inspection.chance_of_share(found, size, share, population), confidence)

    sizes = range(int(found) + 1, int(population or limits.SAMPLE.high) + 1)
    place = bisect_left(sizes, True, key=is_enough)
    return sizes[place] if place < len(sizes) else None
