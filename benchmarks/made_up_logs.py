"""Made-up files of any length, as people's programs write them."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

FIRST_DAY = date(2015, 1, 1)
ROUNDS = 10


def inspections(rows: int) -> Iterator[tuple[str, date, bool]]:
    """Each of `rows` ÷ 10 units once a year for ten years, shuffled, with 5% failed."""
    random, units = np.random.default_rng(1996), rows // ROUNDS
    days = [FIRST_DAY + timedelta(days=number) for number in range(365 * ROUNDS)]
    failed = (random.random(rows) < 0.05).tolist()
    for row in random.permutation(rows).tolist():
        year, unit = divmod(row, units)
        yield f"U{unit:06}", days[365 * year + unit % 365], failed[row]


def results(rows: int) -> Iterator[str]:
    yield "unit,date,result\n"
    for unit, day, failed in inspections(rows):
        yield f"{unit},{day},{'fail' if failed else 'pass'}\n"


def timed_results(rows: int) -> Iterator[str]:
    """With a time of day and a ticket number, so that almost no two cells are alike."""
    yield "Ticket;Asset ID;Inspected on;Inspector;Location;Outcome;Notes\r\n"
    for number, (unit, day, failed) in enumerate(inspections(rows)):
        moment = f"{day:%d/%m/%Y} {number % 24}:{number % 59:02}:{number % 53:02}"
        outcome = '"Not OK";"Seal worn; replaced"' if failed else "OK;"
        yield f"T{number};{unit};{moment};Crew {number % 9};Dépôt {unit[-2:]};{outcome}\r\n"


def tallies(rows: int) -> Iterator[str]:
    yield "date,depot,inspected,failed\n"
    for number, (unit, day, failed) in enumerate(inspections(rows)):
        yield f"{day},{unit[-3:]},{number % 50 + 1},{failed:d}\n"


def units(rows: int) -> Iterator[str]:
    yield "unit,name,location,in service\n"
    for number, (_, day, _) in enumerate(inspections(rows)):
        yield f"U{number:07},Valve type {number % 40},Yard {number % 300},{day}\n"
