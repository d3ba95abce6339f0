import pytest

from tests.support import text_of


@pytest.fixture
def fleet(make_fleet):
    return make_fleet(start="2023-01")


@pytest.fixture
def save(as_person, fleet):
    client = as_person("staff")

    def post(inspected, failed, **more):
        typed = {"month": "2023-01", "inspected": inspected, "failed": failed, "nonce": "abc"}
        return client.post(f"/fleets/{fleet.pk}/log/", typed | more)

    return post


def saved(fleet):
    return list(fleet.entries.order_by("id").values_list("inspected", "failed", "extra"))


def test_two_numbers_and_save(save, fleet):
    assert save("1,000", "141").status_code == 302
    assert saved(fleet) == [(1000, 141, False)]


@pytest.mark.parametrize("typed", [("1000", "9", ""), ("800", "9", "not-counted")])
def test_a_double_tap_saves_once(save, fleet, typed):
    inspected, failed, answer = typed
    save(inspected, failed, answer=answer)
    once = saved(fleet)

    assert save(inspected, failed, answer=answer).status_code == 302
    assert saved(fleet) == once


def test_new_figures_on_an_old_form_are_not_taken_for_a_double_tap(save, fleet):
    save("500", "70", answer="not-done")
    save("500", "71")

    assert saved(fleet) == [(500, 70, False), (500, 71, False)]


@pytest.mark.parametrize(
    ("inspected", "question"), [("800", "What about the other 200?"), ("1200", "200 more than was")]
)
def test_a_short_or_overfull_month_is_asked_about_first(save, fleet, inspected, question):
    assert question in text_of(save(inspected, "0"))
    assert saved(fleet) == []


@pytest.mark.parametrize(
    ("inspected", "answer", "entries", "due_next"),
    [
        ("800", {"answer": "not-done"}, [(800, 90, False)], 1200),
        ("800", {"answer": "not-counted"}, [(800, 90, False), (200, None, False)], 1000),
        ("1200", {"answer": "early"}, [(1200, 90, False)], 800),
        ("1200", {"answer": "extra", "extra_failed": 7}, [(1000, 83, False), (200, 7, True)], 1000),
    ],
)
def test_each_answer_is_saved_for_what_it_means(
    save, as_person, fleet, clock, inspected, answer, entries, due_next
):
    save(inspected, "90", **answer)

    assert saved(fleet) == entries
    clock("2023-02-10")
    assert f"{due_next:,} due in February 2023" in text_of(as_person("staff").get("/due/"))


def test_an_answer_to_the_other_question_saves_nothing(save, fleet):
    assert "What about the other 200?" in text_of(save("800", "9", answer="extra"))
    assert saved(fleet) == []


@pytest.mark.parametrize("extra_failed", ["", "91"])
def test_failures_must_be_shared_out_between_due_and_extra(save, fleet, extra_failed):
    response = save("1200", "90", answer="extra", extra_failed=extra_failed)

    assert "Must be a number from 0 to 90." in text_of(response)
    assert saved(fleet) == []


def test_once_a_month_is_done_a_whole_entry_can_be_extra(save, fleet):
    save("1000", "141")

    assert "Nothing more was due" in text_of(save("30", "2"))
    save("30", "2", answer="extra")
    assert saved(fleet)[1] == (30, 2, True)


def test_a_blank_count_of_failures_must_be_meant(save, fleet):
    assert "Enter 0 if none failed" in text_of(save("1000", ""))
    save("1000", "", not_counted="on")
    assert saved(fleet) == [(1000, None, False)]


def test_in_the_first_round_failures_may_be_left_blank(as_person, make_fleet):
    fleet = make_fleet(start="2023-01", established=False)
    typed = {"month": "2023-01", "inspected": "1000", "failed": "", "nonce": "abc"}

    as_person("staff").post(f"/fleets/{fleet.pk}/log/", typed)

    assert saved(fleet) == [(1000, None, False)]


def test_a_group_done_out_of_turn_leaves_this_months_due(save, as_person, fleet):
    save("1000", "5", group="3")

    assert "1,000 still due in January 2023" in text_of(as_person("staff").get("/due/"))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"failed": "1001"}, "Found failed: 1,001 failed is more than the 1,000 inspected."),
        ({"failed": "-1"}, "Found failed: Cannot be negative"),
        ({"failed": "2.5"}, "Found failed: Must be a whole number"),
        ({"failed": "NaN"}, "Found failed: Must be a number"),
        ({"inspected": "12001"}, "Inspected: 12,001 inspected in January 2023 is more than the"),
        ({"month": "2023-02"}, "Month: February 2023 is in the future."),
        ({"month": "2022-12"}, "Month: December 2022 is before the fleet began"),
        ({"group": "13"}, "the groups are numbered 1 to 12"),
    ],
)
def test_bad_input_names_the_field_and_stays_in_the_form(save, fleet, typed, message):
    response = save(**{"inspected": "1000", "failed": "141"} | typed)

    assert message in text_of(response)
    assert all(f'value="{value}"' in response.text for value in typed.values())
    assert saved(fleet) == []


def test_last_month_is_waited_for_until_the_7th_and_is_late_after(as_person, fleet, clock):
    clock("2023-02-03")
    waiting = text_of(as_person("staff").get("/due/"))
    clock("2023-02-08")
    lapsed = text_of(as_person("staff").get("/due/"))

    assert "Log by 7 Feb 1,000 due in January 2023" in waiting
    assert "Next: February 2023, with 1,000 due." in waiting
    assert "1,000 late 2,000 due in February 2023" in lapsed


def test_late_fleets_come_first_and_finished_ones_last(as_person, make_fleet, log):
    done = make_fleet(name="A", start="2023-01")
    make_fleet(name="B", start="2023-01")
    make_fleet(name="C", start="2022-12")
    log(done, "2023-01", (1000, 1))

    tasks = as_person("staff").get("/due/").context["tasks"]

    assert [task.work.fleet.name for task in tasks] == ["C", "B", "A"]


def test_staff_open_on_what_is_due_and_others_on_their_fleets(as_person, fleet):
    opens_on = {name: as_person(name).get("/").url for name in ("staff", "manager", "viewer")}

    assert opens_on == {"staff": "/due/", "manager": "/fleets/", "viewer": "/fleets/"}
