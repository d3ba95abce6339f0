"""How sure one must be: said outright, as evidence, or from the money at stake."""

import math

from scipy import special

from analytics.toolbox.common import CONFIDENCE
from fleet.limits import DEFAULT_CONFIDENCE, InputError, Range

EVIDENCE = Range(-100, 100)
MONEY = Range(0.000001, 1e14)
ODDS = Range(0.001, 1_000_000)


def required_evidence(*, profit: float, loss: float, odds: float = 1.0) -> float:
    """The evidence at which the expected profit is `odds` times the expected loss."""
    MONEY.check("profit", profit)
    MONEY.check("loss", loss)
    ODDS.check("odds", odds)
    return math.log(odds * loss / profit)


def requirement(
    confidence: float | None,
    evidence: float | None,
    profit: float | None,
    loss: float | None,
    odds: float | None,
) -> tuple[float, float]:
    """The confidence and the evidence required, from whichever way was used to ask."""
    has_stakes = (profit, loss, odds) != (None, None, None)
    if (confidence is not None) + (evidence is not None) + has_stakes > 1:
        raise InputError(
            "evidence" if confidence is None else "confidence",
            "Say how sure to be in one way only: a confidence, evidence, or the money at stake.",
        )
    if has_stakes:
        if profit is None or loss is None:
            field = "profit" if profit is None else "loss"
            raise InputError(field, "The money at stake needs both the profit and the loss.")
        evidence = required_evidence(profit=profit, loss=loss, odds=1.0 if odds is None else odds)
    if evidence is not None:
        EVIDENCE.check("evidence", evidence)
        return float(special.expit(evidence)), evidence
    confidence = DEFAULT_CONFIDENCE if confidence is None else confidence
    CONFIDENCE.check("confidence", confidence)
    return confidence, float(special.logit(confidence))
