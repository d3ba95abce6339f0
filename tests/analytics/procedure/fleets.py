"""Short ways to write a fleet's history. Months are counted from `START`, which is month 0."""

from hypothesis import strategies as st

from analytics.procedure import History, Month, Procedure, Settings, Tally

START = Month.of(2020, 1)


def fleet(units=6000, interval=6, *, established=True, **settings):
    return Procedure(units, interval, START, established=established, settings=Settings(**settings))


def work(procedure, failures):
    """Do all that is due for a month for each count of failures, and return the closes."""
    return [procedure.step(procedure.opening.due, failed) for failed in failures]


def reviews(closes):
    """(month, kind) for each review that ran."""
    return [(close.round.month - START, close.review.kind) for close in closes if close.review]


def history(months, units=600, interval=6, *, established=True, **changes):
    """Each of `months` is the rest of a `Tally`: (inspected, failed[, group])."""
    return History(
        units=units,
        interval_months=interval,
        start_month=START,
        established=established,
        tallies=[Tally(START + index, *counts) for index, counts in enumerate(months)],
        **changes,
    )


@st.composite
def lives(draw, most_units=60, *, named=True, shrinking=True, most_months=20):
    """(units, interval, established, months). A month is (units, interval, inspected, named)."""
    start = units, interval = draw(st.integers(1, most_units)), draw(st.integers(1, 8))
    months = []
    for index in range(draw(st.integers(1, most_months))):
        event = draw(st.integers(0, 9)) if index else 0
        if event == 8:
            units = draw(st.integers(1 if shrinking else units, max(units, most_units) + 5))
        if event == 9:
            interval = draw(st.integers(1, 8))
        inspected = draw(st.sampled_from([-(-units // interval), 0]) | st.integers(0, units))
        groups, left = {}, inspected
        for number in draw(st.sets(st.integers(1, interval), max_size=2 if named else 0)):
            groups[number] = draw(st.integers(0, left))
            left -= groups[number]
        months.append((units, interval, inspected, groups))
    return *start, draw(st.booleans()), months
