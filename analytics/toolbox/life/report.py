"""Everything that the `fit` tool says about some rows, for the terminal, the page and the API."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from analytics.cautions import Caution
from analytics.toolbox.life.data import LifeData, Rows, check_time
from analytics.toolbox.life.existence import NoMaximumError
from analytics.toolbox.life.families import QUANTITIES, Distribution
from analytics.toolbox.life.fitting import Bounds, Fit, fit
from analytics.toolbox.life.nonparametric import Step, turnbull
from analytics.toolbox.life.words import LABELS, counted, figure
from fleet import limits
from fleet.limits import InputError
from fleet.wording import percent

FEW_FAILURES = 10
# A gap in AIC that is usually taken as a clear preference.
CLEARLY_BETTER = 4


@dataclass(frozen=True)
class Estimate:
    label: str
    value: float
    wald: Bounds
    likelihood_ratio: Bounds


@dataclass(frozen=True)
class FitReport:
    """`rivals` holds each distribution that has a maximum, lowest AIC first."""

    fit: Fit
    at: float
    estimates: dict[str, Estimate]
    rivals: tuple[Fit, ...]
    turnbull: tuple[Step, ...]
    warnings: tuple[Caution, ...]

    @property
    def weibull(self) -> Fit | None:
        return next((each for each in self.rivals if each.distribution == "weibull"), None)

    @property
    def wear(self) -> list[str]:
        """Whether the units wear out, which is read from the Weibull whatever was asked for."""
        if self.weibull is None:
            return ["These rows cannot show whether the units wear out."]
        lower, upper = self.weibull.likelihood_bounds("shape")
        verdict = "A constant failure rate cannot be ruled out"
        if lower > 1:
            verdict = "These units wear out"
        elif upper < 1:
            verdict = "These units fail early, and less often as they age"
        return [
            f"{verdict}.",
            f"The Weibull shape is {figure(self.weibull.shape, 3)} "
            f"({percent(self.fit.confidence, exact=True)} bounds {figure(lower, 3)} to "
            f"{figure(upper, 3)}), where 1 is a constant rate.",
        ]

    @property
    def life(self) -> str:
        return (
            f"By the {self.fit.family.title} fit, one in ten fails by "
            f"{figure(self.estimates['b10'].value)} and half by "
            f"{figure(self.estimates['median'].value)}."
        )

    def as_json(self) -> dict[str, Any]:
        return {
            **_summary(self.fit),
            "units": self.fit.data.units,
            "failed": self.fit.data.failed,
            "confidence": self.fit.confidence,
            "at": self.at,
            "estimates": {
                name: {
                    "value": _finite(each.value),
                    "wald": [_finite(end) for end in each.wald],
                    "likelihood_ratio": [_finite(end) for end in each.likelihood_ratio],
                }
                for name, each in self.estimates.items()
            },
            "comparison": [_summary(each) for each in self.rivals],
            "turnbull": [step._asdict() for step in self.turnbull],
            "warnings": [asdict(warning) for warning in self.warnings],
        }


def fit_report(
    rows: Rows,
    distribution: str = "weibull",
    *,
    confidence: float = limits.DEFAULT_CONFIDENCE,
    at: float | None = None,
) -> FitReport:
    """A fit with all its bounds, the other two distributions, and the Turnbull estimate."""
    data = LifeData.of(rows)
    at = data.oldest if at is None else check_time("at", at)
    chosen = fit(data, distribution, confidence=confidence)
    rivals, warnings = [chosen], []
    for other in Distribution:
        if other is not chosen.distribution:
            try:
                rivals.append(fit(data, other, confidence=confidence))
            except NoMaximumError as error:
                warnings.append(Caution("no-maximum", " ".join(error.sentences[:2])))
    rivals.sort(key=lambda each: each.aic)
    try:
        steps = turnbull(data)
    except InputError as error:
        steps = []
        warnings.append(Caution("no-turnbull", error.problem))
    estimates = {
        name: Estimate(
            LABELS[name] + (f" at {figure(at)}" if name == "reliability" else ""),
            chosen.estimate(name, at),
            chosen.wald_bounds(name, at),
            chosen.likelihood_bounds(name, at),
        )
        for name in QUANTITIES
    }
    warnings = [*_cautions(chosen, rivals[0], at), *warnings]
    return FitReport(chosen, at, estimates, tuple(rivals), tuple(steps), tuple(warnings))


def _cautions(chosen: Fit, best: Fit, at: float) -> Iterator[Caution]:
    data = chosen.data
    if data.failed < FEW_FAILURES:
        yield Caution(
            "few-failures",
            f"With only {counted(data.failed, 'failure')} the bounds are rough. "
            "Go by the likelihood-ratio ones.",
        )
    if max(at, chosen.estimate("median")) > data.oldest:
        yield Caution(
            "extrapolated",
            f"No unit was seen past {figure(data.oldest)}. Figures for greater ages rest on the "
            "choice of curve, and the bounds do not allow for that.",
        )
    if chosen.aic - best.aic > CLEARLY_BETTER:
        yield Caution(
            "better-distribution",
            f"The {best.family.title} fits clearly better: its AIC is "
            f"{chosen.aic - best.aic:,.1f} lower.",
        )


def _summary(found: Fit) -> dict[str, Any]:
    names = ("distribution", "scale", "shape", "log_likelihood", "aic")
    return {name: getattr(found, name) for name in names}


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
