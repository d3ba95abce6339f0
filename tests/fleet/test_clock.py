from datetime import UTC, date, datetime, timedelta

import pytest

from fleet import clock
from fleet.months import Month


def months_at(time_zone, now):
    return str(clock.current_month(time_zone, now)), str(clock.last_lapsed_month(time_zone, now))


@pytest.mark.parametrize(
    ("time_zone", "now", "current", "lapsed"),
    [
        ("UTC", "2023-01-07T23:59:59Z", "2023-01", "2022-11"),
        ("UTC", "2023-01-08T00:00:00Z", "2023-01", "2022-12"),
        ("Pacific/Kiritimati", "2022-12-31T10:00:00Z", "2023-01", "2022-11"),
        ("Etc/GMT+12", "2023-01-01T11:59:59Z", "2022-12", "2022-11"),
    ],
)
def test_months_are_the_time_zones_own(time_zone, now, current, lapsed):
    assert months_at(time_zone, datetime.fromisoformat(now)) == (current, lapsed)


def test_a_month_stays_open_through_the_seventh():
    assert clock.last_open_day(Month.of(2024, 2)) == date(2024, 3, 7)


# Asunción had no midnight on 1 October 2023, and Havana had two on 1 November 2020.
@pytest.mark.parametrize(
    "time_zone", ["Pacific/Kiritimati", "Etc/GMT+12", "America/Asuncion", "America/Havana"]
)
def test_the_next_turn_is_the_very_second_that_something_changes(time_zone):
    now = datetime(2020, 1, 15, tzinfo=UTC)
    for _ in range(2 * 12 * 5):
        turn = clock.next_turn(time_zone, now).astimezone(UTC)
        just_before = months_at(time_zone, turn - timedelta(seconds=1))
        assert months_at(time_zone, now) == just_before != months_at(time_zone, turn)
        now = turn
