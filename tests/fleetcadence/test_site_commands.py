import json
import socket
import stat
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pytest

from tests.sites import run_command, running_site, site_environment
from tests.support import ROOT


def get(url, **headers):
    with urlopen(Request(url, headers=headers), timeout=30) as response:
        return response.read().decode()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site") / "data") as running:
        yield running


@pytest.mark.slow
def test_a_new_site_is_local_and_has_no_password_but_a_link(site):
    assert site.url.startswith("http://127.0.0.1:")
    assert site.passwords is None
    assert 'type="password"' in get(site.first_admin_link)
    assert json.loads(get(f"{site.url}healthz")) == {"status": "ok"}


@pytest.mark.slow
def test_errors_show_no_debugging_page(site):
    with pytest.raises(HTTPError) as refusal:
        get(f"{site.url}no-such-page/")

    assert "Nothing here" in refusal.value.read().decode()


@pytest.mark.slow
def test_only_its_owner_can_read_the_data_folder_and_the_key(site):
    folder = Path(site.data_dir)
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (folder, folder / "secret_key")]

    assert modes == [0o700, 0o600]


@pytest.mark.slow
def test_adduser_prints_a_working_token_as_its_last_line(site):
    added = run_command(site.data_dir, "adduser", "robot", "--print-token")

    token = added.stdout.splitlines()[-1]
    fleets = json.loads(get(f"{site.url}api/v1/fleets/", Authorization=f"Token {token}"))
    assert fleets["results"] == []

    again = run_command(site.data_dir, "adduser", "Robot")
    assert (again.returncode, again.stdout) == (2, "")
    assert again.stderr.startswith("fleetcadence: NAME: ")

    link = run_command(site.data_dir, "resetlink", "robot", FLEETCADENCE_SITE_URL=site.url).stdout
    assert link.startswith(site.url)


def test_a_port_in_use_is_one_plain_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run_command(tmp_path, "serve", "--port", str(taken.getsockname()[1]))

    assert result.returncode == 2
    assert "Address already in use. Choose another --port" in result.stderr
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FLEETCADENCE_SITE_URL", "fleet.example.com"),
        ("FLEETCADENCE_FROM_EMAIL", "The depot"),
        ("DATABASE_URL", "mysql://127.0.0.1/x"),
        ("DATABASE_URL", "postgres://me:secret/word@127.0.0.1/x"),
        ("EMAIL_URL", "smtp://me:secret/word@127.0.0.1:587"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, name, value):
    result = run_command(tmp_path, "adduser", "someone", **{name: value})

    assert result.returncode == 2
    assert result.stderr.startswith(f"fleetcadence: {name} must")
    assert "secret" not in result.stderr


@pytest.mark.slow
def test_the_demo_keeps_to_its_own_folder_and_never_reuses_a_password(tmp_path):
    real = tmp_path / "real.sqlite3"
    with running_site(tmp_path, "--demo", DATABASE_URL=f"sqlite:///{real}") as first:
        pass
    with running_site(tmp_path, "--demo") as second:
        pass

    assert [path.name for path in tmp_path.iterdir()] == ["demo"]
    assert len({*first.passwords.values(), *second.passwords.values()}) == 6
    assert (first.process.returncode, first.first_admin_link) == (0, None)


@pytest.mark.slow
def test_djangos_deployment_checks_are_clean_for_an_https_site(tmp_path):
    result = subprocess.run(
        [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"],
        env=site_environment(tmp_path, FLEETCADENCE_SITE_URL="https://fleet.example.com"),
        capture_output=True,
        text=True,
    )

    assert result.returncode == 0, result.stderr
