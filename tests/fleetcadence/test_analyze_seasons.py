from benchmarks.made_up_seasons import START, Story, season
from tests.fleetcadence.terminal import answer, words


def test_analyze_warns_of_seasons_once_it_has_seen_them(capsys, tmp_path):
    story, path = Story(12_000, 7, 36, factor=season(0.5)), tmp_path / "log.csv"
    months = enumerate(zip(story.quotas(), story.failures(1, 1)[0], strict=True))
    rows = [f"{START + month},{due},{failed}" for month, (due, failed) in months]
    path.write_text("\n".join(["month,inspected,failed", *rows]), encoding="utf-8")
    command = capsys, "analyze --units 12000 --interval 7 --established", path
    found = answer(*command)

    assert found["reviews"][0]["warnings"] == []
    assert found["current"]["warnings"][0].startswith("Failures follow the seasons.")
    assert "Warning: Failures follow the seasons." in words(*command)
