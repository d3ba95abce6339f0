import io
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader

from analytics.jobs import tasks
from analytics.models import Recommendation
from analytics.recommendations import deciding, requesting
from analytics.reports import pdf
from analytics.reports.blocks import Notice, Report, Section
from analytics.simulation import bounds
from analytics.simulation_pages.trials import Trial
from fleet.services import fleets
from tests.analytics.reports.paper import Paper
from tests.analytics.steps import correct, month, waiting
from tests.api.client import Client

pytestmark = pytest.mark.one_database
SCRIPTS = "Łódź Țară Þór Ελληνικά Київ Ђорђе Հայաստան საქართველო"


@pytest.mark.slow
def test_it_says_who_decided_when_and_why(make_fleet, log, people, clock, read):
    fleet = make_fleet(time_zone="Europe/Athens")
    log(fleet, "2022-01", *[(1000, 150)] * 12)
    row, people.manager.full_name = waiting(fleet), "Day shift"
    people.manager.save()
    clock("2023-01-20T23:30:00+00:00")
    deciding.approve(row, people.manager, interval_months=9, reason="No crew until spring.")

    for paper in read(row), read(fleet):
        assert "Set 9 months in place of 12, from January 2023. The advice was 7" in paper.text
        assert "21 Jan 2023, 01:30 EET" in paper.text
        assert "“No crew until spring.”" in paper.text
        assert "Day shift (manager) chose 9 months" in paper.part("Warnings").text


@pytest.mark.slow
def test_a_decided_report_keeps_its_figures_when_the_records_change(approved, people, read):
    before = read(approved)
    correct(approved.fleet, "2022-03", failed=900)
    fleets.update_fleet(approved.fleet, people.manager, target=0.02, units=500)
    after, today = read(approved), read(approved.fleet)

    for title in "Goal and method", "The review, step by step", "Charts":
        assert after.part(title).text == before.part(title).text
    assert "Mar 2022 1,000 152" in after.text
    assert "corrected since" in after.part("Warnings").text
    assert "corrected since" not in before.text
    assert "Mar 2022 12,000 12 1,000 1,000 900" in today.text
    assert "“Misread sheet.”" in today.part("Changes and corrections").text


@pytest.mark.slow
def test_it_says_when_a_review_was_withdrawn_or_its_change_cancelled(pending, people, read):
    correct(pending.fleet, "2022-03", failed=160)
    later = waiting(pending.fleet)
    deciding.approve(later, people.manager, effective_month=month("2023-06"))
    deciding.set_interval(later.fleet, people.manager, interval_months=6, reason="Sooner.")

    assert "Withdrawn on 15 Jan 2023" in read(pending).part("Decision").text
    assert "This change was cancelled on 15 Jan 2023" in read(later).part("Decision").text
    assert "Unprompted: Set 6 months" in read(later.fleet).text


@pytest.mark.slow
def test_a_fleet_within_its_goal_now_is_told_what_a_longer_interval_brings(steady, people, read):
    deciding.set_interval(steady, people.manager, interval_months=24, reason="No crew.")
    text = read(steady).text

    assert "Within the goal now" in text
    # 1 − (1 − e^−x)/x, with x = −2·ln(1 − 0.088).
    assert re.search(r"on time every 24 months, up to 9\.\d% [a-z, ]+ 8\.7%", text)


@pytest.mark.slow
def test_wear_out_is_a_warning(make_fleet, log, people, read):
    fleet = make_fleet("2021-01", units=60_000, interval_months=6, established=True)
    log(fleet, "2021-01", *[(10_000, 40)] * 12)
    log(fleet, "2022-07", *[(10_000, 160)] * 6)
    row = requesting.request_review(fleet, people.manager)

    for paper in read(row), read(fleet):
        assert "These units wear out" in paper.part("Warnings").text
    assert "Weibull shape is 2" in paper.part("Wear-out check").text


@pytest.mark.slow
def test_a_simulation_is_given_with_its_seed(pending, people, read, monkeypatch):
    monkeypatch.setattr(bounds, "DEFAULT_POLICY_RUNS", 4)
    monkeypatch.setattr(bounds, "DEFAULT_YEARS", 4)
    monkeypatch.setattr(bounds, "DEFAULT_VALIDATION_RUNS", 1000)
    trial = Trial(pending.fleet, pending).start(people.manager)
    assert "It has no result" in read(pending).part("Simulation").text
    tasks.run_chunks()
    own, fleets_own = (read(subject).part("Simulation").text for subject in (pending, trial.fleet))

    assert "4, from seed 1996000004" in own
    assert "Failed in service over the years" in own
    for job in trial.jobs:
        assert job.result["verdict"] in own
        assert job.result["verdict"] in fleets_own


@pytest.mark.slow
def test_evidence_kept_without_ages_or_the_triggers_steps_still_prints(emergency, read):
    kept = emergency.evidence
    del kept["trigger"]["baseline"], kept["trigger"]["months"]
    for record in kept["months"]:
        del record["ages"], record["unit_results"]
    Recommendation.objects.filter(pk=emergency.pk).update(evidence=kept)
    paper = read(emergency)

    assert "Jan 2023 1,000 250 mean 12" in paper.text
    assert paper.part("Emergency trigger").steps["H"] == pytest.approx(kept["trigger"]["threshold"])


@pytest.mark.slow
def test_a_fleet_with_no_records_or_nothing_but_failures(make_fleet, log, read):
    assert "not known yet" in read(make_fleet("2023-02")).text

    fleet = make_fleet("2022-11", units=2, interval_months=2)
    log(fleet, "2022-11", (1, 1), (1, 1))
    for paper in read(fleet), read(waiting(fleet)):
        assert "the records support no wait at all" in paper.text
        assert "Inspecting every month cannot meet the goal" in paper.part("Warnings").text


@pytest.mark.slow
def test_european_scripts_print_and_markup_stays_text(pending, people, read):
    markup = '<b>x</b> <font size="90"> &amp; </para> a_{b} $c^2$ (\\'
    fleets.update_fleet(pending.fleet, people.manager, name=f"{SCRIPTS} <i>")
    deciding.decline(pending, people.manager, reason=f"{SCRIPTS} {markup} Cafe\u0301")

    for paper in read(pending), read(pending.fleet):
        assert f"{SCRIPTS} <i>" in paper.text
        assert f"“{SCRIPTS} {markup} Café”" in paper.text
        assert "[U+" not in paper.text
        assert paper.reader.metadata.title.startswith(SCRIPTS)


@pytest.mark.slow
def test_a_character_that_cannot_be_printed_is_given_by_number(pending, people, read):
    deciding.decline(pending, people.manager, reason="車 🚂 א a\u202eb Ა")
    text = read(pending).text

    assert "“[U+8ECA] [U+1F682] [U+05D0] a[U+202E]b ა”" in text
    assert "[U+1F682] steam locomotive" in text


@pytest.mark.slow
@pytest.mark.parametrize("reason", ["Ж" * 2000, "Ж\n" * 400], ids=["one word", "many lines"])
def test_the_longest_texts_lose_nothing(pending, people, read, reason):
    fleets.update_fleet(pending.fleet, people.manager, name="Щ" * 120)
    people.manager.full_name = "Ш" * 150
    people.manager.save()
    deciding.decline(pending, people.manager, reason=reason)

    for paper in read(pending), read(pending.fleet):
        assert (paper.text.count("Ж"), paper.text.count("Щ")) == (reason.count("Ж"), 120)
        last = len(paper.reader.pages)
        assert f"Page {last} of {last}" in paper.reader.pages[-1].extract_text()


def test_a_warning_longer_than_a_page_runs_on():
    report = Report("Lamps", "Test", "", [Section("Warnings"), Notice("Ж " * 6000)])
    pages = PdfReader(io.BytesIO(pdf.render(report))).pages

    assert len(pages) > 1
    assert sum(page.extract_text().count("Ж") for page in pages) == 6000


@pytest.mark.slow
def test_pages_link_to_it_and_the_api_gives_the_same(pending, people, as_person, read):
    for subject, kind, name in (
        (pending.fleet, "fleets", "lamps-evidence-2023-01-15"),
        (pending, "recommendations", f"lamps-review-{pending.pk}-2022-12"),
    ):
        path = f"{kind}/{subject.pk}/"
        accept = {"Accept": "application/pdf"}
        response = Client.of(people.viewer).send("GET", f"{path}report/", headers=accept)

        assert f'href="/{path}report.pdf"' in as_person("viewer").get(f"/{path}").text
        assert response["Content-Disposition"] == f'attachment; filename="{name}.pdf"'
        assert Paper.of(response).text == read(subject).text


def test_threads_do_not_spoil_each_others_fonts(monkeypatch):
    monkeypatch.setattr("reportlab.rl_config.invariant", True)
    report, usual = Report(SCRIPTS, SCRIPTS, "", []), sys.getswitchinterval()
    alone = pdf.render(report)
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as threads:
            assert set(threads.map(pdf.render, [report] * 16)) == {alone}
    finally:
        sys.setswitchinterval(usual)


@pytest.mark.slow
def test_the_site_starts_without_the_printing_libraries():
    code = (
        "import django, sys; django.setup(); import fleetcadence.urls;"
        "print([name for name in ('analytics.reports.api', 'matplotlib', 'reportlab')"
        " if name in sys.modules])"
    )
    settings = "import os; os.environ['DJANGO_SETTINGS_MODULE'] = 'tests.settings';"
    printed = subprocess.check_output([sys.executable, "-c", settings + code], text=True)

    assert printed.strip() == "['analytics.reports.api']"
