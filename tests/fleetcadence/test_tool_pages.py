"""The commands on the toolbox's pages in the manual print what those pages say."""

import re

import pytest

from fleetcadence.cli import main
from tests.support import ROOT


@pytest.mark.parametrize("tool", ["sample", "checkout", "fit", "plan", "compliance"])
def test_the_examples(tool, capsys, tmp_path, monkeypatch):
    page = (ROOT / "docs" / "tools" / f"{tool}.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for rows in re.findall(r"```csv\n(.*?)```", page, re.DOTALL):
        (tmp_path / "lives.csv").write_text(rows)
    examples = re.findall(r"^\$ fleetcadence (.*?)\n(.*?)^(?=\$|```|\.\.\.)", page, re.M | re.S)

    assert examples
    for line, printed in examples:
        assert main(line.split()) == 0
        assert capsys.readouterr().out.startswith(printed)
