"""An undo leaves the fleet as its twin is, which never had the import."""

from datetime import date
from itertools import permutations

import pytest

from fleet import selectors
from fleet.models import Fleet
from fleet.months import Month
from fleet.services import dated, fleets
from inspections.imports import handover, services, undoing
from inspections.rosters import bulk, units
from inspections.rosters import results as recording
from inspections.rosters.drafts import NewUnit
from inspections.services import Draft, record
from tests.inspections.imports.outlook import outlook
from tests.inspections.imports.steps import imported, new_fleet, results, rounds, send
from tests.inspections.rosters.steps import assert_in_step, look
from tests.support import text_of


def counts(*months, interval=""):
    lines = (f"2022-{month:02},2,{month % 2},{interval}" for month in months)
    return "\n".join(["month,inspected,failed,interval", *lines])


def listed(codes, location):
    return "\n".join(["unit,location", *(f"{code},{location}" for code in codes)])


LINES = rounds(12, 2, 2021)
# An earlier file, and a later one that holds some or all of it too.
OVERLAPPING = {
    "counts": (counts(1, 2, 3, 4), counts(3, 4, 5, 6)),
    "counts and their interval": (counts(1, 2, 3, interval=6), counts(3, 4, interval=6)),
    "half a month": (counts(1, 2), counts(2, 2, 3)),
    "counts with nothing new": (counts(1, 2, 3), counts(2)),
    "results": (results(*LINES[:18]), results(*LINES[8:])),
    "results with nothing new": (results(*LINES), results(*LINES[4:9])),
    "other units' results": (results("X,2021-01-05,pass"), results(*LINES)),
    "units": (listed("ABCD", "North"), listed("EDC", "South")),
    "units and then results": (listed(["U3", "X"], "North"), results(*LINES)),
    "results and then units": (results(*LINES), listed(["X", "U3"], "North")),
    "counts and then results": (counts(1), results(*LINES[14:])),
}


@pytest.fixture
def twins(make_fleet):
    return [make_fleet("2022-01", units=24, established=False) for _ in range(2)]


@pytest.fixture
def bring(people):
    return lambda fleet, text, **more: imported(
        fleet, people.manager, text, move_start=True, **more
    )


@pytest.fixture
def undo(people):
    def run(upload):
        upload.refresh_from_db()
        services.undo(upload, people.manager)
        assert upload.state == "undone"
        return " ".join(upload.report["warnings"])

    return run


def history_file(interval):
    return "\n".join(["unit,date,result,interval", *(f"{line},{interval}" for line in LINES[:12])])


@pytest.mark.slow
@pytest.mark.parametrize("logged_since", [False, True])
def test_a_roster_gets_its_own_start_and_interval_back(
    make_fleet, people, bring, undo, logged_since
):
    twins = fleet, twin = [make_fleet("2023-01", units=12) for _ in range(2)]
    for each in twins:
        listing = [NewUnit(f"U{number}") for number in range(12)]
        units.start_roster(each, people.manager, each.start_month, listing)
    upload = bring(fleet, history_file(interval=3))
    assert (str(fleet.start_month), fleet.interval_months) == ("2021-01", 3)
    for each in twins if logged_since else []:
        look(each, people.staff, ["U0"], "2023-01-10")
    alerts = fleet.alerts.filter(kind="overdue").count()

    undo(upload)

    assert outlook(fleet) == outlook(twin)
    assert fleet.alerts.filter(kind="overdue").count() == alerts
    assert_in_step(fleet)


@pytest.mark.slow
@pytest.mark.parametrize("files", OVERLAPPING.values(), ids=OVERLAPPING)
def test_the_later_of_two_files_keeps_what_it_holds(twins, bring, undo, files):
    fleet, twin = twins
    empty = outlook(twin)
    earlier, later = (bring(fleet, text) for text in files)
    bring(twin, files[1])

    undo(earlier)
    assert outlook(fleet) == outlook(twin)
    undo(later)
    assert outlook(fleet) == empty


@pytest.mark.slow
@pytest.mark.parametrize("name", ["counts and their interval", "results", "units"])
def test_the_later_file_may_be_undone_first(twins, bring, undo, name):
    fleet, twin = twins
    empty, files = outlook(twin), OVERLAPPING[name]
    earlier, later = (bring(fleet, text) for text in files)
    bring(twin, files[0])

    undo(later)
    assert outlook(fleet) == outlook(twin)
    undo(earlier)
    assert outlook(fleet) == empty


@pytest.mark.slow
@pytest.mark.parametrize("order", list(permutations(range(3), 2)), ids=str)
def test_any_two_of_three_files_leave_the_third(twins, bring, undo, order):
    fleet, twin = twins
    files = [results(*LINES[:14]), results(*LINES[6:20]), results(*reversed(LINES[10:]))]
    uploads = [bring(fleet, text) for text in files]
    bring(twin, files[3 - sum(order)])

    for place in order:
        undo(uploads[place])

    assert outlook(fleet) == outlook(twin)
    assert_in_step(fleet)


@pytest.mark.slow
@pytest.mark.parametrize("undone_first", [False, True])
def test_units_count_as_listed_when_the_later_file_came(twins, bring, undo, clock, undone_first):
    fleet, twin = twins
    clock("2022-01-20")
    earlier = bring(fleet, listed([f"U{number}" for number in range(12)], "North"))
    if undone_first:
        undo(earlier)
    clock("2023-01-15")
    for each in twins:
        bring(each, results(*(f"U{n},2022-{12 - n // 2:02}-05,pass" for n in range(0, 12, 2))))

    if not undone_first:
        undo(earlier)

    assert {unit.created_at.date() for unit in fleet.roster.live()} == {date(2023, 1, 15)}
    assert outlook(fleet) == outlook(twin)


@pytest.mark.slow
def test_a_unit_of_an_undone_file_counts_as_listed_when_it_is_added_by_hand(
    fleet, bring, undo, clock, people
):
    clock("2022-01-20")
    bring(fleet, listed(["U1"], "North"))
    undo(bring(fleet, listed(["U2"], "North")))
    clock("2023-01-15")

    units.add_units(fleet, people.manager, [NewUnit("U2")])

    assert fleet.roster.live().get(code="U2").created_at.date() == date(2023, 1, 15)


def test_both_files_pages_say_where_the_rows_went(fleet, bring, undo, as_person):
    earlier, later = bring(fleet, counts(1, 2, 3), name="a.csv"), bring(fleet, counts(2, 3))
    assert not later.saved

    assert undo(earlier) == "Some of its rows still count, because they are also in “log.csv”."

    page = text_of(as_person("manager").get(later.get_absolute_url()))
    for words in "Imported 2 months", "took on rows from “a.csv”", "Undo this import":
        assert words in page
    assert "Already logged" not in page


def test_the_same_file_sent_twice_is_undone_once(twins, bring, undo):
    fleet, twin = twins
    first, _ = (bring(fleet, counts(1, 2)) for _ in range(2))

    undo(first)

    assert outlook(fleet) == outlook(twin)


@pytest.mark.slow
def test_what_people_changed_goes_with_the_row_to_the_later_file(twins, people, bring, undo):
    fleet, twin = twins
    earlier = bring(fleet, "unit,date,result,name\nA,2022-01-05,fail,Wrong\nB,2022-01-05,pass,")
    for each in twins:
        bring(each, results("A,2022-01-05,fail", "B,2022-01-05,pass", "B,2022-06-05,pass"))
        mended, voided = each.results.filter(date__month=1).order_by("unit__code")
        recording.correct(mended, people.staff, outcome="passed", reason="Typo")
        recording.void(voided, people.staff, reason="Not done")
        units.change_unit(mended.unit, people.manager, location="Shed")
        units.reorder(each, people.manager, ["B"])

    undo(earlier)

    assert outlook(fleet) == outlook(twin)
    assert [unit.code for unit in fleet.roster.live()] == ["B", "A"]


@pytest.mark.slow
def test_very_many_units_are_passed_on_in_turns(twins, bring, undo, monkeypatch):
    monkeypatch.setattr(undoing, "MOST_AT_ONCE", 5)
    fleet, twin = twins
    earlier, _ = (bring(fleet, text) for text in OVERLAPPING["results"])
    bring(twin, OVERLAPPING["results"][1])

    undo(earlier)

    assert outlook(fleet) == outlook(twin)


@pytest.mark.slow
def test_an_undo_that_stopped_halfway_leaves_the_file_all_its_rows(
    twins, people, bring, undo, monkeypatch
):
    fleet, twin = twins
    earlier, later = (bring(fleet, text) for text in OVERLAPPING["counts"])
    bring(twin, OVERLAPPING["counts"][0])
    with monkeypatch.context() as patch:
        patch.setattr(handover, "units_to_relist", lambda source: 1 / 0)
        services.undo(earlier, people.manager)
    assert earlier.state == "done"

    undo(later)

    assert outlook(fleet) == outlook(twin)


@pytest.mark.slow
def test_changes_that_people_made_before_and_since_stand(make_fleet, people, bring, undo):
    twins = fleet, twin = [make_fleet("2022-06", units=24) for _ in range(2)]
    for each in twins:
        dated.set_interval(each, people.manager, 9, Month.of(2023, 3), "Planned.")
    upload = bring(fleet, counts(1, 2, interval=6))
    for each in twins:
        record(each, people.staff, [Draft(Month.of(2022, 6), 2, 0)])
        fleets.update_fleet(each, people.manager, units=30, target=0.1)

    undo(upload)

    for name in "start", "intervals", "sizes", "rounds", "work":
        assert outlook(fleet)[name] == outlook(twin)[name]
    assert fleet.interval_changes.filter(cancelled_at=None).first().reason == "Planned."


def test_what_later_records_cannot_do_without_is_kept(fleet, people, bring, undo):
    upload = bring(fleet, "month,inspected,failed,interval,units\n2021-03,10,1,24,20000")
    record(fleet, people.staff, [Draft(Month.of(2021, 9), 15_000, 9, group=20)])

    assert "was kept" in undo(upload)

    september = Month.of(2021, 9)
    assert selectors.intervals(fleet) == {september: 24}
    assert selectors.sizes(fleet) == {september: 20_000}
    assert not Fleet.objects.get().is_stale


GONE = ["Gone,2019-02-10,pass", "Gone,2020-02-10,pass", "Come,2022-06-10,pass"]
WHOLE_PAST = results(*rounds(12, 4, 2019), *GONE)


@pytest.mark.slow
@pytest.mark.parametrize("retire", [True, False])
@pytest.mark.parametrize("since", ["nothing", "a result", "a file"])
def test_a_fleets_first_file_is_read_the_same_way_again(people, clock, bring, undo, retire, since):
    fleet = new_fleet(people.manager, WHOLE_PAST, retire_unseen=retire)
    first = fleet.uploads.get()
    if since == "a result":
        look(fleet, people.manager, ["U0"], "2023-01-10")
    if since == "a file":
        bring(fleet, results("U0,2023-01-10,pass"))
    before = outlook(fleet)

    undo(first)
    again = bring(fleet, WHOLE_PAST)

    assert outlook(fleet) == before
    assert fleet.roster.get(code="Gone").out_of_service == (date(2021, 2, 9) if retire else None)
    assert ("as having left service" in " ".join(again.report["warnings"])) == retire


@pytest.mark.slow
def test_a_longer_export_takes_the_first_files_place(people, clock, bring, undo):
    longer = WHOLE_PAST + "\nU0,2023-01-10,pass"
    fleet, twin = new_fleet(people.manager, WHOLE_PAST), new_fleet(people.manager, longer)
    first = fleet.uploads.get()
    bring(fleet, longer)

    undo(first)

    assert outlook(fleet) == outlook(twin)


def test_a_later_file_retires_nobody(people, clock):
    fleet = new_fleet(people.manager, WHOLE_PAST)
    text = results("Old,2019-06-01,pass", *rounds(12, 4, 2019))

    assert "left service" not in str(send(fleet, people.manager, text).report["warnings"])
    imported(fleet, people.manager, text)
    assert fleet.roster.get(code="Old").out_of_service is None


@pytest.fixture
def bring_as_first_release(bring):
    """Import a file, and keep only what release 0.1.0 kept of that."""

    def standing(fleet):
        fleet.refresh_from_db()
        names = ("interval_changes", "size_changes", "settings_changes")
        live = {name: getattr(fleet, name).filter(cancelled_at=None) for name in names}
        return {
            "start_month": str(fleet.start_month),
            "roster_from": fleet.roster_from and str(fleet.roster_from),
            **{name: sorted(change.pk for change in live[name]) for name in names},
        }

    def run(fleet, text):
        before, upload = standing(fleet), bring(fleet, text)
        source, after = upload.source, standing(fleet)
        source.holdings.all().delete()
        source.history = {"before": before, "after": after} if before != after else {}
        source.digest = ""
        source.save()
        return upload

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    "files",
    [
        OVERLAPPING["counts and their interval"],
        OVERLAPPING["half a month"],
        (results(*LINES[:18]), results(*LINES[8:])),
        (listed("AB", "North"), listed("ABC", "North")),
    ],
    ids=["counts", "half a month", "results", "units"],
)
def test_files_imported_by_the_first_release(twins, bring, bring_as_first_release, undo, files):
    fleet, twin = twins
    empty = outlook(twin)
    earlier, later = (bring_as_first_release(fleet, text) for text in files)
    bring(twin, files[1])

    assert "Import it again" not in undo(earlier)
    kept, wanted = outlook(fleet), outlook(twin)
    assert kept | {"due": set(kept["due"])} == wanted | {"due": set(wanted["due"])}
    undo(later)
    assert outlook(fleet) == empty


@pytest.mark.slow
def test_where_the_first_release_left_it_unknown_the_undo_says_so(
    twins, bring, bring_as_first_release, undo
):
    fleet, _ = twins
    second = results(LINES[0], LINES[5], *LINES[12:])
    earlier, _ = (bring_as_first_release(fleet, text) for text in (results(*LINES[:12]), second))

    assert "Import it again" in undo(earlier)
    assert bring(fleet, second).report["new"]["results"] == 2


@pytest.mark.slow
def test_an_undo_that_the_first_release_left_half_done_is_finished(
    twins, bring_as_first_release, undo
):
    fleet, twin = twins
    upload = bring_as_first_release(fleet, history_file(interval=3))
    bulk.undo(upload.source)

    undo(upload)

    assert outlook(fleet) == outlook(twin)
