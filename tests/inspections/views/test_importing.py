import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support import REFERENCE, text_of

LAMPS = (REFERENCE / "logs" / "light-bulbs.csv").read_bytes()


@pytest.fixture
def fleet(make_fleet, clock):
    clock("2024-10-15")
    return make_fleet(start="2021-01", established=False)


@pytest.fixture
def send(as_person, fleet):
    client = as_person("manager")

    def post(content=None, **fields):
        if content is not None:
            fields["file"] = SimpleUploadedFile("log.csv", content)
        return client.post(f"/fleets/{fleet.pk}/import/", fields, follow=True)

    return post


def test_nothing_is_saved_until_the_preview_is_confirmed(send, fleet):
    preview = send(LAMPS)
    assert "Import 45 months into Lamps?" in text_of(preview)
    assert "Jan 2023 Every 7 months 1,714 249" in text_of(preview)
    assert not fleet.entries.exists()

    done = send(previewed=preview.context["previewed"])

    assert "Imported 45 months from log.csv." in text_of(done)
    assert "inspected every 7 months" in text_of(done)
    assert not fleet.recommendations.filter(state="pending").exists()


def test_confirming_twice_counts_nothing_twice(send, fleet):
    previewed = send(LAMPS).context["previewed"]
    send(previewed=previewed)

    assert "is already in the records" in text_of(send(previewed=previewed))
    assert fleet.entries.count() == 45


def test_every_bad_row_is_named_and_no_good_one_is_saved(send, fleet):
    rows = b"month,inspected,failed\n2020-12,9,1\n2021-01,9,1\n2021-02,12001,1\n2024-11,9,1\n"

    page = text_of(send(rows))

    assert "Line 2, column “month”: December 2020 is before the fleet began" in page
    assert "Line 4, column “inspected”: 12,001 inspected in February 2021" in page
    assert "Line 5, column “month”: November 2024 is in the future." in page
    assert not fleet.entries.exists()


def test_dates_that_read_both_ways_are_asked_about(send):
    rows = b"date,inspected,failed\n03/04/2021,1000,1\n05/06/2021,1000,2\n"

    assert 'name="date_order"' in send(rows).text
    months = send(rows, date_order="dmy").context["months"]
    assert [str(month.month) for month in months] == ["2021-04", "2021-06"]


def test_a_month_logged_since_the_preview_stops_the_whole_import(send, fleet, log):
    previewed = send(LAMPS).context["previewed"]
    log(fleet, "2022-05", (1000, 3))

    assert "May 2022 is already logged with other figures" in text_of(send(previewed=previewed))
    assert fleet.entries.count() == 1


def test_a_damaged_preview_imports_nothing(send, fleet):
    response = send(previewed=send(LAMPS).context["previewed"][:-3])

    assert (response.status_code, fleet.entries.count()) == (409, 0)
