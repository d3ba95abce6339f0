"""A study's answer in a sentence, and whether the promise `holds`: None if too close to call."""

from analytics.procedure.methods import METHODS
from analytics.study import Json
from fleet.wording import every, percent

POLICY_NAMES = {
    "own": "These settings",
    "published": "As published",
    "unchanged": "No change",
}
# Two-sided 95%, in standard errors.
MARGIN_ERRORS = 1.96
_FEWEST_RUNS_TO_JUDGE = 20


def share_in_words(share: float, digits: int = 2) -> str:
    return "under 0.01%" if 0 < share < 0.0001 else percent(share, digits)


def validation_verdict(result: Json) -> Json:
    """It rests on the exact sums, so no luck of the draw can change it."""
    promised = round(1 - result["confidence"], 12)
    clauses = []
    for name, method in METHODS.items():
        rates = [row["exact_exceedance"] for row in result["rows"] if row["method"] == name]
        if rates:
            clauses.append(_limit_clause(method.phrase, rates, promised))
    sentence = "; ".join(clauses)
    return {
        "holds": result["exact_exceedance"] <= promised,
        "verdict": f"{sentence[0].upper()}{sentence[1:]}.",
    }


def _limit_clause(name: str, rates: list[float], promised: float) -> str:
    over = sum(rate > promised for rate in rates)
    worst = f"{_beside(max(rates), promised)} of the time"
    allowed = f"where {percent(promised, exact=True)} is allowed"
    if len(rates) == 1:
        short = "falls just short of" if rates[0] < promised * 1.1 else "falls short of"
        outcome = short if over else "keeps"
        return f"{name} {outcome} its promise: its upper limit is exceeded {worst}, {allowed}"
    outcome = f"falls short of its promise at {over} of" if over else "keeps its promise at all"
    return (
        f"{name} {outcome} {len(rates)} settings: "
        f"at worst its upper limit is exceeded {worst}, {allowed}"
    )


def policy_verdict(result: Json, parameters: Json) -> Json:
    promised = round(1 - parameters["confidence"], 12)
    over = result["months_over_target"]
    holds, opening = None, "Too few runs to say"
    if result["runs"] >= _FEWEST_RUNS_TO_JUDGE:
        opening = "Too close to call"
        if abs(over - promised) > MARGIN_ERRORS * result["months_over_target_error"]:
            holds = over < promised
            opening = "The goal is met" if holds else "The goal is missed"
    unchanged = result["policies"]["unchanged"]["months_over_target"]
    return {
        "holds": holds,
        "verdict": (
            f"{opening}: following the recommendations, the fleet is over its target in "
            f"{_beside(over, promised)} of months, where {percent(promised, exact=True)} is "
            f"allowed; inspected {every(parameters['interval'])} for ever, it would be over "
            f"in {_beside(unchanged, promised)}."
        ),
    }


def _beside(share: float, promised: float) -> str:
    """With more digits when near the promise, so that 5.04% does not read as 5%."""
    return share_in_words(share, 4 if abs(share - promised) < promised / 20 else 2)
