"""What a person may say about a file, where the file does not speak for itself."""

import re
from dataclasses import dataclass

from fleet.limits import InputError
from inspections.reading.headings import Kind, Role
from inspections.reading.problems import quoted
from inspections.reading.text import CODE_PAGES

DATE_ORDERS = {"dmy": "day first", "mdy": "month first"}
DATE_SYSTEMS = (1900, 1904)
ENCODINGS = (*CODE_PAGES, "cp437", "cp850", "mac-roman")
CONDITION = re.compile(r"(?P<column>.+?)(?P<sign>!=|==?)(?P<value>.*)", re.DOTALL)
COLUMN_OPTIONS = {
    Role.MONTH: "date_column",
    Role.UNIT: "unit_column",
    Role.RESULT: "result_column",
    Role.INSPECTED: "inspected_column",
    Role.FAILED: "failed_column",
    Role.PASSED: "passed_column",
    Role.INTERVAL: "interval_column",
    Role.UNITS: "size_column",
    Role.NAME: "name_column",
    Role.LOCATION: "location_column",
    Role.IN_SERVICE: "in_service_column",
    Role.OUT_OF_SERVICE: "out_of_service_column",
    Role.NOTE: "note_column",
}
REPEATABLE = ("sheet", "unit_column", "failed_when", "where")


@dataclass(frozen=True)
class Condition:
    column: str
    value: str
    wanted: bool


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `fleetcadence read`. Whatever is left out is worked out from the file.

    A column is named by its heading, or by its number as `#3`. A blank name says there is none.
    """

    kind: str | None = None
    sheet: tuple[str, ...] = ()
    encoding: str | None = None
    date_order: str | None = None
    date_system: int | None = None
    date_column: str | None = None
    unit_column: tuple[str, ...] = ()
    result_column: str | None = None
    inspected_column: str | None = None
    failed_column: str | None = None
    passed_column: str | None = None
    interval_column: str | None = None
    size_column: str | None = None
    name_column: str | None = None
    location_column: str | None = None
    in_service_column: str | None = None
    out_of_service_column: str | None = None
    note_column: str | None = None
    failed_when: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    skip_bad_rows: bool = False

    def __post_init__(self) -> None:
        for name in REPEATABLE:
            given = getattr(self, name)
            object.__setattr__(self, name, (given,) if isinstance(given, str) else tuple(given))
        for name, choices in (
            ("kind", tuple(Kind)),
            ("encoding", ENCODINGS),
            ("date_order", tuple(DATE_ORDERS)),
            ("date_system", DATE_SYSTEMS),
        ):
            if getattr(self, name) not in (None, *choices):
                raise InputError(name, f"Must be {' or '.join(map(str, choices))}.")
        if not all(map(str.strip, self.failed_when)):
            raise InputError("failed_when", "Give a value, or a comparison such as <=85.")
        for text in self.where:
            if not CONDITION.fullmatch(text):
                message = f"Write COLUMN=VALUE or COLUMN!=VALUE, not {quoted(text)}."
                raise InputError("where", message)

    @property
    def conditions(self) -> list[Condition]:
        matches = filter(None, map(CONDITION.fullmatch, self.where))
        return [Condition(m["column"].strip(), m["value"], m["sign"] != "!=") for m in matches]

    @property
    def named(self) -> dict[Role, list[str]]:
        """The columns given for each role that was mentioned, which may be none."""
        given = {role: getattr(self, name) for role, name in COLUMN_OPTIONS.items()}
        return {
            role: list(filter(None, [names] if isinstance(names, str) else names))
            for role, names in given.items()
            if names not in (None, ())
        }
