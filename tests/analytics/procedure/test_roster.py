import csv
import math
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from analytics.procedure import History, InputError, Month, Stage, Tally, replay, summarize
from analytics.procedure.evidence import gather
from fleet.summaries import Summary, Track
from fleet.unit_sets import numbers_in
from tests.analytics.procedure.fleets import START
from tests.support import LAMP_FAILURES, real_data


def day(month, number=15):
    return (START + month).first_day.replace(day=number)


def run(rows, interval, *, through=None, tallies=(), start=0, history=None, **roster):
    roster = summarize(
        *(zip(*rows, strict=True) if rows else [[]] * 3), start_month=START + start, **roster
    )
    values = {"units": 1, "interval_months": interval, "tallies": tallies} | (history or {})
    closed = None if through is None else START + through
    return replay(History(start_month=START, roster=roster, **values), closed_through=closed)


def listed(units):
    return dict.fromkeys(range(units))


def on_schedule(tallies, units, first_month=0):
    """Each tally's units, in the order of the round, spread through its month."""
    rows, place = [], 0
    for tally in tallies[first_month:]:
        days = ((tally.month + 1).first_day - tally.month.first_day).days
        for rank in range(tally.inspected):
            when = tally.month.first_day + timedelta(int(days * (rank + 0.5) / tally.inspected))
            rows.append((place % units, when, rank < tally.failed))
            place += 1
    return rows


def test_the_cruise_ships_give_their_known_evidence():
    with real_data("cruise-ships.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    roster = summarize(
        [row["cruise_ship"] for row in rows],
        [datetime.strptime(row["date"] + "Z", "%m/%d/%Y%z").date() for row in rows],
        [int(row["score"]) <= 85 for row in rows],
    )
    history = History(units=196, interval_months=6, start_month=roster.start_month, roster=roster)
    rounds = replay(history).rounds
    evidence = gather(rounds)
    assert (evidence.inspected, evidence.failed) == (3363, 82)
    assert sum(done.by_unit.first_looks for done in rounds) == 196
    assert sum(done.by_unit.repair_checks for done in rounds) == 10
    assert sum(done.by_unit.failed for done in rounds) == 104


@pytest.mark.parametrize(
    ("established", "moves_in"), [(False, 0), (True, 0), (True, 5), (False, 7), (True, 15)]
)
@pytest.mark.parametrize(("units", "before", "after"), [(1200, 12, 7), (50, 6, 9), (5, 12, 8)])
def test_a_roster_on_schedule_recommends_what_its_tallies_do(
    units, before, after, established, moves_in
):
    random, tallies = np.random.default_rng(1), []
    for month in range(72):
        interval, turn = (before, month) if month < 26 else (after, month - 26)
        size = (turn + 1) * units // interval - turn * units // interval
        tallies.append(Tally(START + month, size, int(random.binomial(size, 0.08))))
    shared = {"established": established, "interval_changes": {START + 26: after}, "units": units}
    wanted = replay(History(interval_months=before, start_month=START, tallies=tallies, **shared))
    rows = on_schedule(tallies, units, moves_in)
    found = run(
        rows, before, through=71, tallies=tallies[:moves_in], start=moves_in, history=shared
    )

    assert len(wanted.reviews) >= 3
    for ours, theirs in zip(found.reviews, wanted.reviews, strict=True):
        assert (ours.month, ours.kind) == (theirs.month, theirs.kind)
        assert ours.indicated_months == pytest.approx(theirs.indicated_months, rel=0.01)
    assert [done.opening.stage for done in found.rounds] == [
        done.opening.stage for done in wanted.rounds
    ]
    if not moves_in:
        assert [(done.opening.due, done.opening.late) for done in found.rounds[:72]] == [
            (tally.inspected, 0) for tally in tallies
        ]
    assert found.failed_in_service().expected == pytest.approx(
        wanted.failed_in_service().expected, rel=0.01
    )


def test_the_reports_lamps_give_its_interval_as_a_roster():
    failures = [0] * 12 + list(LAMP_FAILURES)
    tallies = [Tally(START + month, 1000, failed) for month, failed in enumerate(failures)]
    [review] = run(on_schedule(tallies, 12_000), 12, history={"units": 12_000}).reviews
    assert review.indicated_months == pytest.approx(7.06, abs=0.02)


results = st.lists(
    st.tuples(st.integers(0, 7), st.dates(day(0, 1), day(30)), st.booleans()), max_size=80
)


@given(results, st.integers(1, 6), st.dictionaries(st.integers(0, 9), st.dates(day(-3), day(34))))
def test_evidence_and_ages_agree_with_a_plain_walk_through_each_unit(rows, interval, retired):
    result = run(rows, interval, through=30, out_of_service=retired)
    ages, failures, last = [], 0, {}
    for unit, when in sorted({row[:2] for row in rows}):
        failed = (unit, when, True) in rows
        if unit in last:
            waited = (when - last[unit][0]).days
            if not (last[unit][1] and waited <= (15 if interval == 1 else 30)):
                ages.append(waited / 30.4375)
                failures += failed
        last[unit] = when, failed

    evidence = gather(result.rounds)
    assert (evidence is None) == (not ages)
    if ages:
        assert (evidence.inspected, evidence.failed) == (len(ages), failures)
        share = min(max(failures, 0.25), len(ages) - 0.25) / len(ages)
        rate = brentq(lambda rate: -np.expm1(-rate * np.array(ages)).mean() - share, 0, 1e4)
        assert evidence.failure_rate == pytest.approx(rate, rel=0.005)

    end = day(31, 1)
    serving = [unit for unit in {*last, *retired} if retired.get(unit, end) >= end]
    if serving and set(serving) <= set(last):
        waits = [((end - last[unit][0]).days - 0.5) / 30.4375 for unit in serving]
        assert result.rounds[30].mean_age == pytest.approx(np.mean(waits))
        assert result.rounds[30].opening.units == len(serving)
        staying = [unit for unit in serving if retired.get(unit, date.max) >= day(32, 1)]
        overdue = [u for u in staying if Month.containing(last[u][0]) + interval < START + 31]
        assert result.rounds[31].opening.late == len(overdue)
    else:
        assert result.rounds[30].mean_age is None


@given(results)
def test_taking_a_unit_out_of_a_summary_leaves_no_trace(rows):
    summary, track = Summary(START), Track(day(2), day(20), [row[1:] for row in rows])
    summary.add(track)
    assert summary.months
    assert summary.members
    summary.add(track, -1)
    assert summary.months == summary.members == {}


@pytest.mark.parametrize(
    ("interval", "days", "is_evidence"), [(6, 30, 0), (6, 31, 1), (1, 15, 0), (1, 16, 1)]
)
def test_a_look_soon_after_a_failure_is_a_repair_check(interval, days, is_evidence):
    rows = [("a", day(0), True), ("a", day(0), False), ("a", day(0) + timedelta(days), False)]
    rounds = run(rows, interval).rounds
    assert sum(done.inspected for done in rounds if done.usable) == is_evidence
    assert sum(done.by_unit.repair_checks for done in rounds) == 1 - is_evidence


def test_a_unit_left_out_stays_due_however_many_others_are_done():
    rows = [
        (unit, day(month), False) for month in range(6) for unit in range(12) if unit or not month
    ]
    rounds = run(rows, 3).rounds
    assert [done.by_unit.still_late for done in rounds[:6]] == [0, 0, 0, 0, 1, 1]
    assert [done.remaining for done in rounds[:6]] == [0, 0, 1, 1, 1, 1]


def keep_up(interval, months, entered, left, missed=()):
    """Do what is due each month. Returns the months' rounds, and waits."""
    rows, waits = [], []
    since = {unit: Month.containing(when) - START if when else -1 for unit, when in entered.items()}
    for month in range(months):
        result = run(rows, interval, through=month, in_service=entered, out_of_service=left)
        due = 0 if month in missed else result.rounds[month].by_unit.queue.due()
        for unit in (list(entered)[number] for number in numbers_in(due)):
            rows.append((unit, day(month), False))
            waits.append(month - since[unit])
            since[unit] = month
    result = run(rows, interval, through=months, in_service=entered, out_of_service=left)
    return result.rounds[:months], waits


def test_the_work_evens_out_again_after_a_missed_month():
    rounds, _ = keep_up(4, 16, listed(40), {}, missed=[5])
    assert [done.opening.due for done in rounds] == [10] * 6 + [20] + [10] * 9
    assert [done.opening.late for done in rounds] == [0] * 6 + [10] + [0] * 9


def test_a_small_roster_that_changes_size_every_month_is_still_asked_for_every_unit():
    entered = listed(5) | {100 + month: day(month) for month in range(1, 48, 2)}
    left = {100 + month: day(month + 1) for month in range(1, 48, 2)}
    rounds, waits = keep_up(12, 48, entered, left)
    assert {done.opening.units for done in rounds} == {5, 6}
    assert (len(waits), max(waits)) == (20, 12)


@given(st.integers(0, 30), st.integers(1, 7), st.lists(st.integers(1, 12), max_size=12), st.data())
def test_doing_what_is_due_leaves_no_unit_waiting_past_the_interval(units, interval, joins, data):
    entered = listed(units) | {100 + n: day(month) for n, month in enumerate(joins)}
    left = {u: day(data.draw(st.integers(0, 14))) for u in entered if u % 4 == 3}
    rounds, waits = keep_up(interval, 15, entered, left)
    assert max(waits, default=0) <= interval
    for done in rounds:
        assert (done.opening.late, done.remaining) == (0, 0)
        queue, end = done.by_unit.queue, (done.month + 1).first_day
        serving = [u for u, at in entered.items() if (at or date.min) < end <= left.get(u, end)]
        assert sum(group.size for group in queue.groups(queue.turns())) == len(serving)


def test_the_first_round_waits_for_the_first_units_but_not_for_newcomers_or_leavers():
    rows = [(0, day(0), False), (1, day(1), True)]
    result = run(rows, 3, through=3, in_service=listed(3) | {9: day(1)}, out_of_service={2: day(3)})
    assert [(done.opening.stage, done.opening.stage_remaining) for done in result.rounds[:4]] == [
        (Stage.FIRST_ROUND, 3),
        (Stage.FIRST_ROUND, 2),
        (Stage.FIRST_ROUND, 1),
        (Stage.GATHERING, None),
    ]
    assert [done.opening.units for done in result.rounds[:4]] == [3, 4, 4, 3]
    assert math.isfinite(result.rounds[3].mean_age)


def test_records_on_the_wrong_side_of_the_move_are_refused():
    with pytest.raises(InputError, match="2020-01 is before the roster began, in 2020-02"):
        run([(0, day(0), False)], 6, start=1)
    with pytest.raises(InputError, match="From 2020-02 the fleet has a roster"):
        run([], 6, start=1, tallies=[Tally(START + 1, 1, 0)])
