"""Does a file's log fit the fleet that it is said to describe?"""

from collections import Counter
from collections.abc import Mapping, Sequence

from fleet.months import Month, in_force
from inspections.reading.problems import Problem
from inspections.reading.records import TallyRow


def problems_for_fleet(
    rows: Sequence[TallyRow], sizes: Mapping[Month, int], intervals: Mapping[Month, int]
) -> list[Problem]:
    """`sizes` and `intervals` are dated from the fleet's first month. No row is before it."""
    problems = []
    totals: Counter[Month] = Counter()
    for row in rows:
        if not row.extra:
            totals[row.month] += row.inspected
        inspected = row.inspected if row.extra else totals[row.month]
        if inspected > (units := in_force(sizes, row.month)):
            message = (
                f"{inspected:,} inspected in {row.month.name} is more than "
                f"the {units:,} units in the fleet."
            )
            problems.append(Problem(row.line, "inspected", message))
        if row.group and row.group > (groups := in_force(intervals, row.month)):
            message = f"In {row.month.name} the groups are numbered 1 to {groups}."
            problems.append(Problem(row.line, "group out of turn", message))
    return problems
