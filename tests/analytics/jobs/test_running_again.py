"""Any job that has ended can be run again, and told from the others."""

import pytest

from analytics.jobs import services, tasks, working
from analytics.jobs.models import Simulation
from analytics.toolbox_pages.plan.page import PlanForm
from tests.support import text_of


def again(client, job):
    assert f'action="{job.get_absolute_url()}again/"' in client.get(job.get_absolute_url()).text
    client.post(f"{job.get_absolute_url()}again/")
    return Simulation.objects.first()


@pytest.mark.parametrize("state", ["cancelled", "failed"])
def test_a_job_without_a_result_runs_again_as_it_was(submit, fleet, as_person, state):
    job = submit(fleet=fleet)
    working.finish(job, state)
    new = again(as_person("manager"), job)
    assert (new.state, new.parameters, new.fleet) == ("queued", job.parameters, fleet)
    assert str(new) != str(job)


def test_only_a_manager_runs_one_again_for_the_fleet(submit, fleet, people, as_person):
    job = submit(fleet=fleet)
    services.cancel(job)
    new = again(as_person("viewer"), job)
    assert (new.created_by, new.fleet) == (people.viewer, None)


@pytest.mark.slow
def test_a_printed_table_runs_again_with_a_new_seed(job, as_person):
    tasks.run_chunks()
    new = again(as_person("manager"), job)
    assert new.parameters != job.parameters
    assert new.parameters | {"seed": 1} == job.parameters


def test_it_says_why_a_job_is_not_started_again(job, submit, as_person, monkeypatch):
    client, path = as_person("manager"), f"{job.get_absolute_url()}again/"
    assert "not started. It has not ended yet." in text_of(client.post(path, follow=True))
    services.cancel(job)
    submit()
    monkeypatch.setattr(services, "MAX_UNFINISHED_JOBS", 1)
    assert "not started. One person may have 1" in text_of(client.post(path, follow=True))


def test_only_the_part_of_the_page_that_is_renewed_says_that_it_waits(job, as_person):
    client = as_person("manager")
    assert text_of(client.get(job.get_absolute_url())).count("Waiting") == 1
    assert "badge info" not in client.get(job.get_absolute_url()).text


def test_the_two_worked_plans_have_different_titles(as_person):
    for example in PlanForm.examples:
        as_person("viewer").post("/tools/plan/", example.values)
    dear, cheap = (job.title for job in Simulation.objects.all())
    assert cheap.endswith("(1 an inspection, 0.1 a look)")
    assert dear.endswith("(1 an inspection, 100 a look)")
