import pytest

from tests.api.client import refusal


def test_sample(api):
    usage = "usage_from=900&usage_to=1400&usage_measure=hours"
    proof = api.outsider.read(f"tools/sample/?inspected=30&found=0&population=300&{usage}")
    assert (proof["estimate"], proof["lower_bound"], proof["warnings"]) == (1, 0.91, [])
    assert proof["usage"] == {"low": 900, "high": 1400, "measure": "hours"}
    assert api.outsider.read("tools/sample/size/?wanted_bound=0.95&found=2")["inspected"] == 124
    assert api.outsider.read("tools/sample/discovery-size/?defective=0.1")["inspected"] == 22
    plan = api.outsider.read("tools/sample/double-plan/?reliability=0.99")
    assert plan["no_action"] == pytest.approx(0.9826, abs=5e-5)


def test_checkout(api):
    found = api.outsider.read("tools/checkout/?hazard=0.001&damage=0.05&downtime=0.5")
    assert (found["interval"], found["cubic_interval"]) == pytest.approx((3.134, 2.7815), abs=5e-5)
    found = api.outsider.read("tools/checkout/?scale=10&shape=3&damage=0&downtime=1")
    assert (found["on_boundary"], found["warnings"][0]["code"]) == (True, "on-boundary")


def test_compliance(api):
    claim = "lower_limit=1200&reliability=0.99&method=moments&skewness=-0.25"
    found = api.outsider.read(f"tools/compliance/?values=1970,2350,2700,3040,3210,3490&{claim}")
    assert found["confidence"] == pytest.approx(0.795, abs=5e-4)
    assert found["exact_confidence"] == pytest.approx(0.59, abs=0.01)
    assert (found["side"], found["method"], found["complies"]) == ("lower", "moments", False)


def test_bad_input_names_its_field_and_cause(api):
    for query, field, cause in [
        ("sample/?inspected=5&found=0&detection=0.1&false_alarm=0.1", "detection", "false-alarm"),
        ("sample/?inspected=5&found=0&usage_from=9&usage_to=1", "usage_to", "below the least"),
        ("checkout/?scale=5&shape=0.5&damage=0.1&downtime=1", "shape", "1 or more"),
        ("checkout/?hazard=nan&damage=0.1&downtime=1", "hazard", "a number"),
        ("compliance/?values=1,two,3&upper_limit=9", "values", "Result 2 must be a number"),
        ("compliance/?values=1&upper_limit=9", "values", "Too few"),
    ]:
        assert cause in refusal(api.outsider.get(f"tools/{query}"), field)
