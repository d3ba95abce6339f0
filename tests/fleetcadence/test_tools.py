import pytest

from tests.fleetcadence.terminal import answer, packages_imported_by, refusal, words

NOISE = "compliance 61 63 65 66 67 68 68.5 69 70 70.5 71 71.5 72 74"


def test_sample(capsys):
    found = answer(capsys, "sample --inspected 30 --found 0 --detection 80%")
    assert (found["estimate"], found["lower_bound"]) == pytest.approx((1, 0.881), abs=5e-4)
    line = "sample --inspected 30 --found 0 --population 300 --usage-from 900 --usage-to 1400"
    said = words(capsys, line, "--usage-measure", "landings")
    assert "At least 91% of units are good, with 95% confidence." in said
    assert "whose use is 900 to 1,400 landings" in said


def test_sample_sizes_and_plans_need_no_sample(capsys):
    found = answer(capsys, "sample --wanted-bound 95% --found 1 --defective 10% --reliability 0.9")
    assert (found["sample_size"]["inspected"], found["discovery_size"]["inspected"]) == (93, 22)
    assert found["double_plan"]["no_action"] == pytest.approx(0.4113, abs=5e-5)
    assert found["lower_bound"] is None
    assert "No sample can show" in words(capsys, "sample --wanted-bound 1")


def test_a_warning_is_printed(capsys):
    assert "Warning: Far fewer" in words(
        capsys, "sample --inspected 99 --found 0 --false-alarm 0.1"
    )


def test_checkout(capsys):
    found = answer(capsys, "checkout --hazard 0.1 --damage 0.2 --downtime 1")
    keys = "interval", "readiness", "cubic_interval", "kamins_interval"
    assert [found[key] for key in keys] == pytest.approx([1.196, 0.7062, 1.0884, 2], abs=5e-5)
    said = words(capsys, "checkout --scale 10 --shape 3 --damage 0 --downtime 1")
    assert "on the boundary" in said
    assert "for a constant failure rate only" in said


def test_compliance(capsys):
    found = answer(capsys, f"{NOISE} --upper-limit 80 --reliability 99.99% --slope 21.22967")
    assert (found["evidence"], found["confidence"]) == pytest.approx((3.674, 0.975), abs=5e-4)
    assert found["exact_confidence"] == pytest.approx(0.88, abs=0.01)
    said = words(capsys, f"{NOISE} --upper-limit 80 --reliability 0.9999")
    assert said.startswith("These results do not show that the limit is met.")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample", "--inspected: Say how many"),
        ("sample --inspected 5", "--found: Say how many"),
        ("sample --inspected 5 --found 0 --usage-from 3", "--usage-to: A range of use needs both"),
        ("sample --inspected 5 --found 0 --detection 0.1 --false-alarm 0.2", "--detection: Must"),
        ("checkout --hazard 0.1 --damage 0.2 --downtime -1", "--downtime: Cannot be negative"),
        ("checkout --hazard inf --damage 0.2 --downtime 1", "--hazard: Must be from"),
        ("compliance 5 --upper-limit 9 --reliability 0.9", "fleetcadence: Too few results"),
        ("compliance 5 -6 7 --upper-limit 9", "Result 2: Must be above zero"),
        ("compliance 5 6 7 --reliability 0.9", "--lower-limit: Give a lower or an upper limit"),
    ],
)
def test_bad_input(capsys, line, cause):
    assert cause in refusal(capsys, line)


@pytest.mark.slow
def test_the_tools_start_neither_django_nor_plotly():
    assert not {"django", "plotly"} & packages_imported_by("compliance 5 6 8 --upper-limit 9")
