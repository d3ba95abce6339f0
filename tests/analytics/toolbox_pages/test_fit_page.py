import io
import json
import math
from urllib.parse import parse_qsl, urlsplit

import openpyxl
import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.simulation import PolicyStudy
from analytics.simulation_pages.forms import PolicyForm
from analytics.toolbox.life import LifeData, read_life_data
from analytics.toolbox.life.files import as_text
from analytics.toolbox_pages.fit import kept
from analytics.toolbox_pages.fit.charts import MOST_DOTS
from analytics.toolbox_pages.fit.page import FitForm
from analytics.toolbox_pages.fit.tool_links import tool_links
from tests.analytics.charts.drawn import traces
from tests.api.client import Client, answer, refusal
from tests.pages import fields_of
from tests.support import text_of

FIT = "/tools/fit/"
READOUTS = FitForm.examples[0].values["rows"]


@pytest.fixture
def visitor(as_person):
    return as_person("outsider")


def upload(text, encoding="utf-8"):
    return SimpleUploadedFile("lives.csv", text.encode(encoding))


def send(visitor, fields):
    return visitor.post(FIT, fields, follow=True)


@pytest.mark.slow
def test_each_example_is_one_click_away_and_its_link_repeats_it(visitor):
    answers = ["half by 366.1.", " shape is 1.92 ", "reliability at 1,000 is at least 0.9418"]
    blank = visitor.get(FIT)
    assert not blank.context["form"].errors
    for example, said in zip(FitForm.examples, answers, strict=True):
        assert example.query.replace("&", "&amp;") in blank.text
        page = visitor.get(FIT, example.values)
        assert said in text_of(page)
        assert text_of(visitor.get(page.context["link"])).count(said) == 1


def test_a_file_wins_over_pasted_rows_and_then_stands_in_their_place(visitor):
    saved = "Lower (h);Upper (h);Units\r\n0;100;3\r\n100;200;7\r\n200;300;9\r\n300;;31\r\n"
    sent = {"rows": "5,,1", "file": upload(saved, "utf-16"), "distribution": "lognormal", "at": 250}
    page = send(visitor, sent)

    assert page.context["form"]["rows"].value() == READOUTS
    assert "By the lognormal fit" in text_of(page)
    again = visitor.get(page.context["link"])
    assert again.context["shown"].result == page.context["shown"].result
    assert "Reliability at 250" in text_of(again)


MANY_ROWS = "\n".join(f"{age},{age}" for age in range(1000, 1300))
OLD_ROWS = "0,10,4\n10,20,2\n20,,1"


@pytest.mark.parametrize(
    ("sent", "said"),
    [
        ({"rows": READOUTS}, "From 50 units, of which 19 failed."),
        ({"rows": "5,1"}, "The bounds are in the wrong order"),
        ({"rows": MANY_ROWS}, "From 300 units"),
        ({"file": "lower,upper\n5,9\n12,14"}, "in “lives.csv”, of which 2 failed. No column is"),
    ],
)
def test_every_answer_has_an_address_that_back_can_ask_for(visitor, sent, said):
    sent = sent | ({"file": upload(sent["file"])} if "file" in sent else {})
    address = visitor.post(FIT, sent).url
    send(visitor, {"file": upload(OLD_ROWS)})
    assert len(address) < 200
    assert said in text_of(visitor.get(address))


def test_a_file_outlasts_a_mistake_in_another_field(visitor):
    refused = send(visitor, {"rows": OLD_ROWS, "file": upload(READOUTS), "confidence": "200"})
    assert list(refused.context["form"].errors) == ["confidence"]
    page = send(visitor, fields_of(refused, "rows") | {"confidence": "90"})
    assert "From 50 units" in text_of(page)


@pytest.mark.slow
def test_a_workbook_outlasts_the_wrong_name_for_its_sheet(visitor):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.title = "Lives"
    for line in READOUTS.splitlines():
        book.active.append(line.split(","))
    book.save(saved)
    file = SimpleUploadedFile("lives.xlsx", saved.getvalue())

    refused = send(visitor, {"rows": OLD_ROWS, "file": file, "sheet": "Leaves"})
    refused = send(visitor, fields_of(refused, "rows") | {"sheet": "x" * 101})
    fields = fields_of(refused, "rows") | {"sheet": "Lives"}
    assert "From 50 units in “lives.xlsx”" in text_of(send(visitor, fields))
    del fields["kept_file"]
    assert "From 7 units" in text_of(send(visitor, fields))


def test_old_rows_are_never_fitted_in_place_of_a_file(visitor, clock, time_machine):
    refused = send(visitor, {"rows": OLD_ROWS, "file": upload("lower,upper\n-1,5")})
    fields = fields_of(refused, "rows")
    assert "cannot be negative" in text_of(send(visitor, fields))
    time_machine.shift(kept.KEPT_FOR * 2)
    page = send(visitor, fields)
    assert "no longer kept. Choose it again" in text_of(page)
    assert "shown" not in page.context
    assert "no longer kept" in text_of(send(visitor, fields_of(page, "rows")))


def test_kept_rows_are_ones_own_and_are_not_kept_for_ever(visitor, as_person, clock, time_machine):
    other, signed_in = as_person("manager"), 2
    first, *_, last = (
        visitor.post(FIT, {"file": upload(READOUTS)}).url for _ in range(kept.MOST_KEPT + 1)
    )
    assert Session.objects.count() == signed_in + kept.MOST_KEPT
    for page in visitor.get(first), other.get(last):
        assert "The rows of this fit are no longer kept" in text_of(page)
    time_machine.shift(kept.KEPT_FOR * 2)
    other.post(FIT, {"file": upload(READOUTS)})
    assert Session.objects.count() == signed_in + 1


def test_the_plot_has_the_records_on_weibull_paper(visitor):
    plot, survival = map(traces, send(visitor, {"rows": READOUTS}).context["shown"].charts)

    assert list(plot["Your records"]["x"]) == [100, 200, 300]
    heights = [math.log(-math.log(1 - failed / 50)) for failed in (3, 10, 19)]
    assert plot["Your records"]["y"] == pytest.approx(heights, abs=1e-5)
    line = plot["Weibull fit"]
    straight = [1.86723 * math.log(age / 445.521) for age in line["x"]]
    assert line["y"] == pytest.approx(straight, abs=1e-4)
    at_the_end = math.exp(-((300 / 445.521) ** 1.86723))
    assert survival["Still working"]["y"][-1] == pytest.approx(at_the_end, abs=1e-5)


@pytest.mark.parametrize(
    ("sent", "field", "cause"),
    [
        ({"rows": " "}, "rows", "paste some rows"),
        ({"rows": "lower,upper\n9,<b>\n200,100"}, "rows", "Line 3, column “upper”: The bounds are"),
        ({"file": "lower,upper\n-1,5"}, "file", "cannot be negative"),
        ({"file": ""}, "file", "empty"),
        ({"rows": READOUTS, "at": "0"}, "at", "more than 0"),
    ],
)
def test_a_refusal_shows_beside_its_field_and_keeps_what_was_typed(visitor, sent, field, cause):
    page = send(visitor, sent | ({"file": upload(sent["file"])} if "file" in sent else {}))

    assert list(page.context["form"].errors) == [field]
    assert cause in text_of(page)
    assert page.context["form"]["rows"].value() == sent.get("rows")
    assert "<b>" not in page.text


def test_many_rows_give_a_thinned_plot_and_no_link(visitor):
    page = send(visitor, {"rows": "\n".join(f"{age},{age}" for age in range(1000, 2000))})

    ages = traces(page.context["shown"].charts[0])["Your records"]["x"]
    assert (len(set(ages)), ages[0], ages[-1]) == (MOST_DOTS, 1000, 1999)
    assert "too many rows for a link" in text_of(page)


@pytest.mark.parametrize(
    "rows",
    [
        "0,500,1\n500,1000,1\n1000,2000,1\n2000,,20000",
        "1e-30,1e-30,1\n1e30,1e30,1",
        "1000,1000,5\n1000.001,1000.001,5",
        "0,1,1\n1,2,1\n2,,1000000000000",
    ],
)
def test_extreme_rows_are_drawn(visitor, rows):
    charts = send(visitor, {"rows": rows}).context["shown"].charts
    assert len(json.loads(json.dumps([chart.spec for chart in charts], allow_nan=False))) == 2


ages = st.floats(1e-30, 1e30) | st.integers(1, 999_999).map(lambda number: number / 1000)


@settings(max_examples=60)
@given(st.lists(st.tuples(ages, ages, st.integers(1, 10**9), st.booleans()), min_size=1))
def test_a_links_rows_read_back_as_they_were(drawn):
    data = LifeData.of([(min(a, b), max(a, b) if ends else None, n) for a, b, n, ends in drawn])
    assert read_life_data(as_text(data).encode()).data.rows == data.rows


def test_a_fit_fills_in_the_other_tools(visitor):
    checkout, plan, policy = visitor.get(FIT, FitForm.examples[0].values).context["tool_links"]
    for link in checkout, plan:
        form = visitor.get(link.url).context["form"]
        assert (form["scale"].value(), form["shape"].value()) == ("445.521", "1.86723")
        assert not form.errors

    filled = visitor.get(policy.url).context["form"]
    form = PolicyForm({field.name: field.value() for field in filled} | {"trigger": "calibrated"})
    assert form.is_valid()
    world = PolicyStudy(form.parameters())._world
    assert world.shape == 1.86723
    assert world.exposure(0, 445.521 / 30.4375) == pytest.approx(1, rel=1e-3)


def test_no_link_carries_what_its_tool_would_refuse_or_misread():
    plan, policy = tool_links(5000, 0.8, "hours")
    assert "/plan/" in plan.url
    assert parse_qsl(urlsplit(policy.url).query) == [
        ("shape", "0.8"),
        ("life", "5000"),
        ("life_unit", "hours"),
    ]


def test_the_api_takes_text_or_a_file_and_says_why_there_is_no_fit(people):
    api = Client.of(people.outsider)
    found = answer(api.post("tools/fit/", rows=READOUTS))
    assert (found["scale"], found["shape"]) == pytest.approx((445.521, 1.86723), rel=1e-5)
    assert answer(api.django.post("/api/v1/tools/fit/", {"file": upload(READOUTS)})) == found

    assert "Line 2" in refusal(api.post("tools/fit/", rows="lower,upper\n5,1"), "rows")
    refused = answer(api.post("tools/fit/", rows="0,100,5\n100,,45"), 400)
    assert refused["reason"] == ["one-look"]
    assert "exponential fit gives" in refused["rows"][0]
