"""The words that mark a total, which must not be counted on top of the rows that it adds up."""

import re
from collections.abc import Iterable

_WORDS = ("total", "sum", "gesamt", "totaal", "all")
_TOTAL = r"((grand|sub)[ -]?)?totals?|sum|summe|gesamt|totaal|totale|overall"
SUMMARY_LABEL = re.compile(rf"\W*(({_TOTAL}|average|mean|ytd)\b.*|.*\b({_TOTAL})\W*|all)", re.I)
TOTAL_LABEL = re.compile(rf"(.* )?({_TOTAL})\W*|({_TOTAL}) .*|all( \w+)?", re.I)
LIST_TOTAL = re.compile(rf"({_TOTAL})( units)?(:.*)?", re.I)
LONGEST_LABEL = 60


def is_summary_label(cell: str) -> bool:
    """Whether text that stands in place of a month marks a total or an average."""
    return len(cell) <= LONGEST_LABEL and bool(SUMMARY_LABEL.fullmatch(cell))


def is_total_label(cell: str) -> bool:
    """Whether text beside a month may mark that month's total."""
    return len(cell) <= LONGEST_LABEL and bool(TOTAL_LABEL.fullmatch(cell))


def is_list_total(cell: str) -> bool:
    """Stricter, since a unit may be called “Total 5”."""
    return bool(LIST_TOTAL.fullmatch(cell))


def may_hold_total_label(texts: Iterable[str]) -> bool:
    """A quick look through a whole column, to spare asking about each of its cells."""
    return any(word in text for text in map(str.lower, texts) for word in _WORDS)
