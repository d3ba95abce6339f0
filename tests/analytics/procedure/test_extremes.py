"""No input within the limits gives NaN, infinity or an exception."""

import itertools
import math
from dataclasses import astuple

import pytest

from analytics.procedure import Settings, band, exact_upper_limit, indicated_interval, upper_limit
from fleet import limits
from tests.analytics.procedure.fleets import fleet

SIZES = [1, 2, 99, 501, 10_000_000]
METHODS = ["formula", "exact"]


def ends(allowed):
    return allowed.low, allowed.high


def samples(units):
    return {
        (inspected, failed)
        for inspected in (1, units, limits.SAMPLE.high)
        for failed in (0, 1, inspected // 2, inspected - 1, inspected)
    }


def goals(method):
    for target, confidence in itertools.product(ends(limits.TARGET), ends(limits.CONFIDENCE)):
        yield Settings(target=target, confidence=confidence, method=method)


@pytest.mark.parametrize("units", SIZES)
def test_limits(units):
    cases = samples(units), (*ends(limits.RATIO), 1), ends(limits.CONFIDENCE)
    for (inspected, failed), ratio, confidence in itertools.product(*cases):
        given = {"inspected": inspected, "confidence": confidence}
        assert 0 <= exact_upper_limit(units, failed, ratio, **given) <= 1
        for z_beta in (None, *ends(limits.Z_BETA)):
            found = upper_limit(units, failed, ratio, z_beta=z_beta, **given)
            assert all(map(math.isfinite, astuple(found)))
            assert 0 < found.expected <= found.upper_limit <= 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("units", SIZES)
def test_intervals_and_bands(units, method):
    for settings in goals(method):
        for inspected, failed in samples(units):
            found = indicated_interval(units, failed, 240, inspected=inspected, settings=settings)
            assert 0 <= found.indicated_months < math.inf
            assert found.ratio > 0 or (method == "exact" and failed == inspected)
        for inspected in (1, units, limits.SAMPLE.high):
            found = band(units, settings=settings, inspected=inspected)
            assert found is None or 0 <= found.low <= found.high <= 1


@pytest.mark.parametrize("trigger", ["calibrated", "published"])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("interval", [1, 240])
@pytest.mark.parametrize("units", [1, 10_000_000])
def test_a_fleet_that_lurches_between_extremes(units, interval, method, trigger):
    procedure = fleet(units, interval, method=method, trigger=trigger)
    everything, nothing = (units, units), (units, 0)
    months = [nothing, (1, 1), everything, *[(0, 0)] * 8, (1, 0), nothing, everything, (1, None)]
    for counts in months:
        close = procedure.step(*counts)
        for review in filter(None, (close.review, procedure.requested_review())):
            assert 0 <= review.indicated_months < math.inf
            assert 1 <= review.recommended_months <= 60
        assert close.trigger is None or 0 <= close.trigger.threshold <= 1
        in_service = procedure.failed_in_service()
        assert 0 < in_service.expected <= 1
        assert 0 <= in_service.upper_limit <= 1
