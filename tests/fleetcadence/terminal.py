"""Running the `fleetcadence` command, in this process or in its own."""

import json
import subprocess
import sys

from fleetcadence.cli import main
from tests.support import ROOT


def words(capsys, line, *more):
    status = main([*line.split(), *map(str, more)])
    output = capsys.readouterr()
    assert (status, output.err) == (0, "")
    return output.out


def answer(capsys, line, *more):
    return json.loads(words(capsys, line, *more, "--json"))


def refusal(capsys, line, *more):
    status = main([*line.split(), *map(str, more)])
    output = capsys.readouterr()
    assert (status, output.out, output.err.count("\n")) == (2, "", 1)
    return output.err


def in_its_own_process(line, *more, python_flags=()):
    command = [sys.executable, *python_flags, "-m", "fleetcadence", *line.split(), *map(str, more)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)


def packages_imported_by(line, *more):
    result = in_its_own_process(line, *more, python_flags=["-X", "importtime"])
    assert result.returncode == 0, result.stderr
    return {row.rpartition("|")[2].strip().partition(".")[0] for row in result.stderr.splitlines()}
