"""Whichever of the four questions a command or a form has filled in, and the answers in words."""

from dataclasses import dataclass

from analytics.toolbox.common import amount, at_least, at_most, percent, units
from analytics.toolbox.sample import plans
from analytics.toolbox.sample.bounds import Proof, Usage, sample_proof
from analytics.toolbox.sample.plans import DiscoverySize, DoublePlan, SampleSize
from fleet import wording
from fleet.limits import InputError


@dataclass(frozen=True)
class Answers:
    proof: Proof | None
    sample_size: SampleSize | None
    discovery_size: DiscoverySize | None
    double_plan: DoublePlan | None

    def sentences(self) -> list[str]:
        """The first is the headline."""
        lines = _proof(self.proof) if self.proof else []
        if self.sample_size:
            lines.append(_size(self.sample_size))
        if self.discovery_size:
            lines.append(_discovery(self.discovery_size))
        if self.double_plan:
            lines.append(_double(self.double_plan))
        return lines


def ask(
    *,
    inspected: int | None,
    found: int | None,
    population: int | None,
    detection: float,
    false_alarm: float,
    confidence: float,
    usage_from: float | None,
    usage_to: float | None,
    usage_measure: str,
    wanted_bound: float | None,
    defective: float | None,
    chance: float,
    reliability: float | None,
    first_sample: int,
    second_sample: int,
) -> Answers:
    usage = usage_range(usage_from, usage_to, usage_measure)
    if inspected is None and wanted_bound is None and (found, usage) != (None, None):
        raise InputError("inspected", "Say how many units were inspected.")
    if (inspected, wanted_bound, defective, reliability) == (None,) * 4:
        problem = "Say how many units were inspected, or ask for a sample size with a wanted bound."
        raise InputError("inspected", problem)
    proof = size = discovery = double = None
    if inspected is not None:
        if found is None:
            raise InputError("found", "Say how many were found defective, even if it is 0.")
        proof = sample_proof(
            inspected,
            found,
            population=population,
            detection=detection,
            false_alarm=false_alarm,
            confidence=confidence,
            usage=usage,
        )
    if wanted_bound is not None:
        size = plans.sample_size(
            wanted_bound,
            found=found or 0,
            population=population,
            detection=detection,
            false_alarm=false_alarm,
            confidence=confidence,
        )
    if defective is not None:
        discovery = plans.discovery_size(
            defective, chance, population=population, detection=detection
        )
    if reliability is not None:
        double = plans.double_plan(
            reliability, first_sample, second_sample, detection=detection, false_alarm=false_alarm
        )
    return Answers(proof, size, discovery, double)


def usage_range(low: float | None, high: float | None, measure: str) -> Usage | None:
    if low is None and high is None and not measure:
        return None
    if low is None or high is None:
        field = "usage_from" if low is None else "usage_to"
        raise InputError(field, "A range of use needs both the least and the most.")
    return Usage(low, high, measure)


def _as_set(share: float) -> str:
    return wording.percent(share, exact=True)


def _proof(proof: Proof) -> list[str]:
    lines = [
        f"At least {at_least(proof.lower_bound)} of units are good, "
        f"with {_as_set(proof.confidence)} confidence.",
        f"With {proof.found:,} found in {proof.inspected:,}, up to "
        f"{at_most(1 - proof.lower_bound)} could be defective. "
        f"The best estimate is {percent(proof.estimate)} good.",
    ]
    if proof.population is not None:
        lines.append(
            f"That is at most {proof.most_defective:,} of {units(proof.population)}. Units come "
            f"whole, so the confidence really reached is {at_least(proof.reached_confidence)}."
        )
    if usage := proof.usage:
        span = f"{amount(usage.low, 6)} to {amount(usage.high, 6)} {usage.measure}".strip()
        lines.append(f"This holds for units whose use is {span}, and for no others.")
    return lines


def _size(size: SampleSize) -> str:
    goal = f"at least {_as_set(size.wanted_bound)} good with {_as_set(size.confidence)} confidence"
    if size.inspected is None:
        which = "No sample" if size.population is None else "Not even inspecting every unit"
        return f"{which} can show {goal} when {size.found:,} are found."
    finds = f"no more than {size.found:,}" if size.found else "none"
    return f"Inspect {units(size.inspected)} in all and find {finds} defective, to show {goal}."


def _discovery(size: DiscoverySize) -> str:
    goal = f"a {_as_set(size.chance)} chance of finding a defect"
    case = f"if {_as_set(size.defective)} are defective"
    if size.inspected is None:
        return f"Not even inspecting every unit gives {goal}, {case}: too many are missed."
    return f"Inspect {units(size.inspected)} for {goal}, {case}."


def _double(plan: DoublePlan) -> str:
    return (
        f"If {_as_set(plan.reliability)} are good, a plan of {plan.first_sample:,} and then "
        f"{plan.second_sample:,} calls for no action {percent(plan.no_action)} of the time. "
        f"It inspects {amount(plan.expected_inspected, 3)} units on average."
    )
