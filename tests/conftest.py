import gc
import shutil
from collections import Counter
from itertools import filterfalse
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test import Client
from hypothesis import HealthCheck, settings

from fleet.months import Month
from tests import everyday, parts
from tests.migrated import migrated_database
from tests.support import LAMP_FAILURES, PASSWORD, SECRET

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--everyday", action="store_true", help="leave out the slow tests")
    parser.addoption("--all", action="store_true", help="undo --everyday")


def pytest_report_header(config):
    return "The everyday tests. --all adds the slow ones." if everyday.is_asked_for(config) else []


def pytest_ignore_collect(collection_path, config):
    # None leaves the choice to pytest.
    return (collection_path in everyday.SLOW_FOLDERS and everyday.is_asked_for(config)) or None


def pytest_collection_modifyitems(config, items):
    for item in items:
        uses_database = {"db", "transactional_db"} & set(item.fixturenames)
        if item.get_closest_marker("one_database"):
            continue
        if uses_database or item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.database)
    if everyday.is_asked_for(config):
        config.hook.pytest_deselected(items=list(filter(everyday.is_slow, items)))
        items[:] = filterfalse(everyday.is_slow, items)
    # Left to the end, a slow file keeps one process busy alone. Of those, the shortest are slowest.
    tests_in = Counter(item.path for item in items)
    slow = {item.path for item in items if everyday.is_slow(item) or parts.is_part(item.nodeid)}
    items.sort(key=lambda item: (item.path not in slow, tests_in[item.path], item.path))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    return parts.FilesAndParts(config, log) if config.getoption("dist") == "loadfile" else None


def pytest_collection_finish():
    # All that is imported by now lives to the end, so the collector need not keep searching it.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb, django_db_modify_db_settings):
    """On SQLite, Django finds its test database already there, and already migrated."""
    if connection.vendor != "sqlite":
        return django_db_keepdb
    shutil.copyfile(migrated_database(), connection.settings_dict["TEST"]["NAME"])
    return True


@pytest.fixture
def clock(time_machine):
    """Set the time: `clock("2023-01-03")` is noon UTC that day. It starts on 2023-01-15."""

    def set_to(moment):
        time_machine.move_to(moment if "T" in moment else f"{moment}T12:00:00+00:00")

    set_to("2023-01-15")
    return set_to


@pytest.fixture
def people(db):
    """One person for each role in the `fleet` fixture, an outsider and an administrator."""
    from fleet.models import User

    names = ("manager", "staff", "viewer", "outsider", "admin")
    return SimpleNamespace(
        **{
            name: User.objects.create_user(
                name, f"{name}@example.com", PASSWORD, is_superuser=name == "admin"
            )
            for name in names
        }
    )


@pytest.fixture
def make_fleet(people, clock):
    """Make a fleet with the team in it. By default it is the report's lamps, from 2022-01."""
    from fleet.services import fleets, team

    def make(start="2022-01", **values):
        lamps = {"name": "Lamps", "units": 12_000, "interval_months": 12, "established": True}
        fleet = fleets.create_fleet(
            people.manager, start_month=Month.parse(start), **lamps | values
        )
        team.set_role(fleet, people.manager, people.staff, "staff")
        team.set_role(fleet, people.manager, people.viewer, "viewer")
        return fleet

    return make


@pytest.fixture
def fleet(make_fleet):
    """The lamps, with nothing logged."""
    return make_fleet()


@pytest.fixture
def log(people):
    """`log(fleet, "2022-01", (1000, 141), (1000, 138))` logs months in a row as staff."""
    from inspections.services import Draft, record

    def log_months(fleet, first, *tallies):
        return [
            record(fleet, people.staff, [Draft(Month.parse(first) + later, *tally)])
            for later, tally in enumerate(tallies)
        ]

    return log_months


@pytest.fixture
def pending(fleet, people):
    """The report's twelve months are logged, and 7 months is recommended instead of 12."""
    from inspections.services import Draft, record

    year = [Draft(fleet.start_month + at, 1000, failed) for at, failed in enumerate(LAMP_FAILURES)]
    record(fleet, people.staff, year)
    return fleet.recommendations.get(state="pending")


@pytest.fixture
def subjects(pending, people):
    """One of everything that a page can be about, by the names that `tests.routes` uses."""
    from analytics.recommendations import requesting
    from fleet.people import tokens
    from fleet.services import fleets
    from inspections import services
    from tests.routes import more_subjects

    fleet, entry = pending.fleet, pending.fleet.entries.first()
    fleets.update_fleet(fleet, people.manager, name=SECRET)
    services.correct(entry, people.staff, failed=150, reason=SECRET)
    return {
        "fleet": fleet.pk,
        "entry": entry.pk,
        "recommendation": requesting.request_review(fleet, people.manager).pk,
        "person": people.viewer.pk,
        "token": tokens.create_token(people.staff, "Script")[0].pk,
    } | more_subjects(fleet, people)


@pytest.fixture(autouse=True)
def _no_swallowed_failures(caplog):
    """A step that fails after a write is only logged, so that the write stands."""
    yield
    records = caplog.get_records("call")
    assert not [
        record.getMessage() for record in records if record.name == "fleetcadence.write_path"
    ]


@pytest.fixture
def as_person(people):
    """`as_person("staff")` is a client signed in as that person."""

    def sign_in(name):
        client = Client()
        client.force_login(getattr(people, name), "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in
