"""Starting, seeing, cancelling and downloading jobs, on pages and through the API."""

import csv
import io

import openpyxl
import pytest

from analytics.jobs import services, tasks, working
from analytics.jobs.models import Simulation
from analytics.simulation import validate
from fleet.background import leases, presence
from fleet.models import Membership
from tests.api.client import Client, answer, refusal
from tests.support import text_of

ONE = {"units": 300, "found_failed": 0.05, "ratio": 1, "runs": 100}


@pytest.fixture
def api(people, clock):
    return Client.of(people.manager)


def start(api, kind="validation", parameters=ONE, **more):
    return api.post("simulations/", kind=kind, parameters=parameters, **more)


def test_a_job_keeps_the_seed_that_repeats_it(api):
    queued = answer(start(api), 201)
    assert (queued["state"], queued["progress"], queued["result"]) == ("queued", 0, None)
    tasks.run_chunks()
    done = api.read(f"simulations/{queued['id']}/")
    assert (done["state"], done["progress"]) == ("done", 1)
    assert done["result"] == validate(**ONE, seed=queued["parameters"]["seed"])
    assert api.rows("simulations/?state=queued") == []


@pytest.mark.parametrize(
    ("kind", "parameters", "limit"),
    [
        ("validation", ONE | {"runs": 10**9}, "runs: Must be from 1 to 10,000,000"),
        ("validation", ONE | {"units": [*range(1, 402)]}, "1 to 400 values"),
        ("policy", {"years": 101}, "years: Must be from 4 to 100"),
        ("policy", [], "Must be an object"),
    ],
)
def test_work_past_a_limit_is_refused_with_the_limit(api, kind, parameters, limit):
    assert limit in refusal(start(api, kind, parameters), "parameters")
    assert not Simulation.objects.exists()


def test_one_person_has_only_so_many_jobs_waiting(api, submit):
    jobs = [submit() for _ in range(services.MAX_UNFINISHED_JOBS)]
    assert "may have 10 waiting or running" in refusal(start(api), "jobs")
    assert submit("staff").state == "queued"
    answer(api.post(f"simulations/{jobs[0].pk}/cancel/"))
    answer(start(api), 201)


def test_people_see_their_own_jobs_and_their_fleets(submit, fleet, people, as_person):
    shared, private = submit(fleet=fleet), submit("staff")
    seen = {
        name: {row["id"] for row in Client.of(person).rows("simulations/")}
        for name, person in vars(people).items()
    }
    assert seen == {
        "manager": {shared.pk}, "staff": {shared.pk, private.pk}, "viewer": {shared.pk},
        "outsider": set(), "admin": set(),
    }  # fmt: skip
    manager = as_person("manager")
    assert manager.get(private.get_absolute_url()).status_code == 404
    assert list(manager.get("/simulations/").context["page"]) == [shared]


def test_whoever_leaves_a_fleet_loses_its_jobs(submit, fleet, people):
    job = submit("staff", fleet=fleet)
    Membership.objects.filter(user=people.staff).delete()
    answer(Client.of(people.staff).get(f"simulations/{job.pk}/"), 404)


def test_only_a_manager_keeps_a_job_with_a_fleet(api, fleet, people):
    assert answer(start(api, fleet=fleet.pk), 201)["fleet"] == fleet.pk
    answer(start(Client.of(people.staff), fleet=fleet.pk), 403)
    assert "no fleet" in refusal(start(Client.of(people.outsider), fleet=fleet.pk), "fleet")


def test_the_page_shows_progress_and_reloads_at_the_end(job, as_person):
    client, bar = as_person("manager"), f"{job.get_absolute_url()}progress/"
    assert "No worker is running" in text_of(client.get(bar))
    presence.report("a worker")
    assert "Waiting for a worker" in text_of(client.get(bar))
    working.work_on(leases.claim(working.waiting()))
    assert "33% done" in text_of(client.get(bar))
    tasks.run_chunks()
    assert client.get(bar)["HX-Refresh"] == "true"


def test_the_page_cancels_and_says_why_a_job_failed(job, submit, as_person):
    client, failed = as_person("manager"), submit()
    working.finish(failed, "failed", error="<b>No memory</b>")
    assert "It was cancelled" in text_of(client.post(f"/simulations/{job.pk}/cancel/", follow=True))
    page = client.post(f"/simulations/{failed.pk}/cancel/", follow=True)
    assert "nothing to cancel" in text_of(page)
    assert "It failed. <b>No memory</b>" in text_of(page)


def test_every_download_holds_the_result(job, api, as_person):
    client, path = as_person("manager"), f"{job.get_absolute_url()}result."
    assert client.get(f"{path}json").status_code == 404
    answer(api.get(f"simulations/{job.pk}/?file_type=csv"), 409)
    tasks.run_chunks()

    whole = client.get(f"{path}json").json()
    assert whole == api.read(f"simulations/{job.pk}/")
    rates = [row["exceedance"] for row in whole["result"]["rows"]]
    text = client.get(f"{path}csv").content
    rows = csv.DictReader(text.decode("utf-8-sig").splitlines())
    assert [float(row["exceedance"]) for row in rows] == rates
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(f"{path}xlsx").content)).active
    assert ("exceedance", *rates) in sheet.iter_cols(values_only=True)
    assert (
        api.send(
            "GET", f"simulations/{job.pk}/?file_type=csv", headers={"Accept": "text/csv"}
        ).content
        == text
    )
    assert client.get(f"{path}pdf").status_code == 404
