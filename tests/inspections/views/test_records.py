import pytest

from tests.support import text_of

CORRECTED = {"month": "2022-01", "inspected": "1000", "failed": "114", "reason": "Digits swapped"}


@pytest.fixture
def entry(fleet, log):
    return log(fleet, "2022-01", (1000, 141))[0]


def test_a_correction_shows_the_old_value_who_and_why(as_person, entry):
    page = text_of(as_person("manager").post(f"/entries/{entry.pk}/", CORRECTED, follow=True))

    assert "1,000 inspected, 114 failed staff" in page
    assert "Was 1,000 inspected, 141 failed. Corrected by manager, 15 Jan 2023" in page
    assert "Digits swapped" in page


def test_a_voided_entry_stays_visible_and_counts_for_nothing(as_person, entry):
    typed = {"void": "", "void-reason": "Wrong fleet"}

    page = text_of(as_person("staff").post(f"/entries/{entry.pk}/", typed, follow=True))

    assert "1,000 inspected, 141 failed Voided" in page
    assert "Wrong fleet" in page
    assert entry.fleet.rounds.get(month="2022-01").inspected == 0


@pytest.mark.parametrize("typed", [CORRECTED | {"reason": " "}, {"void": "", "void-reason": ""}])
def test_neither_happens_without_a_reason(as_person, entry, typed):
    assert "Reason: Say why." in text_of(as_person("staff").post(f"/entries/{entry.pk}/", typed))
    assert not entry.corrections.exists()


def test_times_are_shown_in_the_fleets_zone(as_person, make_fleet, log):
    fleet = make_fleet(time_zone="Pacific/Kiritimati")
    log(fleet, "2022-01", (1000, 141))

    assert "16 Jan 2023, 02:00" in text_of(as_person("viewer").get(f"/fleets/{fleet.pk}/records/"))
