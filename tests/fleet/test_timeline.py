import csv
import html
import io
import re
from collections import Counter
from contextlib import contextmanager

import pytest
from django.conf import settings

from alerts.services import lifecycle
from analytics.recommendations import deciding, requesting
from analytics.toolbox_pages.spot_checks import services as spot_checks
from fleet import refreshing
from fleet.limits import InputError
from fleet.locking import changing
from fleet.models import TimelineEvent
from fleet.months import Month
from fleet.people.services import remove_access
from fleet.services import fleets, team
from inspections import services
from inspections.imports import services as imports
from inspections.imports import tallies
from inspections.rosters import bulk, results, units
from inspections.rosters.drafts import NewUnit
from inspections.services import Draft
from tests.api.client import Client, answer, refusal
from tests.inspections.imports.steps import imported
from tests.inspections.rosters.steps import look
from tests.support import text_of

JANUARY = Month.of(2023, 1)


def documented():
    page, kind, pairs = (settings.ASSETS / "docs/evidence.md").read_text("utf-8"), "", set()
    for named, actions in re.findall(r"^\| (?:`([a-z-]+)` )?\| (`.*?`) \|", page, re.MULTILINE):
        kind = named or kind
        pairs |= {f"{kind} {action}" for action in re.findall("[a-z]+", actions)}
    return pairs


@contextmanager
def adding(*expected, alerts=False):
    """The block adds just these events, in this order. It yields them, once it has ended."""
    last, added = TimelineEvent.objects.first(), []
    yield added
    events = TimelineEvent.objects.filter(pk__gt=last.pk if last else 0).order_by("id")
    added += [event for event in events if (event.kind == "alert") == alerts]
    assert [f"{event.kind} {event.action}" for event in added] == list(expected)
    assert set(expected) <= documented()


def said(event):
    return event.created_by and event.created_by.username, event.summary, event.reason


def test_an_entry_appears_once_and_keeps_its_words_when_corrected(fleet, people):
    with adding("entry logged", "correction corrected", "correction voided") as events:
        for _ in range(2):
            drafts = [Draft(JANUARY, 1000, 14)]
            entry = services.record(fleet, people.staff, drafts, note="Rain", request_key="a")
        for _ in range(2):
            services.correct(entry, people.manager, failed=41, reason="Typo")
        services.void(entry, people.staff, reason="Wrong fleet")
        with pytest.raises(InputError):
            services.record(fleet, people.staff, [*drafts, Draft(JANUARY + 1, 10, 1)])

    old, new = (f"January 2023 (1,000 inspected, {failed} failed)" for failed in (14, 41))
    assert list(map(said, events)) == [
        ("staff", f"Logged {old}.", "Rain"),
        ("manager", f"Corrected {old} to {new}.", "Typo"),
        ("staff", f"Voided {new}.", "Wrong fleet"),
    ]


def test_a_file_is_one_event_even_if_a_second_worker_takes_it_up(fleet, people):
    log = "month,inspected,failed,interval\n2022-01,1000,5,12\n2022-02,2000,9,6\n"
    with adding("interval changed", "import imported") as events:
        upload = imported(fleet, people.manager, log)
        tallies.commit(upload.source, [])
        imported(fleet, people.manager, log)
    with adding("import undone", "import reverted") as undone:
        imports.undo(upload, people.admin)
        bulk.undo(upload.source)

    assert said(events[1]) == ("manager", "Imported “log.csv”: 2 entries.", "")
    assert said(undone[0]) == ("admin", "Undid the import of “log.csv”: 2 entries.", "")


def test_setting_up_and_changing_settings(make_fleet, people, log):
    by, begun = people.manager, ["interval changed", "units changed", "settings changed"]
    with adding("settings created", "role given", *begun, "role given", "role given"):
        fleet = make_fleet("2023-01")
    log(fleet, "2023-01", (10, 1))

    with adding("settings changed", "settings cancelled", "settings changed") as events:
        for _ in range(2):
            fleets.update_fleet(fleet, by, name="Lights", target=0.04, reason="Contract")
    with adding("units changed", "units cancelled", "units changed"):
        for size in 13_000, 14_000:
            fleets.update_fleet(fleet, by, units=size, effective_month=JANUARY + 1)
    with adding("settings archived", "settings restored"):
        for archived in True, True, False:
            fleets.set_archived(fleet, by, archived)

    assert said(events[0]) == ("manager", "Changed the name from “Lamps” to “Lights”.", "Contract")
    assert ["5%" in events[1].summary, "4%" in events[2].summary] == [True, True]


def test_roles(fleet, people):
    with adding("role ended", "role given", "role ended") as events:
        for _ in range(2):
            team.set_role(fleet, people.manager, people.viewer, "staff")
        remove_access(people.viewer, people.admin)

    assert list(map(said, events)) == [
        ("manager", "Ended the viewer role of viewer.", ""),
        ("manager", "Gave viewer the staff role.", ""),
        ("admin", "Ended the staff role of viewer.", "Their access to the site was removed."),
    ]


@pytest.mark.slow
def test_recommendations_and_decisions(pending, fleet, people):
    by, december = people.manager, fleet.entries.first()
    corrected, raised = "correction corrected", "recommendation raised"

    with adding(corrected, raised, "recommendation withdrawn"):
        services.correct(december, by, failed=155, reason="Typo")
    with adding("decision approved", "interval changed") as events:
        deciding.approve(fleet.recommendations.get(state="pending"), by, reason="Agreed")
    with adding(corrected, "recommendation undermined", raised) as redone:
        services.correct(december, by, failed=190, reason="Recount")
    with adding(corrected, "recommendation upheld", "recommendation withdrawn"):
        services.correct(december, by, failed=155, reason="Second recount")
    with adding("decision set", "interval cancelled", "interval changed"):
        deciding.set_interval(fleet, by, interval_months=9, reason="No crew")
    with adding(raised, "decision declined"):
        requesting.request_review(fleet, by)
        deciding.decline(requesting.request_review(fleet, by), by, reason="Still no crew")

    approval = "Approved 7 months in place of 12, from January 2023."
    assert said(events[0]) == ("manager", approval, "Agreed")
    assert said(redone[2])[:2] == (
        None,
        "First review, December 2022: 6 months recommended, with 7 in force and "
        "1,836 of 12,000 found failed.",
    )


@pytest.mark.slow
def test_an_emergency_from_its_start_to_its_withdrawal(make_fleet, people, log, clock):
    fleet = make_fleet(units=1200, interval_months=6, ceiling_months=6)
    services.record(fleet, people.staff, [Draft(JANUARY - n, 200, 8) for n in range(1, 13)])
    [jump] = log(fleet, "2023-01", (200, 60))
    alert = fleet.alerts.get(kind="emergency")

    with adding("alert repeated", "alert escalated", "alert acknowledged", alerts=True) as events:
        for day in 16, 16, 17, 18:
            clock(f"2023-01-{day}")
            lifecycle.escalate_unanswered()
        lifecycle.acknowledge(alert, people.manager, "On it")
    services.correct(jump, people.staff, failed=6, reason="Typo")

    own = fleet.timeline.filter(path=alert.get_absolute_url()).order_by("id")
    assert [event.action for event in own if event not in events] == ["raised", "withdrawn"]
    assert (events[2].created_by, events[2].reason) == (people.manager, "On it")


@pytest.mark.slow
def test_a_roster_and_its_spot_checks(make_fleet, people):
    fleet, by = make_fleet("2023-01", units=2), people.manager
    with adding("units started", "units added", "units stopped", "units started"):
        units.start_roster(fleet, by, JANUARY, [NewUnit("A"), NewUnit("B")])
        units.stop_roster(fleet, by)
        units.start_roster(fleet, by, JANUARY)
    with adding("units edited", "units reordered", "import imported"):
        units.change_unit(fleet.roster.get(code="A"), by, location="Yard")
        units.reorder(fleet, by, ["B"])
        imported(fleet, by, "unit,date,result\nB,2023-01-02,pass")
    with adding("entry logged", "correction corrected", "correction voided") as events:
        for _ in range(2):
            result = look(fleet, by, "A", "2023-01-10", request_key="a").results.get()
        results.correct(result, by, outcome="failed", reason="Typo")
        results.void(result, by, reason="Wrong unit")
    with adding("spot-check drawn", "spot-check recorded", "spot-check corrected"):
        check = spot_checks.draw(fleet, by)
        for failed in 0, 0, 1:
            spot_checks.record(check, by, failed=failed, reason="Looked")

    assert "passed on 10 January 2023 to failed on 10 January 2023" in events[1].summary


@pytest.mark.slow
def test_each_thing_appears_once_however_often_the_fleet_is_replayed(pending, fleet, clock):
    for day in "2023-01-15", "2023-02-09", "2023-04-20":
        clock(day)
        refreshing.run_steps(fleet.pk)
        with adding(), adding(alerts=True), changing(fleet):
            pass

    counts = Counter(fleet.timeline.values_list("kind", "action"))
    assert (counts["entry", "logged"], counts["recommendation", "raised"]) == (12, 1)
    assert counts["alert", "raised"] == fleet.alerts.count() > 2
    assert {" ".join(pair) for pair in counts} <= documented()


@pytest.mark.slow
def test_the_page_shows_a_viewer_each_event_once_with_links_that_open(
    pending, fleet, people, as_person, monkeypatch
):
    monkeypatch.setattr("fleet.views.timeline.EVENTS_PER_PAGE", 10)
    imported(fleet, people.manager, "month,inspected,failed\n2023-01,10,1\n")
    viewer, path, shown, links = as_person("viewer"), f"/fleets/{fleet.pk}/timeline/", 0, set()
    assert f'href="{path}"' in viewer.get(fleet.get_absolute_url()).text

    query = "?"
    while query:
        page = viewer.get(path + html.unescape(query)).text
        shown += page.count("<time ")
        links |= set(re.findall(r'<p>\s*<a\s+href="(.+?)"', page))
        query = "".join(re.findall(r'href="([^"]+)">Older', page))

    assert shown == fleet.timeline.count() > 20
    assert {viewer.get(link).status_code for link in links} == {200}
    assert viewer.get(f"{path}?kind=role").text.count("<time ") == 3
    assert "Imported “log.csv”: 1 entry." in text_of(viewer.get(path))


def test_the_page_uses_the_fleets_time_zone(make_fleet, as_person):
    fleet = make_fleet("2023-01", time_zone="Pacific/Auckland")
    page = text_of(as_person("viewer").get(f"/fleets/{fleet.pk}/timeline/"))

    assert "Monday 16 January 2023" in page
    assert "01:00 NZDT" in page


def test_the_api_and_the_export_give_it_whole(fleet, people, log):
    api, path = Client.of(people.viewer), f"fleets/{fleet.pk}/timeline/"
    before = list(fleet.timeline.values_list("id", flat=True))

    pages = [api.read(f"{path}?page_size=3")]
    log(fleet, "2023-01", (10, 1))
    while pages[-1]["next"]:
        pages.append(answer(api.django.get(pages[-1]["next"])))
    table = api.get(f"fleets/{fleet.pk}/exports/?table=timeline").content.decode("utf-8-sig")

    assert [row["id"] for page in pages for row in page["results"]] == before
    assert [row["created_by"] for row in api.rows(f"{path}?kind=entry")] == ["staff"]
    assert refusal(api.get(f"{path}?kind=entries"), "kind")
    assert [(row["who"], row["what"]) for row in csv.DictReader(io.StringIO(table))] == [
        (row["created_by"] or "", row["summary"]) for row in reversed(api.rows(path))
    ]
