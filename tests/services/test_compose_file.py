import json
import re
import subprocess
import sys

from tests.services.compose import FILE, SECRETS, SERVICES
from tests.support import ROOT


def test_the_file_meets_the_compose_specification_and_a_misspelt_copy_does_not(tmp_path):
    misspelt = tmp_path / "misspelt.yml"
    misspelt.write_text(FILE.read_text().replace("start_period", "start_after"))
    flags = ["--builtin-schema", "vendor.compose-spec", "--output-format", "json"]
    command = [sys.executable, "-m", "check_jsonschema", *flags, FILE, misspelt]
    report = json.loads(subprocess.run(command, capture_output=True).stdout)
    assert {error["filename"] for error in report["errors"]} == {str(misspelt)}
    assert report["parse_errors"] == []


def test_secrets_have_no_default_and_only_the_site_has_a_port():
    assert set(re.findall(r"\$\{(\w+):\?", FILE.read_text())) == set(SECRETS)
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]


def test_every_setting_reaches_the_containers():
    settings = (ROOT / "fleetcadence" / "settings.py").read_text()
    read = set(re.findall(r'\b(?:env\.[\w.]+|_\w+)\(\s*"([A-Z_]+)"', settings))
    assert read - set(SERVICES["web"]["environment"]) == {"FLEETCADENCE_DEBUG", "FLEETCADENCE_DEMO"}


def test_the_image_runs_the_same_command_and_not_as_root():
    last_stage = (ROOT / "Dockerfile").read_text().rpartition("FROM ")[2]
    assert int(re.search(r"^USER (\d+)$", last_stage, re.M)[1]) > 0
    assert json.loads(re.search(r"^CMD (.+)$", last_stage, re.M)[1]) == SERVICES["web"]["command"]
