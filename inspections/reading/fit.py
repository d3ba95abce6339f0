"""Does a file's log fit the fleet that it is said to describe?"""

from collections import Counter
from collections.abc import Mapping, Sequence

from fleet.months import Month, in_force
from inspections.reading import Problem, TallyRow


def problems_for_fleet(
    rows: Sequence[TallyRow], sizes: Mapping[Month, int], latest: Month | None = None
) -> list[Problem]:
    """`sizes` dates the fleet's size from its first month; `latest` is the last month allowed."""
    start, problems = min(sizes), []
    totals: Counter[Month] = Counter()
    for row in rows:
        totals[row.month] += row.inspected
        if row.month < start:
            message = f"{row.month.name} is before the fleet began, in {start.name}."
            problems.append(Problem(row.line, "month", message))
        elif latest is not None and row.month > latest:
            problems.append(Problem(row.line, "month", f"{row.month.name} is in the future."))
        elif totals[row.month] > (units := in_force(sizes, row.month)):
            message = (
                f"{totals[row.month]:,} inspected in {row.month.name} is more than "
                f"the {units:,} units in the fleet."
            )
            problems.append(Problem(row.line, "inspected", message))
    return problems
