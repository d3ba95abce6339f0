"""Each sum is redone from the printed page alone, with none of the engine's code."""

import math
import re

import numpy as np
import pytest
from scipy import optimize, stats

from analytics.recommendations import requesting
from inspections.rosters import units
from inspections.rosters.drafts import NewUnit
from tests.analytics.procedure import oracles
from tests.analytics.steps import seen, waiting
from tests.inspections.rosters.steps import look

approx = pytest.approx


def goal(paper):
    found = re.search(r"No more than ([\d.]+)% failed in service, with ([\d.]+)%", paper.text)
    return float(found[1]) / 100, float(found[2]) / 100


def expected_at(rate, ages):
    return np.sum(1 - np.exp(-rate * ages))


def observed_wait(part):
    """From the table of months to T₁, checking each printed step on the way."""
    printed, (inspected, failed, ages, expected) = part.steps, zip(*part.months, strict=True)
    assert tuple(map(len, ages)) == inspected
    n, every_age = sum(inspected), np.concatenate(ages)
    share = min(max(sum(failed), 0.25), n - 0.25) / n
    rate = optimize.brentq(lambda rate: expected_at(rate, every_age) - n * share, 1e-9, 50)
    wait = -math.log(1 - share) / rate

    assert [printed[name] for name in ("n", "D", "R", "λ", "T1")] == approx(
        [n, sum(failed), share, rate, wait], rel=2e-5
    )
    assert [expected_at(rate, month) for month in ages] == approx(expected, rel=2e-5)
    return wait


def formula_limit(printed, confidence):
    """Down the table as its words say, from K and the counts."""
    size, n, r, k = (printed[name] for name in "NnRK")
    x = -k * math.log(1 - r)
    r_beta = r + printed["Zβ"] * math.sqrt(r * (1 - r) / size)
    rho = -k * math.log(1 - r_beta)
    mine = {
        "x": x,
        "F": 1 - (1 - math.exp(-x)) / x,
        "F′": k * (1 - math.exp(-x) - x * math.exp(-x)) / (x**2 * (1 - r)),
        "Zα": stats.norm.ppf(confidence),
        "Rβ": r_beta,
        "ρ": rho,
        "SF²": (1 - math.exp(-rho)) ** 2 / (2 * size * rho),
        "SR²": r_beta * (1 - r_beta) / n,
    }
    mine["FU"] = mine["F"] + mine["Zα"] * math.sqrt(mine["SF²"] + mine["F′"] ** 2 * mine["SR²"])
    assert {name: printed[name] for name in mine} == approx(mine, rel=1e-5)
    return mine["FU"]


def breach(part, x):
    size, m = int(part.steps["N"]), int(part.steps["m"])
    if "With m = 0" in part.text:
        return 1 - np.exp(-x * size / 2)
    if "shifted binomial" not in part.text:
        return oracles.chance_of_more_than(m, size, x)
    a = 1 - np.exp(-x)
    u, b = size * a / x, 2 * a / 3
    t = u * a / (2 * b * (1 - b))
    h = m + 1 - size + u + t * b
    return stats.beta.cdf(b, h, t + 1 - h)


def exact_chance(part):
    printed, (z, weights, shares, exposures, chances, products) = part.steps, part.terms
    belief = stats.beta(printed["D"] + 1, printed["n"] - printed["D"])
    assert weights == approx(np.exp(-(z**2) / 2) / np.exp(-(z**2) / 2).sum(), abs=1e-7)
    assert shares == approx(1 - np.exp(-exposures / printed["K"]), rel=1e-5)
    if "turned round" in part.text:
        assert breach(part, exposures) == approx(stats.norm.cdf(z), abs=1e-4)
        mine = belief.sf(shares)
    else:
        assert shares == approx(belief.ppf(stats.norm.cdf(z)), rel=1e-4)
        mine = breach(part, exposures)
    assert chances == approx(mine, abs=1e-5)
    assert products == approx(weights * mine, abs=1e-5)
    assert float(re.search(r"Sum 1 (\S+)", part.text)[1]) == approx(weights @ mine, abs=2e-5)
    return weights @ mine


def recommended(paper):
    """The whole review, from the records to the months."""
    part, (target, confidence) = paper.part("The review, step by step"), goal(paper)
    printed, wait = part.steps, observed_wait(part)
    if "FU" in printed:
        assert formula_limit(printed, confidence) == approx(target, rel=1e-5)
    else:
        assert printed["m"] == math.floor(printed["N"] * target)
        assert exact_chance(part) == approx(1 - confidence, abs=3e-5)
    indicated = printed["K"] * wait - ("less 1 for single visits" in part.text)
    limits = [math.floor(indicated)]
    if "may not lengthen" in part.text:
        limits.append(printed["T"])
    if "half of a gain is taken" in part.text:
        limits.append(math.floor((printed["T"] + indicated) / 2))
    limits += [2 * printed["T"], int(re.search(r"No interval over (\d+)", paper.text)[1])]

    assert printed["T2"] == approx(indicated, rel=2e-5)
    assert [value for name, value in printed.items() if name.startswith("L")] == limits
    assert printed["Result"] == max(min(limits), 1)
    return indicated, printed["Result"]


@pytest.mark.slow
def test_the_reports_own_example_gives_its_seven_months(pending, read):
    assert recommended(read(pending)) == (approx(7.06, abs=0.005), 7)


@pytest.mark.slow
def test_unequal_waits_and_months_that_are_not_evidence(make_fleet, log, people, read):
    fleet = make_fleet(units=600, interval_months=6, single_visit=True, confidence=0.975)
    log(fleet, "2022-07", (100, 1), (0, 0), (170, 3), (130, None), (100, 0), (100, 2))
    row = requesting.request_review(fleet, people.manager)
    paper = read(row)

    assert recommended(paper) == (approx(row.indicated_months, rel=2e-5), row.recommended_months)
    assert "Aug 2022 0 – Not used: no inspections" in paper.text
    assert "Oct 2022 130 – Not used: failures not counted" in paper.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "tallies", "says"),
    [
        (12, [(4, 0)] * 12, "With m = 0"),
        (60, [(20, 1)] * 3, "For each unit in turn"),
        (900, [(300, 20)] * 3, "shifted binomial"),
        (900, [(60, 2)], "turned round"),
    ],
)
def test_the_exact_method(make_fleet, log, people, read, size, tallies, says):
    fleet = make_fleet(
        f"2022-{13 - len(tallies):02}", units=size, interval_months=3, method="exact"
    )
    log(fleet, str(fleet.start_month), *tallies)
    row = requesting.request_review(fleet, people.manager)
    paper = read(row)

    assert says in paper.text
    assert recommended(paper) == (approx(row.indicated_months, rel=2e-5), row.recommended_months)


@pytest.mark.slow
def test_a_roster_gives_real_ages_and_says_what_it_left_out(make_fleet, people, read):
    fleet = make_fleet("2022-07", units=12, interval_months=3, established=False)
    units.start_roster(fleet, people.manager, fleet.start_month, list(map(NewUnit, "ABCDEFGHIJKL")))
    for codes, day in [
        *[("ABCD", "07-10"), ("EFGH", "08-10"), ("IJKL", "09-10")],
        *[("BCD", "10-10"), ("EF", "11-01"), ("GH", "11-28"), ("IJKL", "12-10")],
    ]:
        look(fleet, people.staff, codes, f"2022-{day}")
    look(fleet, people.staff, "A", "2022-10-10", "failed")
    look(fleet, people.staff, "A", "2022-10-15")
    row = requesting.request_review(fleet, people.manager)
    paper = read(row)

    ages = np.concatenate([month[2] for month in paper.part("The review, step by step").months])
    assert ages * 30.4375 == approx([92] * 4 + [83] * 2 + [110] * 2 + [91] * 4, abs=0.001)
    assert "1 left out" in paper.text
    assert recommended(paper)[0] == approx(row.indicated_months, rel=2e-5)

    now = read(fleet).part("Failed in service now")
    assert now.steps["K"] == approx(2 * now.steps["A"] / observed_wait(now), rel=2e-5)
    assert exact_chance(now) <= 0.05
    assert now.steps["FU"] == approx(now.steps["m"] / 12) == approx(seen(fleet).status.upper_limit)


def calibrated_threshold(part):
    printed, (inspected, failed, ages, _) = part.steps, zip(*part.months, strict=True)
    expected, before = expected_at(printed["λ0"], np.concatenate(ages)), printed["D0"]
    luck = stats.nbinom(before + 0.5, before / (before + expected))
    most = max(count for count in range(int(sum(inspected))) if luck.sf(count - 1) >= 0.02)
    mine = {
        "N4": sum(inspected),
        "D4": sum(failed),
        "E4": expected,
        "s": before + 0.5,
        "q": expected / (expected + before),
        "c": most,
        "Pc": luck.sf(most - 1),
        "Pc+1": luck.sf(most),
        "H": most / sum(inspected),
        "R4": sum(failed) / sum(inspected),
    }
    assert {name: printed[name] for name in mine} == approx(mine, rel=1e-4)
    return mine["H"]


@pytest.mark.slow
def test_an_emergency_and_its_calibrated_trigger(emergency, read):
    paper = read(emergency)
    part = paper.part("Emergency trigger")

    assert part.steps["λ0"] == approx(-math.log(1 - 0.088) / 12)
    assert calibrated_threshold(part) < part.steps["R4"] == (3 * 88 + 250) / 4000
    assert "so the trigger fired" in part.text
    assert recommended(paper)[1] == 9
    assert read(emergency.fleet).text.count("so the trigger fired") == 1


@pytest.mark.slow
def test_the_published_trigger_reaches_further_back_than_its_review(make_fleet, log, read):
    fleet = make_fleet("2022-07", units=2000, interval_months=2, trigger="published")
    log(fleet, "2022-07", *[(1000, 70)] * 5, (1000, 250))
    paper = read(waiting(fleet))
    part = paper.part("Emergency trigger")

    assert [month[1] for month in part.months] == [70, 70, 70, 250]
    assert [month[1] for month in paper.part("The review, step by step").months] == [250]
    assert part.steps["H"] == approx(0.07 + stats.norm.isf(1 / 8) * math.sqrt(0.07 / 4000))


@pytest.mark.slow
def test_a_fleets_report_works_out_how_it_stands_now(steady, work, read):
    work(steady, "2023-01", 0.09)
    paper = read(steady)
    now, check = paper.part("Failed in service now"), paper.part("Emergency check of January 2023")

    assert now.steps["K"] == approx(2 * now.steps["A"] / observed_wait(now), rel=2e-5)
    assert formula_limit(now.steps, 0.95) == approx(seen(steady).status.upper_limit, rel=1e-5)
    assert calibrated_threshold(check) > check.steps["R4"]
    assert "did not fire" in check.text
    assert formula_limit(paper.part("The latest review").steps, 0.95) == approx(0.05, rel=1e-5)
