"""Find the header row, and which column holds what."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from inspections.reading.dates import NO_MONTHS
from inspections.reading.headings import (
    Role,
    is_interval_in_other_units,
    is_longer_than_a_month,
    role_of,
)
from inspections.reading.limits import HEADER_WITHIN_ROWS, MAX_COLUMNS
from inspections.reading.problems import Findings, quoted, refusal
from inspections.reading.table import Row

EXAMPLE = "month,inspected,failed"


@dataclass(frozen=True)
class Columns:
    header: Row
    positions: Mapping[Role, int]

    def __contains__(self, role: Role) -> bool:
        return role in self.positions

    def heading(self, role: Role) -> str:
        return self.header.cells[self.positions[role]]

    def cell(self, row: Row, role: Role) -> str:
        """The row's text for `role`: blank if the file has no such column."""
        return row.cell(self.positions[role]) if role in self.positions else ""

    def other_cells(self, row: Row) -> list[str]:
        used = self.positions.values()
        return [cell for position, cell in enumerate(row.cells) if cell and position not in used]


def header_score(cells: Sequence[str]) -> int:
    """How much a row looks like a header. Every complete one scores the same."""
    roles = {role for cell in cells if cell and (role := role_of(cell))}
    return len(roles) if _missing(roles) else len(Role)


def find_columns(rows: Sequence[Row], findings: Findings) -> Columns:
    """Read the first complete header, or say what the nearest thing to one lacks."""
    header = max(rows[:HEADER_WITHIN_ROWS], key=lambda row: header_score(row.cells[:MAX_COLUMNS]))
    if not header_score(header.cells[:MAX_COLUMNS]):
        raise refusal(
            f"No row names the columns. Start the table with the line “{EXAMPLE}”, "
            "and put commas, semicolons or tabs between the columns."
        )

    positions: dict[Role, int] = {}
    for position, heading in enumerate(header.cells[:MAX_COLUMNS]):
        role = role_of(heading)
        if role in positions:
            first = positions[role]
            message = (
                f"Columns {first + 1} ({quoted(header.cells[first])}) and {position + 1} could "
                f"both be “{role}”. Remove or rename one of them."
            )
            findings.refuse(header.line, heading, message)
        elif role:
            positions[role] = position
        elif is_interval_in_other_units(heading):
            findings.refuse(header.line, heading, "Give the interval in months.")
    for role in _missing(set(positions)):
        findings.refuse(header.line, None, _missing_message(role, header))
    findings.raise_problems()
    return Columns(header, positions)


def _missing(roles: set[Role]) -> list[Role]:
    missing = [] if Role.MONTH in roles else [Role.MONTH]
    # Passed and failed give inspected, but a “units” beside them could be their sum or the fleet.
    can_add_up = {Role.FAILED, Role.PASSED} <= roles and Role.UNITS not in roles
    if Role.INSPECTED not in roles and not can_add_up:
        missing.append(Role.INSPECTED)
    if not {Role.FAILED, Role.PASSED} & roles:
        missing.append(Role.FAILED)
    return missing


def _missing_message(role: Role, header: Row) -> str:
    if role is Role.MONTH and any(map(is_longer_than_a_month, header.cells[:MAX_COLUMNS])):
        return f"There is no “month” column, only years or quarters. {NO_MONTHS}"
    headings = [quoted(cell) for cell in header.cells if cell]
    found = ", ".join(headings[:10]) + (" and more" if headings[10:] else "")
    return f"There is no “{role}” column. Add one, or give one that name. The file has {found}."
