"""An order goes in parts on smaller trucks when those that take it whole are gone."""

import pytest

from solver import Priority
from tests.solver.days import customer, day, item, solved, truck

BIG = truck(400, 100, 100, "Big", count=1)


def order(name, **rest):
    return customer(name, items=[item(100, 100, 100, quantity=4)], **rest)


@pytest.mark.parametrize(
    "vans",
    [
        [truck(200, 100, 100, "Van", count=2)],
        [truck(200, 100, 100, "Van", count=1, max_trips=2)],
        [truck(200, 100, 100, f"Van {n}", plate=f"AB {n}") for n in (1, 2)],
    ],
)
def test_both_orders_are_served(vans):
    plan = solved(day([order("A"), order("B")], BIG, *vans))
    assert (plan.unserved, len(plan.split), len(plan.trucks)) == ((), 1, 3)


def test_no_van_goes_out_for_half_an_order():
    plan = solved(day([order("A"), order("B")], BIG, truck(300, 100, 100, "Van", count=1)))
    assert [trip.vehicle for trip in plan.trucks] == ["Big"]


def test_the_more_urgent_order_gets_the_vans():
    orders = [order("A", priority=Priority.LOW), order("B", priority=Priority.HIGH), order("C")]
    plan = solved(day(orders, BIG, truck(200, 100, 100, "Van", count=3)))
    assert [entry.customer for entry in plan.unserved] == ["A"]


def test_vans_that_cannot_be_in_time_stay_home():
    late = truck(200, 100, 100, "Van", count=2, shift_start=600)
    plan = solved(day([order("A", window_end=300), order("B", window_end=300)], BIG, late))
    assert (len(plan.unserved), len(plan.trucks)) == (1, 1)


@pytest.mark.parametrize("price, trips", [(30, 1), (50, 3)])
def test_two_vans_go_only_if_they_cost_less_than_the_carrier(price, trips):
    orders = [order("A"), order("B", carrier_cost=price)]
    plan = solved(day(orders, BIG, truck(200, 100, 100, "Van", count=2)))
    assert (len(plan.trucks), plan.cost) == (trips, 20 + min(price, 40))
