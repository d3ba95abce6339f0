"""Why a review shortens, what would change it, and seasons, under every method."""

import re

import pytest

from analytics.recommendations import requesting
from benchmarks.made_up_seasons import Story, season
from inspections.services import Draft, record
from tests.analytics.steps import correct, seen, waiting

pytestmark = [pytest.mark.slow, pytest.mark.one_database]
METHODS = ["formula", "exact", "adaptive"]


def log_all(fleet, by, tallies):
    record(fleet, by, [Draft(fleet.start_month + at, *tally) for at, tally in enumerate(tallies)])


@pytest.mark.parametrize("method", METHODS)
def test_no_failures_in_a_small_fleet_are_too_little_evidence(make_fleet, people, read, method):
    fleet = make_fleet(units=12, method=method)
    log_all(fleet, people.staff, [(1, 0)] * 12)

    for paper in read(waiting(fleet)), read(fleet):
        assert "Why it is shorter: too little evidence" in paper.text
        assert "0 failed in 144 unit-months" in paper.text
        assert "12 months would meet the goal" in paper.text
        assert "What would help" in paper.text
        assert "Look for the cause of the failures" not in paper.text


@pytest.mark.parametrize("method", METHODS)
def test_too_many_failures_and_how_many_more_would_shorten_it(make_fleet, people, read, method):
    fleet = make_fleet(method=method)
    log_all(fleet, people.staff, [(1000, 150)] * 12)
    text = read(waiting(fleet)).text

    assert "Why it is shorter: too many failures" in text
    assert "1,800 failed in 144,000 unit-months of waiting. That is a plain rate of 0.0125" in text
    assert "12 months would not meet the goal" in text
    assert "What would help" not in text
    expected, enough = re.search(
        r"about ([\d,]+) found failed. If they find ([\d,]+)", text
    ).groups()
    assert 1 < int(enough.replace(",", "")) / int(expected.replace(",", "")) < 1.5


def test_it_looks_ahead_only_from_the_records_that_the_review_had(approved, read):
    assert "If they find" in read(approved).text
    correct(approved.fleet, "2022-03", failed=151)

    assert "If they find" not in read(approved).text


@pytest.mark.parametrize("method", METHODS)
def test_seasons_are_a_warning_on_the_page_and_on_paper(
    make_fleet, people, as_person, read, method
):
    story = Story(12_000, 7, 36, factor=season(0.5))
    fleet = make_fleet("2020-01", interval_months=7, method=method)
    log_all(fleet, people.staff, zip(story.quotas(), story.failures(1, 1)[0].tolist(), strict=True))
    row = requesting.request_review(fleet, people.manager)
    (message,) = (one["message"] for one in row.evidence["warnings"] if one["code"] == "season")

    assert row.evidence["season"]["interval_months"] in (4, 5)
    assert message in as_person("viewer").get(row.get_absolute_url()).content.decode()
    assert "Failures follow the seasons." in read(seen(fleet)).part("Warnings").text
    assert message in (text := read(row).part("Warnings").text)
    assert "The records show no problem" not in read(row).text
    assert "fitted a yearly wave to 36 months" in text
