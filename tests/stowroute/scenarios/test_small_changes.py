"""A change by hand or in a what-if leaves the rest alone, and says what it did."""

from dataclasses import replace

import pytest

import solver
from solver import Box, ByCarrier, Plan
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.scenarios import what_if
from stowroute.scenarios.fair_comparison import WhatIf, solve_fairly
from stowroute.views.plans.dock_work import dock_work_in_words
from stowroute.views.plans.summary import notices
from tests.solver.days import customer, day, item, truck


def cube(owner, x=0, z=0):
    return Box(customer=owner, item="box", x=x, y=0, z=z, length=10, width=10, height=10)


def after_moving(stop, **where):
    """C stands at the cab with B on it, and A by the door. D has a truck of its own."""
    problem = day([customer(name, n) for n, name in enumerate("ABCD", 1)], truck(40, 10, 20))
    first = solver.build_truck(problem, "van", "ABC", [cube("C"), cube("B", z=10), cube("A", 10)])
    plan = Plan(trucks=(first, solver.build_truck(problem, "van", "D", [cube("D")])))
    moved = solver.move_stop(problem, plan, stop, from_truck=0, **where)
    return dock_work_in_words(Result(problem, plan), Result(problem, moved))


def test_a_move_says_how_many_boxes_must_move_and_which_sheets_are_out_of_date():
    assert after_moving("A", to_truck=1, position=0) == [
        "1 box must move on or off a truck. All others keep their places.",
        "If you have printed sheets or labels for Truck 1; Truck 2, they are out of date.",
    ]
    assert after_moving("C", to_truck="van", position=0) == [
        "2 boxes must move: 1 on or off a truck, and 1 to another place in the same truck.",
        "If you have printed sheets or labels for Truck 1, they are out of date.",
    ]
    assert after_moving("B", to_truck=0, position=0)[0] == "Every box keeps its place."
    assert after_moving("B", to_truck=0, position=2)[0].endswith("move to another place in the same truck.")


def with_a_carrier():
    """B and C would be cheaper on a truck of their own."""
    problem = day([customer(name, carrier_cost=50) for name in "ABC"])
    trip = solver.build_truck(problem, "van", "A", [cube("A")])
    return Result(
        problem, Plan(trucks=(trip,), by_carrier=tuple(ByCarrier(customer=c, cost=50) for c in "BC"))
    )


def steadily(base, changed):
    settings = Settings(time_limit=1, threads=1)
    return solve_fairly(WhatIf(base=base, against="", changed=changed, settings=settings, steady=True))


def test_the_carrier_keeps_its_orders_and_takes_a_late_one_at_its_price():
    base = with_a_carrier()
    found = steadily(base, what_if.with_orders(base.problem, [*base.problem.customers, customer("far", 900)]))
    assert found.plan.by_carrier == (*base.plan.by_carrier, ByCarrier(customer="far", cost=50))
    assert (found.plan.trucks, found.account.moved) == (base.plan.trucks, 0)


def test_a_late_order_gets_a_price_only_where_all_orders_share_one():
    problem = with_a_carrier().problem
    first, *others = problem.customers

    def prices(problem, *customers):
        return [c.carrier_cost for c in what_if.with_orders(problem, customers).customers]

    withdrawn, own = replace(first, carrier_cost=None), customer("own", carrier_cost=7)
    assert prices(problem, withdrawn, own, customer("late")) == [None, 7, 50]
    assert prices(problem, replace(withdrawn, order_id="1, 2")) == [100]  # each order has its price
    twice = replace(problem, customers=[replace(first, order_id="1, 2", carrier_cost=100), *others])
    assert prices(twice, customer("late")) == [50]
    assert prices(replace(problem, customers=[own, *others]), customer("late")) == [None]


def test_a_stop_that_must_leave_the_carrier_or_go_to_it_is_counted():
    base = with_a_carrier()
    a, b, c = base.problem.customers
    changed = replace(base.problem, customers=[replace(a, needs=["crane"]), replace(b, carrier_cost=None), c])
    found = steadily(base, changed)
    assert ({entry.customer for entry in found.plan.by_carrier}, found.account.moved) == ({"A", "C"}, 2)


@pytest.mark.parametrize("locked", [0, 1])
@pytest.mark.parametrize(
    ("second", "fault"),
    [
        ([], "it carries the order of B, which was dropped"),
        ([customer("B", items=[item(quantity=2)])], "the boxes of B have changed"),
        ([customer("B", window_end=12)], ".*reaches B at"),
    ],
)
def test_a_lock_on_one_trip_is_tested_on_all_of_its_truck(locked, second, fault):
    problem = day([customer("A"), customer("B")], truck(max_trips=2))
    shift = solver.build_shift(problem, "van", [(stop, [cube(stop)]) for stop in "AB"])
    changed = replace(problem, customers=[customer("A"), *second])
    with pytest.raises(InputError, match=f"second trip cannot stay as loaded: {fault}"):
        what_if.require_lockable(Result(problem, Plan(trucks=shift)), changed, [locked])


def test_a_box_that_goes_to_the_next_trip_must_come_off():
    problem = day([customer("A", 1), customer("B", 2)], truck(40, 10, 20, max_trips=2))
    plan = Plan(trucks=(solver.build_truck(problem, "van", "AB", [cube("B"), cube("A", 10)]),))
    moved = solver.move_stop(problem, plan, "A", from_truck=0, to_truck=0, as_next_trip=True, position=0)
    assert dock_work_in_words(Result(problem, plan), Result(problem, moved))[0].startswith(
        "1 box must move on or off"
    )


def test_an_order_that_a_lock_splits_is_not_called_too_large():
    problem = day([customer("A")], truck(100, 100, 100))
    plan = Plan(trucks=(solver.build_truck(problem, "van", "A", [cube("A")]),))
    more = replace(problem, customers=[customer("A", items=[item(quantity=2)])])
    found = solver.solve(more, start_from=plan, locked=[0], max_iterations=20, threads=1)
    assert "The order of A is split over trucks 1 and 2." in notices(Result(more, found))
