"""The status, the PDF and `analyze` give an estimate on the same terms as the library."""

import pytest

from analytics.models import Recommendation
from analytics.recommendations import deciding, requesting
from fleet import limits
from fleet.errors import ConflictError
from tests.analytics.steps import correct, seen, waiting
from tests.fleetcadence.terminal import answer, words


@pytest.mark.slow
def test_approving_a_shorter_interval_moves_no_estimate(fleet, log, people, read):
    log(fleet, "2022-01", *[(1000, 75)] * 8, *[(1000, 140)] * 4)
    before, row = seen(fleet).status, waiting(fleet)
    assert row.recommended_months < 12
    deciding.approve(row, people.manager)

    after = seen(fleet).status
    assert seen(fleet).interval_months == row.recommended_months
    assert (after.expected_failed, after.upper_limit) == (
        before.expected_failed,
        before.upper_limit,
    )
    assert not after.over_target
    assert read(fleet).part("Failed in service now").steps["n"] == 12_000


@pytest.fixture
def small(make_fleet):
    return make_fleet("2022-11", units=60, interval_months=12)


@pytest.mark.slow
def test_thin_evidence_gives_no_figure_and_says_what_it_waits_for(small, log, people, read):
    log(small, "2022-11", (5, 4))
    assert seen(small).status.upper_limit is None
    with pytest.raises(ConflictError):
        requesting.request_review(small, people.manager)
    text = read(small).text
    assert "not known yet" in text
    assert "at least 10 inspections" in text
    assert "Look for the cause" not in text


@pytest.mark.slow
def test_a_provisional_review_is_withdrawn_if_a_correction_leaves_too_little(small, log, people):
    log(small, "2022-11", (15, 4))
    requesting.request_review(small, people.manager)
    assert waiting(small)
    correct(small, "2022-11", inspected=5)
    assert waiting(small) is None


@pytest.mark.slow
def test_a_decision_made_when_any_evidence_would_do_is_not_called_corrected(
    small, log, people, monkeypatch
):
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(limits, "ESTIMATE_MIN_INSPECTIONS", 1)
        log(small, "2022-11", (5, 4))
        row = requesting.request_review(small, people.manager)
        deciding.approve(row, people.manager)
    log(small, "2022-12", (5, None))
    assert not Recommendation.objects.get(pk=row.pk).rests_on_corrected_records


@pytest.mark.slow
def test_the_pdf_never_puts_the_limit_below_the_most_likely_share(make_fleet, log, read):
    fleet = make_fleet(units=12, interval_months=1)
    log(fleet, "2022-01", *[(12, 0)] * 12)
    paper = read(fleet)

    printed = paper.part("Failed in service now").steps
    assert printed["m"] == 0 < printed["F"] == printed["FU"]
    assert "no more than 0.087%" in paper.text
    assert "about 0.087%" in paper.text


def test_analyze_says_nothing_of_one_quick_second_visit(capsys, tmp_path):
    path = tmp_path / "log.csv"
    rows = [f"U{unit},2020-01-10,pass" for unit in range(40)]
    path.write_text("\n".join(["unit,date,result", *rows, "U0,2020-01-12,pass"]))

    found = answer(capsys, "analyze --interval 6", path)
    assert (found["current"], found["failed_in_service"]) == (None, None)
    assert "Failed in service: not known yet." in words(capsys, "analyze --interval 6", path)


def test_limit_does_not_put_an_exact_0_beside_an_expected_share(capsys):
    said = words(capsys, "limit --units 12 --failed 0 --inspected 288 --ratio 1")
    assert "The exact method gives no failed unit" in said
