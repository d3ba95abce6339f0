"""The adaptive method's sums, redone from the printed page alone with none of the engine's code."""

import math
import re

import numpy as np
import pytest
from scipy import optimize, special, stats

from analytics.recommendations import deciding, requesting
from inspections.services import Draft, record
from tests.analytics.procedure import oracles
from tests.analytics.reports.paper import NUMBER, number
from tests.analytics.steps import correct, seen, waiting

approx = pytest.approx
pytestmark = [pytest.mark.slow, pytest.mark.one_database]


def numbers(pattern, text):
    return [number(each) for each in re.search(pattern.replace("#", f"({NUMBER})"), text).groups()]


class Belief:
    """The table of weights, by the constants and the instructions in step 1."""

    def __init__(self, part):
        text, printed = part.text.replace("−", "-"), part.steps
        low, high, self.step = numbers(r"ln λ from # to # in steps of #", text)
        *scatters, a, b, c = numbers(r"#, # and #, with starting shares of #, # and #", text)
        self.logs = np.arange(low, high + self.step / 2, self.step)
        self.rates, self.printed = np.exp(self.logs), printed
        self.scatters, self.shares = np.array(scatters)[:, None], np.array([a, b, c])[:, None]
        curve = self.rates * np.exp(-self.rates / printed["λ0"])
        curve /= curve.sum()
        if doubt := printed.get("g"):
            between = (self.rates >= printed["λ0"]) & (self.rates <= 1 / printed["T0"])
            curve = (1 - doubt) * curve + doubt * between / between.sum()
        self.table, self.after = self.shares * curve, []
        if "σ" in printed:
            blur = np.exp(-((self.logs[:, None] - self.logs) ** 2) / 2 / printed["σ"] ** 2)
            self.moves = (1 - printed["f"]) * blur / blur.sum(0) + printed["f"] / len(self.logs)
            self.follow([None] * int(printed["n0"]) + part.calendar)

    def follow(self, months):
        for month in months:
            taken = self.printed["p"] * self.table
            self.table = self.table - taken + self.shares * (self.moves @ taken.sum(0))
            if month:
                failed, mean, size = month[0], self.expected(month[1]), 1 / self.scatters**2
                logs = special.gammaln(failed + size) - special.gammaln(size)
                logs = logs + size * np.log(size / (size + mean))
                logs += failed * np.log(mean / (size + mean))
                self.table = self.table * np.exp(logs - logs.max())
                self.table /= self.table.sum()
            self.after.append(self.table)

    def expected(self, ages):
        ages, counts = np.unique(ages, return_counts=True)
        return -np.expm1(-np.outer(self.rates, ages)) @ counts

    def below(self, rates):
        edges = np.append(self.logs - self.step / 2, self.logs[-1] + self.step / 2)
        return np.interp(np.log(rates), edges, np.append(0, self.table.sum(0).cumsum()))

    def check_rates(self, printed):
        rates = [printed["λ5"], printed["λ50"], printed["λ95"]]
        assert self.below(rates) == approx([0.05, 0.5, 0.95], abs=1e-3)


def u(x):
    return 1 + np.expm1(-x) / x


def measure(part, rates, months):
    if "inspections find the share" in part.text:
        return 1 - np.exp(-rates * months)
    k, overhaul = part.steps.get("k"), part.steps.get("M")
    missed = u(rates * overhaul * (1 - k) / k) if k else 0
    return 1 - (1 - u(rates * months)) * (1 - missed)


def breach(part, rates, months, most=None):
    size, x = int(part.steps["N"]), rates * months
    most = int(part.steps["m"] if most is None else most)
    if "shifted binomial" not in part.text:
        return oracles.chance_of_more_than(most, size, x)
    a = -np.expm1(-x)
    working, b = size * a / x, 2 * a / 3
    t = working * a / (2 * b * (1 - b))
    h = most + 1 - size + working + t * b
    return np.nan_to_num(stats.beta.cdf(b, h, t + 1 - h), nan=1.0) * (x > 1e-4)


def risk(part, belief, months, most=None):
    if "m" in part.steps:
        return belief.table.sum(0) @ breach(part, belief.rates, months, most)
    (target,) = numbers("the target of #,", part.text)
    critical = optimize.brentq(lambda rate: measure(part, rate, months) - target, 1e-9, 50)
    return 1 - belief.below(critical)


def check_bands(part, belief):
    months = part.steps["t"]
    row = rf"(?<!\S)({NUMBER}) (\d\.\d{{7}}) (\d\.\d{{5}}) (\d\.\d{{5}}) (\d\.\d{{5}})"
    cells = np.array([list(map(number, each)) for each in re.findall(row, part.text)])
    ends, at_ends, weights, chances, products = cells.T
    weight, chance, product, total = numbers("– – # # # Risk 1 #", part.text)
    at_rate = breach if "m" in part.steps else measure

    assert 4 <= len(ends) <= 11
    assert at_ends == approx(at_rate(part, ends, months), abs=2e-5)
    assert [*weights.cumsum(), 1 - weight] == approx(belief.below([*ends, ends[-1]]), abs=1e-3)
    assert [*products, product] == approx([*weights * chances, weight * chance], abs=2e-5)
    assert products.sum() + product == approx(total, abs=6e-5)
    assert total == approx(risk(part, belief, months), rel=0.02, abs=2e-5)
    if "m" in part.steps:
        assert np.all((chances <= at_ends + 1e-5) & (chances >= np.append(0, at_ends[:-1]) - 1e-5))


def recommended(paper):
    """The whole review, from the records to the months."""
    part = paper.part("The review, step by step")
    printed, belief = part.steps, Belief(part)
    belief.check_rates(printed)
    check_bands(part, belief)
    visit, alpha, in_force, standing = "single visits" in part.text, *map(printed.get, "αTA")
    (margin,), (ceiling,) = (
        numbers("the risk is #·α", part.text),
        numbers("ceiling of #", part.text),
    )

    def indicated(table):
        belief.table = table
        return optimize.brentq(lambda t: risk(part, belief, t) - margin * alpha, 0.01, 999) - visit

    latest = [
        table
        for table, month in zip(belief.after[:-4:-1], part.calendar[::-1], strict=False)
        if month
    ]
    *earlier, now = map(indicated, latest[::-1] or [belief.table])
    supported, least = (
        max(min(math.floor(months), 2 * in_force, ceiling), 1)
        for months in (now, min([now, *earlier]))
    )
    at_standing = risk(part, belief, standing + visit)
    if "Emergency update" in paper.text:
        result = min(standing, supported)
    elif at_standing > alpha:
        result = supported
    else:
        result = least if "First review" in paper.text and least >= 7 * standing / 6 else standing

    assert [printed["T2"], printed["T3"]] == approx([now, min([now, *earlier])], rel=0.005)
    assert printed["r(A)"] == approx(at_standing, rel=0.02, abs=1e-5)
    assert [printed[name] for name in ("S", "L", "Result")] == [supported, least, result]
    assert printed["t"] == result + visit
    return result


@pytest.fixture
def adaptive(make_fleet, people):
    """A fleet whose `tallies` run up to December 2022."""

    def make(tallies, **values):
        start = f"{2023 - math.ceil(len(tallies) / 12)}-{-len(tallies) % 12 + 1}"
        fleet = make_fleet(start, method="adaptive", **values)
        drafts = [Draft(fleet.start_month + at, *tally) for at, tally in enumerate(tallies)]
        record(fleet, people.staff, drafts)
        return seen(fleet)

    return make


GAPS = [(10, None), (10, 0), (10, 1), (0, 0), (17, 0), (13, None), *[(10, 0)] * 9, (10, 1), (10, 0)]
VALVES = [(2, 0)] * 17 + [(2, 1)] + [(2, 0)] * 18
PROOF_TESTS = {"units": 24, "goal": "average", "target": 0.02, "confidence": 0.7}
FLEETS = {
    "large": ([(1000, 150)] * 12, {}),
    "lengthened": ([(100, 1)] * 3, {"units": 300, "interval_months": 3}),
    "gaps": (GAPS, {"units": 40, "interval_months": 4, "single_visit": True}),
    "none allowed": ([(2, 0)] * 12, {"units": 8, "interval_months": 4}),
    "average": (VALVES, PROOF_TESTS | {"starting_rate": 0.0015}),
    "coverage": (VALVES, PROOF_TESTS | {"target": 0.04, "coverage": 0.9, "overhaul_months": 60}),
    "found": (VALVES, {"units": 24, "goal": "found", "target": 0.1, "confidence": 0.9}),
    "no records": ([(2, None)] * 2, PROOF_TESTS | {"starting_rate": 0.0015}),
}


@pytest.mark.parametrize("name", FLEETS)
def test_a_review(adaptive, people, read, name):
    tallies, values = FLEETS[name]
    fleet = adaptive(tallies, **values)
    first = name in ("large", "lengthened")
    row = waiting(fleet) if first else requesting.request_review(fleet, people.manager)

    assert recommended(read(row)) == row.recommended_months


@pytest.mark.parametrize(
    ("name", "says"), [("coverage", "Time that a unit is failed"), ("found", "Found failed at")]
)
def test_other_goals_name_their_own_measure(adaptive, read, name, says):
    fleet = adaptive(FLEETS[name][0], **FLEETS[name][1])
    paper, review = read(fleet), read(fleet.status.latest)
    now, belief = paper.part(says), Belief(paper.part("The latest review"))
    belief.follow(now.calendar)

    for text in paper.text, review.text:
        assert says in text
        assert not re.search(r"(?<!share )failed in service|may be failed at once", text, re.I)
    check_bands(now, belief)
    printed = now.steps
    assert belief.below(printed["λU"]) == approx(fleet.confidence, abs=1e-3)
    assert printed["FU"] == approx(measure(now, printed["λU"], 12), rel=1e-5)
    assert printed["F"] == approx(belief.table.sum(0) @ measure(now, belief.rates, 12), rel=1e-3)


def check_trigger(part, belief):
    """`belief` has followed every month up to the end of the window."""
    printed, window = part.steps, part.calendar
    table, each = belief.after[-len(window) - 1], [belief.expected(ages) for _, ages in window]
    total, failed = sum(each), sum(count for count, _ in window)
    mean = (table * total).sum()
    scatter = (table * belief.scatters**2 * sum(one**2 for one in each)).sum()
    variance = mean + (table * total**2).sum() - mean**2 + scatter
    assert [printed[name] for name in "DμV"] == approx([failed, mean, variance], rel=1e-3)

    mean, variance = printed["μ"], printed["V"]
    size, q = mean**2 / (variance - mean), 1 - mean / variance
    luck = stats.nbinom(size, 1 - q)
    mine = [size, q, luck.sf(failed - 1), luck.isf(printed["L"]) / printed["n"]]
    assert [printed[name] for name in "sqPH"] == approx(mine, rel=1e-3)
    return printed["P"] < printed["L"]


def test_an_emergency_and_its_trigger(adaptive, read):
    row = waiting(adaptive([(1000, 80)] * 22 + [(1000, 90), (1000, 400)]))
    paper = read(row)
    trigger = paper.part("Emergency trigger")

    assert check_trigger(trigger, Belief(paper.part("The review, step by step")))
    assert "so the trigger fired" in trigger.text
    assert recommended(paper) == row.recommended_months < 12


def check_now(paper, belief, fleet):
    now = paper.part("Failed in service now")
    printed = now.steps
    belief.check_rates(printed)
    check_bands(now, belief)
    most, months = printed["m"], printed["t"]
    assert risk(now, belief, months, most) <= 0.05 < risk(now, belief, months, most - 1)
    assert printed["FU"] == approx(most / 300) == approx(seen(fleet).status.upper_limit)
    assert printed["F"] == approx(belief.table.sum(0) @ u(belief.rates * months), rel=1e-3)


def test_a_fleets_report_carries_the_belief_on_unless_the_records_were_corrected(
    adaptive, people, read
):
    fleet = adaptive([(50, 4)] * 11, units=300, interval_months=6)
    paper = read(fleet)
    belief, later = Belief(paper.part("The latest review")), paper.part("in service now").calendar
    belief.follow(later)

    assert len(later) == 5
    check_now(paper, belief, fleet)
    assert not check_trigger(paper.part("Emergency check of December 2022"), belief)

    deciding.approve(waiting(fleet), people.manager)
    correct(fleet, "2022-03", failed=3)
    correct(fleet, "2022-04", failed=5)
    paper = read(fleet)
    check_now(paper, Belief(paper.part("Failed in service now")), fleet)
