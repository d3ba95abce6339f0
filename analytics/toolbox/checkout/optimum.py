"""The best interval, and the paper's shortcuts beside it."""

import math
from dataclasses import dataclass, replace

from analytics.cautions import Caution
from analytics.toolbox.checkout.cycle import Cycle, root
from analytics.toolbox.common import SHARE
from fleet.limits import InputError, Range

HAZARD = Range(1e-100, 1e12)
TIME = Range(0.000001, 1e12)
POWER = Range(0, 999)
# A shape below 1 is in range, so that its refusal can say what it means.
SHAPE = Range(0, POWER.high + 1)

_LOG_FLOAT = 700


@dataclass(frozen=True)
class Sensitivity:
    """How an interval moves with each input."""

    hazard: float
    damage: float
    downtime: float


@dataclass(frozen=True)
class Checkout:
    """`elasticity` is the percent change in `interval` for 1% more of an input.

    The two `sensitivity` fields are derivatives. They, `equation_interval` and `cubic_interval`
    are given for a power of 1 only. `hazard` is None if a scale and shape put it past a float.
    """

    hazard: float | None
    power: float
    scale: float
    shape: float
    damage: float
    downtime: float
    interval: float
    readiness: float
    on_boundary: bool
    elasticity: Sensitivity | None
    kamins_interval: float | None
    sensitivity: Sensitivity | None = None
    equation_interval: float | None = None
    cubic_interval: float | None = None
    cubic_sensitivity: Sensitivity | None = None
    warnings: tuple[Caution, ...] = ()


def best_checkout(
    *,
    damage: float,
    downtime: float,
    hazard: float | None = None,
    power: float | None = None,
    scale: float | None = None,
    shape: float | None = None,
) -> Checkout:
    """The interval, no shorter than `downtime`, that keeps a part ready for the most time.

    Survival is exp(−hazard·t^(power+1)), with a power of 1 unless given, or else is Weibull with
    this `scale` and `shape`. A check breaks a good part with chance `damage`.
    """
    hazard, power, scale, shape = _wear(hazard, power, scale, shape)
    SHARE.check("damage", damage)
    TIME.check("downtime", downtime)
    cycle = _cycle(scale, shape, damage, downtime)
    best = cycle.best()
    elasticities = cycle.elasticities(best) if best else None
    found = Checkout(
        hazard=hazard,
        power=power,
        scale=scale,
        shape=shape,
        damage=damage,
        downtime=downtime,
        interval=downtime * math.exp(best),
        readiness=cycle.readiness(best),
        on_boundary=best == 0,
        elasticity=Sensitivity(*elasticities) if elasticities else None,
        kamins_interval=math.sqrt(2 * damage * downtime) / math.sqrt(hazard) if hazard else None,
    )
    if hazard and power == 1:
        found = _with_cubic(_with_equation(found, hazard, cycle), hazard)
    return replace(found, warnings=_warnings(found))


def readiness_at(checkout: Checkout, interval: float) -> float:
    """The share of the time that the same part is ready at another interval. Equation 2.2."""
    if not checkout.downtime <= interval < math.inf:
        raise InputError("interval", "Must be a time no shorter than the downtime.")
    cycle = _cycle(checkout.scale, checkout.shape, checkout.damage, checkout.downtime)
    return cycle.readiness(math.log(interval / checkout.downtime))


def interval_with_damage(checkout: Checkout, damage: float) -> float:
    cycle = _cycle(checkout.scale, checkout.shape, damage, checkout.downtime)
    return checkout.downtime * math.exp(cycle.best())


def _cycle(scale: float, shape: float, damage: float, downtime: float) -> Cycle:
    return Cycle(shape * math.log(downtime / scale), shape, damage)


def _wear(
    hazard: float | None, power: float | None, scale: float | None, shape: float | None
) -> tuple[float | None, float, float, float]:
    """Both ways to describe the wear, from either."""
    if scale is None and shape is None:
        if hazard is None:
            raise InputError("scale", "Say how the part wears: a scale and shape, or a hazard.")
        power = 1.0 if power is None else power
        HAZARD.check("hazard", hazard)
        POWER.check("power", power)
        return hazard, power, math.pow(hazard, -1 / (power + 1)), power + 1
    if hazard is not None or power is not None:
        field = "power" if hazard is None else "hazard"
        raise InputError(field, "Give a scale and shape, or a hazard and power, but not both.")
    if scale is None or shape is None:
        field = "scale" if scale is None else "shape"
        raise InputError(field, "A Weibull life needs both a scale and a shape.")
    TIME.check("scale", scale)
    SHAPE.check("shape", shape)
    if shape < 1:
        raise InputError(
            "shape",
            f"Must be 1 or more. A shape of {shape:.4g} means that parts fail less as they age, "
            "and this method is for parts that wear or fail at a steady rate.",
        )
    log_hazard = -shape * math.log(scale)
    hazard = math.pow(scale, -shape) if abs(log_hazard) < _LOG_FLOAT else None
    return hazard, shape - 1, scale, shape


def _with_equation(found: Checkout, p: float, cycle: Cycle) -> Checkout:
    """Equation 2.4 is G′ = 0 for m = 1, so its root is the best interval unless it is below R."""
    if found.on_boundary:
        early = cycle.early_root()
        interval = None if early is None else found.downtime * math.exp(early)
        return replace(found, equation_interval=interval)
    t, by = found.interval, found.elasticity
    derivatives = by and Sensitivity(
        by.hazard * t / p, by.damage * t / found.damage, by.downtime * t / found.downtime
    )
    return replace(found, equation_interval=t, sensitivity=derivatives)


def _with_cubic(found: Checkout, p: float) -> Checkout:
    """The positive root of T³ + R(1 − 2q)T² = qR/p (3.2), and its derivatives (4.1 to 4.7)."""
    q, r = found.damage, found.downtime
    constant = q / (p * r * r)
    if constant < 1e-200:
        return replace(found, cubic_interval=0.0)
    # Measured from the least that T/R can be, where the left side is exactly zero.
    least, rest = max(2 * q - 1, 0), max(1 - 2 * q, 0)
    above = root(lambda y: (y + least) ** 2 * (y + rest) - constant, 0, 2 * math.cbrt(constant))
    t = r * (least + above)
    slope = t * (3 * t + 2 * r * (1 - 2 * q))
    derivatives = Sensitivity(
        hazard=-q * r / p / slope / p,
        damage=r * (2 * t * t + 1 / p) / slope,
        downtime=t * t / slope * t / r,
    )
    return replace(found, cubic_interval=t, cubic_sensitivity=derivatives)


def _warnings(found: Checkout) -> tuple[Caution, ...]:
    warnings = []
    if found.on_boundary:
        message = (
            "The best interval is on the boundary: it is the downtime itself, the shortest that "
            "the method allows. Wear outweighs the harm of a check, so sooner is always better."
        )
        warnings.append(Caution("on-boundary", message))
    if found.readiness < 0.5:
        message = (
            "Even at its best the part is ready less than half the time. It needs a longer life, "
            "a gentler check or a shorter downtime. Check too that all times are in one unit."
        )
        warnings.append(Caution("seldom-ready", message))
    return tuple(warnings)
