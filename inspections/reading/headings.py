"""What a column's heading says that it holds.

A heading counts only if every word of it is known. “Failed (%)”, “Not inspected” and
“Cumulative failures” must never pass for the counts that they mention.
"""

import re
from enum import StrEnum


class Role(StrEnum):
    MONTH = "month"
    YEAR = "year"
    INSPECTED = "inspected"
    FAILED = "failed"
    PASSED = "passed"
    INTERVAL = "interval"
    UNITS = "units"


FILLER = re.compile(
    r"number|num|no|nr|nb|n|of|the|in|total|count|qty|quantity|pcs|pieces|each|ea|monthly"
)
THINGS = re.compile(
    r"(unit|item|asset|device|component|part|lamp|bulb|light|car|railcar|wagon|vehicle|truck"
    r"|ship|valve|detector|alarm|extinguisher|meter|pump|sensor|signal)s?|buses|equipment"
)
DATE_FORMAT = re.compile(r"y{2,4}|m{2,4}|dd|yyyymm(dd)?")
_VISIT = r"(inspection|test|check)s?"
# Matched against a heading's words once those above are dropped.
WORDINGS = {
    Role.MONTH: (
        rf"(({_VISIT}|inspected|tested|checked|report|reporting|calendar) )?"
        r"(months?|date|year ?month|month (and )?year)"
        rf"( ({_VISIT}|inspected|tested|checked|name|start|starting|end|ending))?"
        r"|((report|reporting) )?period"
    ),
    Role.YEAR: r"((calendar|inspection) )?year|yr",
    Role.INSPECTED: (
        rf"inspected|tested|checked|examined|insp|{_VISIT}( (done|made|completed|performed))?"
    ),
    Role.FAILED: (
        rf"(found |{_VISIT} )?(failed|fails?|failures?|failing|defective|faulty|rejected|rejects)"
        rf"( found| {_VISIT})?"
    ),
    Role.PASSED: rf"(found |{_VISIT} )?(passed|pass|passes|passing|ok)( {_VISIT})?",
    Role.INTERVAL: (
        rf"((current|present) )?({_VISIT} )?interval( force)?( (months?|mos?|mths?))?"
        rf"|months between {_VISIT}"
    ),
    Role.UNITS: r"fleet size|size fleet|population( size)?|installed",
}
# “Fleet” and “Inspection no.” head names and ids; “Cars in fleet” and “Inspection count” do not.
NAMES_OR_COUNTS = {
    "fleet": Role.UNITS,
    "service": Role.UNITS,
    "inspection": Role.INSPECTED,
    "test": Role.INSPECTED,
    "check": Role.INSPECTED,
}
OTHER_TIME_UNIT = re.compile(r"(hour|hr|day|week|wk|quarter|year|yr)s?")
LONGER_PERIOD = re.compile(r"years?|yr|fy|quarter|qtr")
LONGEST_HEADING = 100


def role_of(heading: str) -> Role | None:
    words = _words(heading)
    telling = [word for word in words if not _says_nothing(word)]
    if not telling:
        # “Unit” and “Unit no.” head a column of ids, not the size of the fleet.
        return Role.UNITS if "units" in words else None
    phrase = " ".join(telling)
    if phrase in NAMES_OR_COUNTS:
        counted = any(word in ("count", "in") or word.endswith("s") for word in words)
        return NAMES_OR_COUNTS[phrase] if counted else None
    return next((role for role, known in WORDINGS.items() if re.fullmatch(known, phrase)), None)


def is_interval_in_other_units(heading: str) -> bool:
    words = _words(heading)
    return "interval" in words and any(map(OTHER_TIME_UNIT.fullmatch, words))


def is_longer_than_a_month(heading: str) -> bool:
    return any(map(LONGER_PERIOD.fullmatch, _words(heading)))


def is_plain_unit(cell: str) -> bool:
    """Whether a cell under a heading, such as “(count)”, leaves its meaning as it was."""
    return all(_says_nothing(word) or word in ("month", "months", "date") for word in _words(cell))


def _says_nothing(word: str) -> bool:
    return any(pattern.fullmatch(word) for pattern in (FILLER, THINGS, DATE_FORMAT))


def _words(heading: str) -> list[str]:
    heading = heading[:LONGEST_HEADING]
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading)  # camelCase
    return re.findall(r"[^\W_]+|[%‰$€£]", spaced.casefold())
