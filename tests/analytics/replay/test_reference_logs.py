"""Each reference log gives its expected reviews, however it reaches a stored fleet."""

import pytest

from analytics.recommendations import deciding, requesting, selectors
from inspections.imports import tallies as importing
from inspections.reading import read_tallies
from inspections.services import Draft, record
from tests.analytics.steps import seen, waiting
from tests.reference_cases import each_case

FIGURES = ("inspected", "failed", "indicated_months", "recommended_months")


def imported(fleet, people, rows, clock):
    source = fleet.imports.create(file_name="log.csv", created_by=people.manager, live=False)
    importing.commit(source, rows)


def typed_in(fleet, people, rows, clock):
    for row in rows:
        if row.interval_months not in (None, fleet.interval_months):
            deciding.approve(waiting(fleet), people.manager, effective_month=row.month)
            fleet.refresh_from_db()
        record(fleet, people.staff, [Draft(row.month, row.inspected, row.failed)])


def lived_through(fleet, people, rows, clock):
    for row in rows:
        if row.interval_months not in (None, fleet.interval_months):
            clock(f"{row.month}-10")
            deciding.approve(waiting(fleet), people.manager)
        clock(f"{row.month + 1}-03")
        record(fleet, people.staff, [Draft(row.month, row.inspected, row.failed)])


def figures(row):
    return {name: getattr(row, name) for name in FIGURES}


@each_case
@pytest.mark.parametrize(
    "arrive",
    [
        imported,
        pytest.param(typed_in, marks=[pytest.mark.slow, pytest.mark.one_database]),
        pytest.param(lived_through, marks=[pytest.mark.slow, pytest.mark.one_database]),
    ],
)
def test_the_expected_reviews_are_stored(case, arrive, make_fleet, people, clock):
    rows, expected = read_tallies(case.path.read_bytes()).rows, case.expected
    just_after = f"{rows[-1].month + 1}-08"
    clock(f"{rows[0].month}-01" if arrive is lived_through else just_after)
    fleet = make_fleet(
        str(rows[0].month),
        units=case.units,
        interval_months=case.interval_months,
        established=case.established,
        trigger=case.trigger,
    )

    arrive(fleet, people, rows, clock)

    clock(just_after)
    fleet = seen(fleet)
    stored = list(selectors.recommendations(fleet).reverse())
    assert [{"month": str(row.month), "kind": row.kind} | figures(row) for row in stored] == [
        case.approximately(review) for review in expected["reviews"]
    ]
    assert fleet.status.stage == expected["stage"]
    assert fleet.interval_months == expected["interval_months"]
    asks_for_change = stored[-1].recommended_months != fleet.interval_months
    assert waiting(fleet) == (stored[-1] if asks_for_change else None)
    assert not any(row.rests_on_corrected_records for row in stored)
    current = requesting.request_review(fleet, people.manager)
    assert figures(current) == case.approximately(expected["current"])
