"""The adaptive method's reference logs give their expected reviews through a stored fleet."""

import argparse
from random import Random

import pytest

from analytics.recommendations import requesting, selectors
from fleet.months import Month
from inspections.reading import read_tallies
from inspections.rosters import results
from inspections.rosters.drafts import NewResult, NewUnit
from inspections.rosters.units import start_roster
from inspections.services import Draft, record
from tests.adaptive_cases import approximately, each_log, log_of
from tests.analytics.replay.test_reference_logs import imported, lived_through, typed_in
from tests.analytics.steps import seen

SLOWLY = [pytest.mark.one_database, pytest.mark.slow]


def fleet_values(flags):
    parser = argparse.ArgumentParser()
    for name in "units", "interval", "ceiling":
        parser.add_argument(
            f"--{name}", type=int, dest=name if name == "units" else f"{name}_months"
        )
    for name in "target", "confidence", "starting-rate":
        parser.add_argument(f"--{name}", type=float)
    parser.add_argument("--method")
    parser.add_argument("--goal")
    parser.add_argument("--established", action="store_true")
    given = vars(parser.parse_args(flags.split()))
    return {name: value for name, value in given.items() if value is not None}


def figures(row):
    return {"indicated_months": row.indicated_months, "recommended_months": row.recommended_months}


@each_log
@pytest.mark.parametrize(
    "arrive",
    [imported, pytest.param(typed_in, marks=SLOWLY), pytest.param(lived_through, marks=SLOWLY)],
)
def test_the_expected_reviews_are_stored(case, arrive, make_fleet, people, clock):
    rows, expected = read_tallies(log_of(case).read_bytes()).rows, case["expected"]
    just_after = f"{rows[-1].month + 1}-08"
    clock(f"{rows[0].month}-01" if arrive is lived_through else just_after)
    fleet = make_fleet(str(rows[0].month), **fleet_values(case["flags"]))

    arrive(fleet, people, rows, clock)

    clock(just_after)
    fleet = seen(fleet)
    stored = list(selectors.recommendations(fleet).reverse())
    assert [{"month": str(row.month), "kind": row.kind} | figures(row) for row in stored] == [
        approximately(review) for review in expected["reviews"]
    ]
    assert fleet.status.stage == expected["stage"]
    assert fleet.interval_months == expected["interval_months"]
    assert not any(row.rests_on_corrected_records for row in stored)
    current = requesting.request_review(fleet, people.manager)
    assert figures(current) == approximately(expected["current"])


def test_a_roster_on_schedule_agrees_with_its_counts(make_fleet, people):
    """A unit's first result has no age, so the counts begin with a first round too."""
    counted, listed = (
        make_fleet("2019-01", units=120, interval_months=6, established=False, method="adaptive")
        for _ in range(2)
    )
    codes, random = [f"U{number}" for number in range(120)], Random(12)
    start_roster(listed, people.manager, listed.start_month, [NewUnit(code) for code in codes])
    found, drafts = [], []
    for later, month in enumerate(listed.start_month.through(Month.of(2022, 12))):
        failed = [random.random() < 0.05 for _ in range(20)]
        drafts.append(Draft(month, 20, sum(failed)))
        for place, code in enumerate(codes[later % 6 * 20 :][:20]):
            day = month.first_day.replace(day=place + 5)
            found.append(NewResult(code, day, "failed" if failed[place] else "passed"))

    results.record(listed, people.staff, found)
    record(counted, people.staff, drafts)

    by_unit, by_count = (
        [{"month": row.month, "kind": row.kind} | figures(row) for row in rows.reverse()]
        for rows in map(selectors.recommendations, (listed, counted))
    )
    assert len(by_count) >= 4
    assert by_unit == [approximately(review) for review in by_count]
