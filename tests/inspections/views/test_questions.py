"""What logging and correcting ask first, and which month the form opens on."""

import pytest

from inspections import services
from tests.pages import fields_of, say_yes
from tests.support import text_of

IS_IT_RIGHT = "1,500 failed of 1,714 inspected is 87.5%, and this fleet usually finds about 8.8%."


@pytest.fixture
def staff(as_person, clock):
    return as_person("staff")


@pytest.fixture
def fleet(make_fleet):
    return make_fleet(start="2022-10", units=1714 * 7, interval_months=7)


@pytest.fixture
def entries(fleet, log):
    return log(fleet, "2022-10", *[(1714, 150)] * 3)


@pytest.fixture
def save(staff, fleet):
    def post(failed, headers=None, **more):
        typed = {"month": "2023-01", "inspected": "1714", "failed": failed, "nonce": "abc"}
        return staff.post(f"/fleets/{fleet.pk}/log/", typed | more, headers=headers)

    return post


@pytest.fixture
def correct(staff, entries):
    def post(**typed):
        url = f"/entries/{entries[-1].pk}/"
        return staff.post(url, fields_of(staff.get(url), "failed") | {"reason": "Slip"} | typed)

    return post


def answer(client, question, **chosen):
    return client.post(question.request["PATH_INFO"], fields_of(question, "answer") | chosen)


def held(fleet, month):
    found = fleet.entries.filter(month=month).order_by("id")
    return list(found.values_list("inspected", "failed", "extra"))


def test_a_wild_count_is_saved_only_after_a_yes_to_that_count(staff, save, fleet, entries):
    asked = save("1500", note="Storm")
    assert f"{IS_IT_RIGHT} Is that right?" in text_of(asked)
    assert "1,600 failed of 1,714" in text_of(say_yes(staff, asked, failed="1600"))
    assert held(fleet, "2023-01") == []

    for _ in range(2):
        assert say_yes(staff, asked).status_code == 302
    assert held(fleet, "2023-01") == [(1714, 1500, False)]
    assert fleet.entries.first().note == "Storm"


def test_the_count_can_be_put_right_instead(staff, save, fleet, entries):
    say_yes(staff, save("1500"), failed="150")

    assert held(fleet, "2023-01") == [(1714, 150, False)]


def test_a_yes_is_carried_through_the_question_about_a_short_month(staff, save, fleet, entries):
    short = say_yes(staff, save("1500", inspected="1674"))
    assert "What about the other 40?" in text_of(short)

    answer(staff, short, answer="not-done")
    assert held(fleet, "2023-01") == [(1674, 1500, False)]


def test_an_entry_kept_offline_waits_for_its_answer(staff, save, fleet, entries):
    made_at = "2023-01-09T08:30:00+00:00"
    assert save("1500", {"Outbox": "1"}, made_at=made_at).json()["outbox"] == "refused"

    yes = fields_of(save("1500", made_at=made_at), "confirmed")
    assert save(headers={"Outbox": "1"}, **yes).json()["outbox"] == "saved"
    assert (yes["nonce"], fleet.entries.first().made_at.isoformat()) == ("abc", made_at)


def test_a_first_round_is_no_measure_of_later_ones(staff, make_fleet, log):
    fleet = make_fleet(start="2022-12", units=1714, interval_months=1, established=False)
    log(fleet, "2022-12", (1714, 1500))
    typed = {"month": "2023-01", "inspected": "1714", "failed": "20", "nonce": "abc"}

    assert staff.post(f"/fleets/{fleet.pk}/log/", typed).status_code == 302


@pytest.mark.slow
def test_a_correction_to_a_wild_count_asks_and_one_back_does_not(staff, correct, fleet):
    asked = correct(failed="1500")
    assert IS_IT_RIGHT in text_of(asked)
    say_yes(staff, asked)
    assert held(fleet, "2022-12") == [(1714, 1500, False)]

    assert correct(month="2023-01").status_code == 302
    assert correct(failed="150").status_code == 302


@pytest.mark.parametrize(("chosen", "extra"), [("early", False), ("extra", True)])
def test_a_correction_into_a_full_month_asks_as_the_log_form_does(
    staff, correct, fleet, chosen, extra
):
    asked = correct(month="2022-11")
    assert "Nothing more was due" in text_of(asked)
    assert held(fleet, "2022-11") == [(1714, 150, False)]

    answer(staff, asked, answer=chosen)
    assert held(fleet, "2022-11") == [(1714, 150, False), (1714, 150, extra)]
    assert fleet.entries.get(corrections__reason="Slip").corrections.count() == 1


@pytest.mark.slow
def test_a_correction_beyond_the_due_is_split_once_however_often_it_is_sent(staff, correct, fleet):
    asked = correct(inspected="1754", failed="160")
    assert "40 more than was due" in text_of(asked)
    assert "from 0 to 40" in text_of(answer(staff, asked, answer="extra", extra_failed="41"))

    for _ in range(2):
        assert answer(staff, asked, answer="extra", extra_failed="4").status_code == 302
    assert held(fleet, "2022-12") == [(1714, 156, False), (40, 4, True)]


@pytest.mark.slow
def test_a_correction_that_adds_nothing_to_the_month_is_not_asked_about(correct, entries, people):
    services.correct(entries[-1], people.staff, inspected=1800, reason="Some early")

    assert correct(failed="160").status_code == 302
    assert correct(inspected="1790").status_code == 302
    assert "186 more than was due" in text_of(correct(inspected="1900"))


def test_changing_the_numbers_brings_the_correction_back_as_typed(staff, correct):
    back = answer(staff, correct(month="2022-11"), change="")

    typed = fields_of(back, "failed")
    assert (typed["month"], typed["reason"]) == ("2022-11", "Slip")


def opens_on(client, fleet):
    return fields_of(client.get(f"/fleets/{fleet.pk}/log/"), "inspected")["month"]


def test_someone_typing_in_past_months_opens_on_the_first_empty_one(staff, make_fleet, log):
    fleet = make_fleet(start="2022-01")
    log(fleet, "2022-04", (1000, 141))
    log(fleet, "2022-01", *[(1000, 141)] * 3)

    assert opens_on(staff, fleet) == "2022-05"
    assert "Go on with May 2022" in text_of(staff.get("/due/"))

    log(fleet, "2022-06", (1000, 141))
    assert opens_on(staff, fleet) == "2022-07"


def test_it_opens_on_this_month_once_they_have_caught_up(staff, fleet, entries):
    assert opens_on(staff, fleet) == "2023-01"
    assert "Go on with" not in text_of(staff.get("/due/"))


@pytest.mark.parametrize(
    ("typed_on", "month"), [("2022-12-30", "2022-11"), ("2022-12-01", "2022-10")]
)
def test_a_month_that_was_really_missed_is_not_opened(
    as_person, fleet, log, clock, typed_on, month
):
    clock(typed_on)
    log(fleet, month, (1714, 150))
    clock("2023-01-09")

    assert opens_on(as_person("staff"), fleet) == "2023-01"
