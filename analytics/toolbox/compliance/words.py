"""A compliance answer in words, the same on the page and in the terminal."""

from analytics.toolbox.common import amount, at_least, percent
from analytics.toolbox.compliance.assessment import RELIABILITY, Compliance
from analytics.toolbox.compliance.bulletin import Side
from analytics.toolbox.compliance.exact import MOST_CONFIDENCE
from fleet import wording


def sentences(found: Compliance) -> list[str]:
    """The first is the headline. All rest on the exact method."""
    lines, needed = [], percent(found.required_confidence)
    share = wording.percent(found.reliability or 0, exact=True)
    if found.limit is not None and found.exact_confidence is not None:
        lines += [
            f"These results {'show' if found.complies else 'do not show'} that the limit is met.",
            f"They give {sureness(found.exact_confidence)} confidence that {share} of units are "
            f"{_within(found.side, found.limit)}. You need {needed}.",
        ]
    if found.limit is not None and found.exact_shown_reliability is not None:
        lines.append(
            f"With {needed} confidence, at least {_share(found.exact_shown_reliability)} of "
            f"units are {_within(found.side, found.limit)}."
        )
    if found.exact_guaranteed_limit is not None:
        lines.append(
            f"With {needed} confidence, you can guarantee that {share} of units are "
            f"{_within(found.side, found.exact_guaranteed_limit)}."
        )
    return lines or ["These results cannot guarantee anything with that much confidence."]


def comparison(found: Compliance) -> list[tuple[str, str, str]]:
    """Each figure's name, its exact value and the bulletin's."""
    rows = []
    if found.evidence is not None and found.confidence is not None:
        rows += [
            ("Confidence", sureness(found.exact_confidence or 0), percent(found.confidence)),
            (f"Evidence (you need {amount(found.required_evidence)})", "–", amount(found.evidence)),
        ]
    if found.limit is not None:
        shares = found.exact_shown_reliability, found.shown_reliability
        exact, rough = ("–" if share is None else _share(share) for share in shares)
        rows.append(("Share shown to meet the limit", exact, rough))
    if found.reliability is not None:
        limits = found.exact_guaranteed_limit, found.guaranteed_limit
        exact, rough = ("–" if limit is None else amount(limit, 5) for limit in limits)
        rows.append(("Limit that can be guaranteed", exact, rough))
    return rows


def sureness(exact_confidence: float) -> str:
    """With no more digits than the simulation can vouch for."""
    if exact_confidence > MOST_CONFIDENCE:
        return f"over {percent(MOST_CONFIDENCE)}"
    if exact_confidence < 1 - MOST_CONFIDENCE:
        return f"under {percent(1 - MOST_CONFIDENCE)}"
    return f"{int(exact_confidence * 1000) / 10:g}%"


def _share(reliability: float) -> str:
    """No test shows that every unit complies, though a share may round to that."""
    return at_least(min(reliability, RELIABILITY.high))


def _within(side: Side, limit: float) -> str:
    return f"at or {'above' if side is Side.LOWER else 'below'} {amount(limit, 5)}"
