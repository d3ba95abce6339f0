import pytest

from analytics.toolbox.life import plan
from tests.fleetcadence.terminal import answer, packages_imported_by, refusal, words

PLAN = "plan --scale 6000 --shape 1.4 --duration 3000 --budget 1200 --cost-round 0.1"


@pytest.fixture
def file(tmp_path):
    def write(rows="0,100,3\n100,200,7\n200,300,9\n300,,31\n"):
        path = tmp_path / "life.csv"
        path.write_text(f"lower,upper,count\n{rows}")
        return path

    return write


def test_fit(capsys, file):
    found = answer(capsys, "fit --at 200 --confidence 90%", file())
    assert (found["scale"], found["shape"]) == pytest.approx((445.521, 1.86723), rel=3e-6)
    assert found["log_likelihood"] == pytest.approx(2 - found["aic"] / 2)
    assert found["estimates"]["reliability"]["value"] == pytest.approx(0.7992, abs=1e-4)
    assert (found["confidence"], found["turnbull"][-1]["failed"]) == pytest.approx((0.9, 0.38))
    assert answer(capsys, "fit --distribution Exponential", file())["shape"] == 1
    assert words(capsys, "fit", file()).startswith(
        "These units wear out. The Weibull shape is 1.87"
    )


def test_fit_refusals(capsys, file, tmp_path):
    said = refusal(capsys, "fit --json", file("1000,,50"))
    assert "no failures" in said
    assert "reliability at 1,000 is at least 0.9418" in said
    assert "Line 2, column “upper”" in refusal(capsys, "fit", file("9,5,1"))
    assert "--at: A time cannot be negative" in refusal(capsys, "fit --at -1", file())
    assert "No such file" in refusal(capsys, "fit", tmp_path / "none.csv")


def test_plan(capsys):
    found = answer(capsys, PLAN, "--looks", "6,4", "--runs", 500, "--seed", 7)
    guess = {"scale": 6000, "shape": 1.4, "duration": 3000, "budget": 1200, "cost_round": 0.1}
    assert found == plan(**guess, looks=[6, 4], runs=500, seed=7)
    said = words(capsys, PLAN, "--seed", 7)
    assert said.startswith("Test 334 units and look 4 times")
    assert "10,000 runs, with seed 7" in said
    assert "--budget: It buys no unit" in refusal(capsys, PLAN, "--budget", 1)


@pytest.mark.slow
def test_neither_starts_django(file):
    assert "django" not in packages_imported_by("fit", file())
    assert "django" not in packages_imported_by(PLAN, "--runs", 100)
