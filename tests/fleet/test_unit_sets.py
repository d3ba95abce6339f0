from hypothesis import given
from hypothesis import strategies as st

from fleet import unit_sets
from fleet.unit_sets import Order

numbers = st.lists(st.integers(0, 70) | st.integers(0, 20_000), unique=True)


@given(numbers)
def test_a_set_comes_back_from_its_text(members):
    units = unit_sets.from_text(unit_sets.to_text(unit_sets.of(members)))
    assert units == sum(2**number for number in members)
    assert unit_sets.numbers_in(units).tolist() == sorted(members)


@given(numbers, numbers, st.integers(0, 5), st.integers(0, 5))
def test_a_split_takes_the_listed_in_their_order_and_then_the_others(members, listed, one, two):
    in_order = [n for n in listed if n in members] + sorted(set(members) - set(listed))
    wanted = in_order[:one], in_order[one : one + two], in_order[one + two :]
    order = Order.from_text(Order(listed).to_text())
    assert order.split(unit_sets.of(members), [one, two]) == [*map(unit_sets.of, wanted)]
