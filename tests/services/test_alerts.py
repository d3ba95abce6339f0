"""From an entry to a real mail server and a real receiver, through real processes."""

import sqlite3
import subprocess
from contextlib import ExitStack, closing
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest
from standardwebhooks import Webhook

from fleet.months import Month
from tests.client import Api
from tests.migrated import migrated_folder
from tests.servers import RedisServer, eventually, mail_server, web_receiver
from tests.sites import COMMAND, QUICK_TICK, run_command, running_site, site_environment


@pytest.fixture
def world(tmp_path):
    migrated_folder(tmp_path)
    with mail_server() as smtp, web_receiver() as receiver:
        flags = ["--admin", "--email", "manager@example.com", "--print-token"]
        token = run_command(tmp_path, "adduser", "manager", *flags).stdout.split()[-1]
        settings = {"EMAIL_URL": smtp.url, "FLEETCADENCE_PRIVATE_WEBHOOKS": "true"} | QUICK_TICK
        yield SimpleNamespace(smtp=smtp, receiver=receiver, token=token, settings=settings)


def steady_fleet(api):
    """It gives the function that logs a jump in this month."""
    now = Month.containing(datetime.now(UTC))
    shape = {"units": 1200, "interval_months": 6, "ceiling_months": 6, "established": True}
    fleet = api.ask("fleets/", shape | {"name": "Valves", "start_month": str(now - 6)})

    def log(month, failed):
        entry = {"month": str(month), "inspected": 200, "failed": failed}
        api.ask(f"fleets/{fleet['id']}/inspections/", entry)

    for earlier in range(6, 0, -1):
        log(now - earlier, 8)
    return lambda: log(now, 60)


def assert_each_emergency_went_once(world, api, secret, count):
    eventually(lambda: len(world.smtp.emergencies()) >= count)
    eventually(lambda: not api.ask("site/status/")["deliveries_waiting"])
    assert [mail["To"] for mail in world.smtp.emergencies()] == ["manager@example.com"] * count
    signed = [Webhook(secret).verify(one.body, one.headers) for one in world.receiver.requests]
    assert [body["data"]["kind"] for body in signed] == ["emergency"] * count
    assert [alert["kind"] for alert in api.rows("alerts/")].count("emergency") == count


def test_in_one_process_and_killed_between_the_commit_and_the_send(world, tmp_path):
    with running_site(tmp_path, **world.settings) as site:
        api = Api(site.url, world.token)
        secret = api.ask("webhooks/", {"url": world.receiver.url})["secret"]
        steady_fleet(api)()
        assert_each_emergency_went_once(world, api, secret, 1)

        jump = steady_fleet(api)
        with closing(sqlite3.connect(tmp_path / "fleetcadence.sqlite3", 60)) as database:
            # While this stands, no worker can take a delivery.
            database.execute(
                "CREATE TRIGGER hold BEFORE UPDATE ON alerts_delivery "
                "BEGIN SELECT RAISE(ABORT, 'held by the test'); END"
            )
            jump()
            site.process.kill()
            site.process.wait()
            database.execute("DROP TRIGGER hold")
    assert (len(world.smtp.emergencies()), len(world.receiver.requests)) == (1, 1)

    with running_site(tmp_path, **world.settings) as site:
        assert_each_emergency_went_once(world, Api(site.url, world.token), secret, 2)


def test_with_redis_a_worker_and_two_schedulers(world, tmp_path):
    redis = RedisServer()
    redis.start()
    settings = world.settings | {"REDIS_URL": redis.url}
    with ExitStack() as running:
        running.callback(redis.kill)
        site = running.enter_context(running_site(tmp_path, **settings))
        environment = site_environment(tmp_path, FLEETCADENCE_SITE_URL=site.url, **settings)
        for command in "worker", "scheduler", "scheduler":
            process = subprocess.Popen([*COMMAND, command], env=environment, stdout=subprocess.PIPE)
            running.enter_context(process)
            running.callback(process.kill)
            assert b"is running" in process.stdout.readline()
        api = Api(site.url, world.token)
        secret = api.ask("webhooks/", {"url": world.receiver.url})["secret"]
        steady_fleet(api)()
        assert_each_emergency_went_once(world, api, secret, 1)
        assert site.url in world.smtp.emergencies()[0].get_body("plain").get_content()

        # Its wake-up is lost with Redis, so only the schedulers can bring this one out.
        jump = steady_fleet(api)
        redis.kill()
        jump()
        redis.start()
        assert_each_emergency_went_once(world, api, secret, 2)
