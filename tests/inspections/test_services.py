import pytest

from fleet.errors import ConflictError
from fleet.limits import InputError
from fleet.months import Month
from fleet.services.fleets import update_fleet
from inspections.services import Draft, correct, record, void

MAY = Month.of(2022, 5)


@pytest.fixture
def entry(fleet, people):
    return record(fleet, people.staff, [Draft(MAY, 1000, 141)], request_key="tap")


@pytest.mark.parametrize(
    ("draft", "message"),
    [
        (Draft(MAY, 10, 11), "failed: 11 failed is more than the 10 inspected"),
        (Draft(MAY, -1, 0), "inspected: Cannot be negative"),
        (Draft(MAY, 10.5, 0), "inspected: Must be a whole number"),
        (Draft(MAY, 10, float("nan")), "failed: Must be a number"),
        (Draft(Month.of(2023, 2), 1, 0), "month: February 2023 is in the future"),
        (Draft(Month.of(2021, 12), 1, 0), "month: December 2021 is before the fleet began"),
        (Draft(MAY, 11_001, 0), "inspected: .* 1,000 already logged, is more than the 12,000"),
        (Draft(MAY, 12_001, 0, extra=True), "inspected: .* is more than the 12,000"),
        (Draft(MAY, 1, 0, group=13), "group: .* numbered 1 to 12"),
        (Draft(MAY, 1, 0, extra=True, group=1), "group: Extra"),
    ],
)
def test_a_bad_draft_names_its_field_and_nothing_is_saved(fleet, people, draft, message):
    with pytest.raises(InputError, match=message):
        record(fleet, people.staff, [Draft(MAY, 1000, 141), draft])

    assert not fleet.entries.exists()


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ({"note": "x" * 501}, "note"),
        ({"request_key": "x" * 256}, "Idempotency-Key"),
        ({"request_key": "a\0b"}, "Idempotency-Key"),
    ],
)
def test_text_that_cannot_be_stored_is_refused(fleet, people, text, field):
    with pytest.raises(InputError, match=f"^{field}:"):
        record(fleet, people.staff, [Draft(MAY, 1, 0)], **text)


def test_a_month_is_held_to_the_size_of_its_own_time(entry, fleet, people, log):
    update_fleet(fleet, people.manager, units=20_000)

    log(fleet, "2023-01", (20_000, 0))
    with pytest.raises(InputError, match="12,000 units"):
        log(fleet, "2022-12", (12_001, 0))


def test_like_entries_add_up_unless_one_person_repeats_a_key(entry, fleet, people):
    draft = Draft.of(entry)

    assert record(fleet, people.staff, [draft], request_key="tap") == entry
    record(fleet, people.staff, [draft])
    record(fleet, people.manager, [draft], request_key="tap")

    assert fleet.rounds.get(month=MAY).inspected == 3000


def test_a_key_repeated_with_other_figures_is_a_conflict(entry, fleet, people):
    with pytest.raises(ConflictError, match="1,000 inspected, 141 failed, for May 2022"):
        record(fleet, people.staff, [Draft(MAY, 1000, 114)], request_key="tap")


def test_a_correction_keeps_the_old_figures_once(entry, fleet, people):
    for _ in range(2):
        correct(entry, people.manager, reason=" Wrong row. ", month=MAY + 1, inspected=12_000)

    kept = entry.corrections.get()
    assert (kept.month, kept.inspected, kept.failed) == (MAY, 1000, 141)
    assert (kept.reason, kept.created_by) == ("Wrong row.", people.manager)
    assert Draft.of(entry) == Draft(MAY + 1, 12_000, 141)
    assert fleet.rounds.get(inspected__gt=0).month == MAY + 1


def test_a_correction_is_checked_without_counting_itself_twice(entry, people):
    correct(entry, people.staff, reason="All of them.", inspected=12_000)

    with pytest.raises(InputError, match=r"^failed"):
        correct(entry, people.staff, reason="Slip.", inspected=100)
    with pytest.raises(InputError, match=r"^reason"):
        correct(entry, people.staff, reason=" ", failed=1)
    assert entry.corrections.count() == 1


def test_a_voided_entry_stays_visible_and_counts_for_nothing(entry, fleet, people):
    with pytest.raises(InputError, match=r"^reason"):
        void(entry, people.staff, reason="")
    elsewhere = fleet.entries.get()

    void(entry, people.staff, reason="Wrong fleet.")

    assert (fleet.entries.get().voided, entry.corrections.get().voids) == (True, True)
    assert fleet.rounds.get(month=MAY).inspected == 0
    with pytest.raises(ConflictError, match="voided"):
        correct(elsewhere, people.staff, reason="Slip.", failed=1)
