"""A unit that is due stays due until it is inspected or retired, and late work stays late."""

from collections import deque
from dataclasses import dataclass, field, replace
from random import Random

import pytest
from hypothesis import given

from analytics.procedure import History, Roster, replay, summarize
from fleet.unit_sets import Order, numbers_in
from tests.analytics.procedure.fleets import START, fleet, lives
from tests.analytics.procedure.plain_roster import PlainRoster


def named(units):
    return set(numbers_in(units).tolist())


@dataclass
class Records:
    """A roster's records. Units are named 0, 1, 2… as they are listed, and months count from 0."""

    entered: dict
    intervals: dict
    looks: list = field(default_factory=list)
    left: dict = field(default_factory=dict)
    orders: dict = field(default_factory=dict)

    def roster(self):
        def days(months):
            return {unit: None if at is None else (START + at).first_day for unit, at in months}

        roster = summarize(
            [unit for unit, _ in self.looks],
            [(START + month).first_day for _, month in self.looks],
            [False] * len(self.looks),
            start_month=START,
            in_service=days(self.entered.items()),
            out_of_service=days(self.left.items()),
        )
        orders = {(START + month).index: Order(order) for month, order in self.orders.items()}
        return replace(roster, orders=orders)

    def rounds(self, month, roster=None):
        history = History(
            units=1,
            interval_months=1,
            start_month=START,
            interval_changes={START + at: months for at, months in self.intervals.items()},
            roster=roster or self.roster(),
        )
        return replay(history, closed_through=START - 1, current_month=START + month).rounds

    def owed(self, month):
        queue = self.rounds(month)[month].by_unit.queue
        return named(queue.due()), named(queue.late())


def live(random, months):
    """Yields the records, the month, and the units let off, after each thing that happens."""
    records = Records(dict.fromkeys(range(random.randint(0, 20))), {0: random.randint(1, 6)})
    for month in range(months):
        yield records, month, set()
        if month and random.random() < 0.2:
            records.intervals[month] = random.randint(1, 6)
            yield records, month, None
        for _ in range(random.randint(0, 4)):
            # Last month's paperwork comes in as often as this month's.
            when, event = max(month - random.randint(0, 1), 0), random.random()
            serving = [
                unit
                for unit, entered in records.entered.items()
                if unit not in records.left and (entered or 0) <= when
            ]
            chosen = random.sample(serving, min(random.choice([1, 1, 4]), len(serving)))
            if event < 0.1:
                records.entered[len(records.entered)], chosen = when, []
            elif event < 0.2:
                order = random.sample(list(records.entered), len(records.entered))
                records.orders[month], chosen = order, []
            elif event < 0.3:
                chosen = [unit for unit in chosen if (unit, month) not in records.looks]
                records.left |= dict.fromkeys(chosen, when)
            else:
                if event < 0.7:
                    due = sorted(records.owed(when)[0].intersection(serving))
                    chosen = [unit for unit in due if random.random() < 0.9]
                records.looks += [(unit, when) for unit in chosen]
                if when < month and records.intervals.keys() & {month}:
                    # A new group that reaches into last month's work takes the first of all of it.
                    chosen += [unit for unit, at in records.looks if at == when]
            yield records, month, set(chosen)


@pytest.mark.parametrize("seed", range(25))
def test_nothing_that_happens_to_one_unit_lets_another_off(seed):
    due, late = set(), set()
    for records, month, let_off in live(Random(seed), months=10):
        now_due, now_late = records.owed(month)
        # A new interval takes effect at once, so it may put off what is due but not yet late.
        assert now_due >= (late if let_off is None else due - let_off)
        assert now_late >= late - (let_off or set())
        assert now_late <= now_due
        assert not now_due & {*records.left, *(u for u, at in records.looks if at == month)}
        due, late = now_due, now_late


@pytest.mark.parametrize("seed", range(25))
def test_the_sets_equal_a_plain_walk_through_each_unit(seed):
    *_, (records, last, _) = live(Random(100 + seed), months=14)
    plain = PlainRoster(sum(at is None for at in records.entered.values()))
    for month, done in enumerate(records.rounds(last)[: last + 1]):
        plain.open(records.intervals.get(month, plain.interval), records.orders.get(month))
        for unit in (unit for unit, at in records.entered.items() if at == month):
            plain.send_back(unit, is_new=True)
        for unit in (unit for unit, at in records.looks if at == month):
            plain.send_back(unit)
        for unit in (unit for unit, at in records.left.items() if at == month):
            plain.units[unit].has_left = True

        queue = done.by_unit.queue
        assert (named(queue.due()), named(queue.late())) == (plain.due, plain.late)
        assert (done.remaining, done.by_unit.still_late) == (len(plain.due), len(plain.late))
        in_a_group = sorted(unit for units in queue.turns().values() for unit in named(units))
        assert in_a_group == sorted(name for name, unit in plain.units.items() if not unit.has_left)


@pytest.mark.parametrize("seed", range(10))
def test_each_later_group_is_what_falls_due_if_the_work_is_kept_up(seed):
    *_, (records, now, _) = live(Random(200 + seed), months=6)
    _, *turns, done = records.rounds(now)[now].by_unit.queue.turns().values()
    records.looks += [(unit, now) for unit in records.owed(now)[0]]
    again = {unit for unit, at in records.looks if at == now} | named(done)
    for month, units in enumerate(turns[1:], now + 1):
        due, _ = records.owed(month)
        assert due - again == named(units)
        records.looks += [(unit, month) for unit in due]
        again |= due


def test_a_retirement_dated_last_month_does_not_shrink_a_new_intervals_first_group():
    records = Records(dict.fromkeys(range(12)), {0: 3, 1: 4}, [(unit, 0) for unit in range(4)])
    assert records.owed(1)[0] == {4, 5, 6}
    records.left[11] = 0
    assert records.owed(1)[0] == {4, 5, 6}


def test_a_roster_of_counts_alone_takes_its_units_as_done_in_order():
    looks = [
        (unit, month) for month in (0, 1, 3, 4) for unit in range(month % 3 * 2, month % 3 * 2 + 2)
    ]
    records = Records(dict.fromkeys(range(6)) | {6: 1}, {0: 3}, looks, left={4: 4})
    counts = Roster(START, records.roster().months)
    assert records.rounds(6, counts) == records.rounds(6)
    assert [done.opening.late for done in records.rounds(6, counts)[:7]] == [0, 0, 0, 2, 1, 2, 2]


@given(lives(named=False, shrinking=False))
def test_with_counts_each_unit_that_is_due_stays_due_until_the_round_reaches_it(life):
    units, interval, established, months = life
    procedure = fleet(units, interval, established=established)
    ring, left_over = deque(range(units)), set()
    for units, interval, inspected, _ in months:
        due = set(list(ring)[: procedure.opening.due])
        ring += range(len(ring), units)
        procedure.change_size(units)
        assert due <= set(list(ring)[: procedure.opening.due])

        procedure.change_interval(interval)
        opening, in_line = procedure.opening, list(ring)
        assert set(in_line[: opening.late]) == left_over
        if opening.cut.month == opening.month:
            assert opening.due >= min(opening.late + opening.group.size, units)
        left_over = set(in_line[inspected : opening.due])
        assert procedure.step(inspected, None).round.remaining == len(left_over)
        ring.rotate(-inspected)


@given(lives(named=False, most_units=400))
def test_with_counts_removals_take_no_more_than_their_share_of_the_late_units(life):
    units, interval, established, months = life
    procedure = fleet(units, interval, established=established)
    for units, interval, inspected, _ in months:
        before = procedure.opening
        procedure.change_size(units)
        kept, after = min(units / before.units, 1), procedure.opening
        assert -1e-9 < after.late - before.late * kept < 1
        assert after.due > before.due * kept - 1
        procedure.change_interval(interval)
        procedure.step(inspected, None)
