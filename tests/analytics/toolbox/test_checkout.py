"""Against Florio's equations as printed, integrated and searched by brute force."""

import json
import math
from dataclasses import asdict, astuple

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from analytics.toolbox.checkout import best_checkout, readiness_at
from fleet.limits import InputError

EXAMPLES = {
    (0.1, 0.2, 1): (1.1960, 0.7062, 1.0884, 2.0000),
    (0.1, 0.8, 2.3): (3.6888, 0.1826, 3.1891, 6.0663),
    (0.001, 0.05, 0.5): (3.1340, 0.9873, 2.7815, 7.0711),
}


def best(p, q, r, m=1):
    return best_checkout(hazard=p, damage=q, downtime=r, power=m)


def printed_readiness(t, p, q, r, m):
    """Equations 2.1 and 2.2."""

    def v(age):
        return math.exp(-p * age ** (m + 1))

    def failed(start, end):
        return quad(lambda age: 1 - v(age), start, end, epsabs=1e-13)[0]

    lost = failed(r, t) + (1 - q) * v(t) * failed(0, r) + q * r * v(t) + (1 - v(t)) * r
    return 1 - lost / t


def equation_2_4(t, p, q, r):
    z, v = math.sqrt(p), math.exp(-p * t * t)
    wear = (1 - q) * (1 + 2 * p * t * t) * v * math.erf(z * r)
    return math.erf(z * t) - math.erf(z * r) + wear - 2 * z / math.sqrt(math.pi) * t * v


def differences(name, inputs, m=1):
    def moved(place, factor):
        changed = [value * factor if i == place else value for i, value in enumerate(inputs)]
        return getattr(best(*changed, m), name)

    return [(moved(i, 1 + 1e-6) - moved(i, 1 - 1e-6)) / (2e-6 * inputs[i]) for i in range(3)]


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


@pytest.mark.parametrize(("inputs", "figures"), EXAMPLES.items())
def test_the_worked_examples(inputs, figures):
    found = best(*inputs)
    ours = found.interval, found.readiness, found.cubic_interval, found.kamins_interval

    assert ours == pytest.approx(figures, abs=5e-5)
    assert not found.on_boundary
    assert equation_2_4(found.equation_interval, *inputs) == pytest.approx(0, abs=1e-12)
    assert 9 <= round(100 * (1 - found.cubic_interval / found.interval)) <= 14


@given(powers_of_ten(-4, 0.5), st.floats(0, 1), st.floats(0.05, 3), st.sampled_from([0, 0.3, 1, 4]))
@example(3, 0.9, 2, 0)
@example(1, 1, 1.5, 1)
@settings(max_examples=60)
def test_no_interval_beats_the_best(p, q, r, m):
    found = best(p, q, r, m)
    assert found.interval >= r
    assert found.readiness == pytest.approx(printed_readiness(found.interval, p, q, r, m), abs=1e-9)
    for t in [*np.geomspace(r, 5 * found.interval, 20), 1.001 * found.interval]:
        printed = printed_readiness(t, p, q, r, m)
        assert printed <= found.readiness + 1e-8
        assert readiness_at(found, t) == pytest.approx(printed, abs=1e-7)


def test_readiness_against_a_simulation_of_the_cycles():
    random, found = np.random.default_rng(2), best(0.1, 0.2, 1)
    lives = found.scale * random.weibull(2, 400_000)
    passed = (np.roll(lives, 1) > found.interval) & (random.random(lives.size) > 0.2)
    ready = np.clip(np.minimum(lives, found.interval) - np.where(passed, 0, 1), 0, None)
    assert ready.mean() / found.interval == pytest.approx(found.readiness, abs=0.002)


@pytest.mark.parametrize("inputs", [*EXAMPLES, (1, 0.95, 1.2)])
def test_every_sensitivity_is_a_finite_difference(inputs):
    found = best(*inputs)
    assert astuple(found.sensitivity) == pytest.approx(differences("interval", inputs), rel=1e-5)
    cubic = differences("cubic_interval", inputs)
    assert astuple(found.cubic_sensitivity) == pytest.approx(cubic, rel=1e-5)


@pytest.mark.parametrize("m", [0, 0.5, 3])
def test_elasticities_for_any_power(m):
    inputs = (0.001, 0.05, 0.5)
    found = best(*inputs, m)
    slopes = np.array(differences("interval", inputs, m))

    assert astuple(found.elasticity) == pytest.approx(slopes * inputs / found.interval, rel=1e-5)
    assert (found.cubic_interval, found.equation_interval, found.sensitivity) == (None,) * 3


@pytest.mark.parametrize(("p", "q", "r"), EXAMPLES)
def test_the_cubics_sensitivities_are_the_papers(p, q, r):
    found, b = best(p, q, r), 1 - 2 * q
    t = found.cubic_interval
    by_p = -(t**3) / (q * r) * (t + r * b) ** 2 / (3 * t + 2 * r * b)
    by_q = r * (1 + 2 * p * t**2) ** 2 / (p * t * (2 * p * t**3 + 3 * t + 2 * r))
    by_r = (q - b * p * t**2) ** 2 / (p * t**2 * (3 * q - b * p * t**2))

    assert astuple(found.cubic_sensitivity) == pytest.approx((by_p, by_q, by_r))
    # Equation 4.4, with q where the paper has p.
    assert p * t**3 / (q - b * p * t**2) == pytest.approx(r)


def test_a_harmless_check_is_best_made_without_pause():
    found = best(0.1, 0, 1)
    assert (found.interval, found.on_boundary, found.elasticity) == (1, True, None)
    assert (found.cubic_interval, found.kamins_interval, found.equation_interval) == (0, 0, None)
    assert [warning.code for warning in found.warnings] == ["on-boundary"]


def test_on_the_boundary_the_equations_root_is_below_the_downtime():
    found = best(0.1, 0.05, 1)
    assert found.on_boundary
    assert 0.5 < found.equation_interval < found.interval == 1
    assert equation_2_4(found.equation_interval, 0.1, 0.05, 1) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("unit", [1e-5, 1, 1e9])
def test_a_scale_and_shape_say_the_same_in_any_unit(unit):
    found = best_checkout(scale=unit * 0.1**-0.5, shape=2, damage=0.2, downtime=unit)
    assert (found.interval / unit, found.readiness) == pytest.approx((1.1960, 0.7062), abs=5e-5)
    assert (found.hazard * unit**2, found.power) == pytest.approx((0.1, 1))


def test_rare_failures_lose_no_digits():
    assert best(1e-40, 0.1, 1).interval == pytest.approx((1.5 * 0.1 / 1e-40) ** (1 / 3), rel=1e-9)
    found = best(1e-40, 0.1, 1, m=0)
    assert found.interval == pytest.approx(found.kamins_interval, rel=1e-9)


@pytest.mark.slow
@given(
    st.one_of(
        st.fixed_dictionaries(
            {"hazard": powers_of_ten(-100, 12), "power": st.just(1) | st.floats(0, 999)}
        ),
        st.fixed_dictionaries(
            {"scale": powers_of_ten(-6, 12), "shape": st.just(2) | powers_of_ten(0, 3)}
        ),
    ),
    st.floats(0, 1) | powers_of_ten(-320, 0),
    powers_of_ten(-6, 12),
)
@settings(max_examples=500)
def test_any_input_in_range_gives_numbers(wear, damage, downtime):
    found = best_checkout(damage=damage, downtime=downtime, **wear)
    json.dumps(asdict(found), allow_nan=False)
    for other in downtime, max(downtime, 0.9 * found.interval), 1.1 * found.interval:
        assert 0 <= readiness_at(found, other) <= found.readiness + 1e-12 <= 1 + 1e-12


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"hazard": 0.1, "downtime": -1}, "downtime", "negative"),
        ({"hazard": 0.1, "downtime": 0}, "downtime", "not 0"),
        ({"hazard": 0.1, "damage": 1.2}, "damage", "0% to 100%"),
        ({"hazard": 0}, "hazard", "not 0"),
        ({"hazard": 0.1, "power": -0.5}, "power", "negative"),
        ({}, "scale", "how the part wears"),
        ({"scale": 10}, "shape", "both a scale and a shape"),
        ({"scale": 10, "shape": 2, "hazard": 1}, "hazard", "not both"),
        ({"scale": 10, "shape": 0.74}, "shape", "fail less as they age"),
    ],
)
def test_bad_input_names_its_cause(change, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        best_checkout(**{"damage": 0.2, "downtime": 1} | change)
    assert refusal.value.field == field
