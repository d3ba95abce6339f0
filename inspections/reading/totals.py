"""Keep a total from being counted on top of the rows that it adds up."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Protocol

from fleet.months import Month
from inspections.reading.problems import Findings
from inspections.reading.records import TallyRow

_TOTAL = r"((grand|sub)[ -]?)?totals?|sum|summe|gesamt|totaal|totale|overall"
SUMMARY_LABEL = re.compile(rf"\W*(({_TOTAL}|average|mean|ytd)\b.*|.*\b({_TOTAL})\W*|all)", re.I)
TOTAL_LABEL = re.compile(rf"(.* )?({_TOTAL})\W*|({_TOTAL}) .*|all( \w+)?", re.I)
LONGEST_LABEL = 60


class Counted(Protocol):
    @property
    def inspected(self) -> int: ...
    @property
    def failed(self) -> int | None: ...


def is_summary_label(cell: str) -> bool:
    """Whether text that stands in place of a month marks a total or an average."""
    return len(cell) <= LONGEST_LABEL and bool(SUMMARY_LABEL.fullmatch(cell))


def is_total_label(cell: str) -> bool:
    """Whether text beside a month may mark that month's total."""
    return len(cell) <= LONGEST_LABEL and bool(TOTAL_LABEL.fullmatch(cell))


def adds_up(total: Counted, parts: Sequence[Counted]) -> bool:
    sums = sum(part.inspected for part in parts), sum(part.failed or 0 for part in parts)
    return (total.inspected, total.failed or 0) == sums


def without_monthly_totals(
    rows: Sequence[TallyRow], labelled: Collection[int], findings: Findings
) -> list[TallyRow]:
    """Drop rows such as `2024-01,Total,90,3` that follow a row for each depot.

    `labelled` holds the lines that have such a word. A month's only row is its data, whatever
    it is called.
    """
    by_month: dict[Month, list[TallyRow]] = defaultdict(list)
    for row in rows:
        by_month[row.month].append(row)

    dropped = set()
    for month, together in by_month.items():
        totals = [row for row in together if row.line in labelled]
        if not totals or len(together) == 1:
            continue
        parts = [row for row in together if row.line not in labelled]
        for total in totals:
            if len(totals) == 1 and adds_up(total, parts):
                dropped.add(total.line)
            else:
                message = (
                    f"This looks like a total, but the other rows of {month.name} do not add up "
                    "to it. Remove the row if it is a total, or reword it if it is not."
                )
                findings.refuse(total.line, None, message)
    findings.note_lines("Passed over the month's total on {}.", sorted(dropped))
    return [row for row in rows if row.line not in dropped]
