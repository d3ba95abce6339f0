import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.api.client import answer, pick, refusal
from tests.support import LAMP_FAILURES

HEADER = "month,inspected,failed\n"
YEAR = HEADER + "".join(f"2022-{n:02},1000,{failed}\n" for n, failed in enumerate(LAMP_FAILURES, 1))


@pytest.fixture(params=["form", "raw"])
def upload(request, api, fleet):
    def send(text, **options):
        path = f"fleets/{fleet.pk}/imports/"
        if request.param == "raw":
            query = "&".join(f"{name}={value}" for name, value in options.items())
            return api.manager.send("POST", f"{path}?{query}", text, "text/csv")
        file = SimpleUploadedFile("upload.csv", text.encode())
        return api.manager.django.post(f"/api/v1/{path}", {"file": file, **options})

    return send


@pytest.mark.slow
def test_a_preview_saves_nothing_and_a_file_is_taken_once(api, fleet, upload):
    preview = answer(upload(YEAR, preview="true"))
    assert pick(preview["months"][0], "month", "inspected", "failed") == ("2022-01", 1000, 141)
    assert not preview["saved"]
    assert not fleet.entries.exists()

    done = answer(upload(YEAR), 201)
    assert {key for key in done if done[key] != preview[key]} <= {
        "id",
        "created_at",
        "state",
        "saved",
    }
    assert pick(done, "state", "saved") == ("done", True)
    assert not answer(upload(YEAR))["saved"]
    entries = api.viewer.rows(f"fleets/{fleet.pk}/inspections/")
    assert [entry["file_name"] for entry in entries] == ["upload.csv"] * 12
    assert api.viewer.rows(f"fleets/{fleet.pk}/recommendations/")[0]["recommended_months"] == 7


def test_every_bad_row_is_listed_and_no_good_one_saved(fleet, upload):
    errors = answer(upload(HEADER + "2022-01,1000,5\n" + "2022-02,10,11\n" * 30), 400)

    assert [problem["line"] for problem in errors["problems"]] == list(range(3, 33))
    assert errors["file"][-1].startswith("Line 32")
    assert not fleet.entries.exists()


def test_an_unclear_date_order_is_asked_for(upload):
    text = HEADER + "03/04/2022,1000,5\n"

    assert "dmy or mdy" in " ".join(answer(upload(text), 400)["date_order"])
    assert answer(upload(text, date_order="dmy"), 201)["months"][0]["month"] == "2022-04"


@pytest.mark.parametrize("option", [{"preview": ""}, {"preview": "maybe"}, {"dry_run": "true"}])
def test_a_preview_asked_for_wrongly_does_not_import(fleet, upload, option):
    assert refusal(upload(YEAR, **option), *option)
    assert not fleet.entries.exists()


def test_an_empty_or_oversized_file_is_refused(upload, monkeypatch):
    assert refusal(upload(""), "file")
    monkeypatch.setattr("inspections.reading.limits.MAX_BYTES", 1_000_000)
    assert "1 MB" in answer(upload("x" * 1_000_001), 400)["file"][0]


@pytest.mark.slow
def test_a_second_outcome_for_a_day_is_warned_of(upload):
    answer(upload("unit,date,result\nA,2022-01-05,pass\n"), 201)
    text = "unit,date,result\nA,2022-01-05,fail\n"

    for sent in answer(upload(text, preview="true")), answer(upload(text), 201):
        assert "count as one inspection that failed" in " ".join(sent["warnings"])
