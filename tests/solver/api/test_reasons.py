"""A reason says what kept the order behind, and nothing else."""

from dataclasses import replace

import pytest

import solver
from solver import Plan, Unserved
from solver.common.wording import Reason
from solver.finishing import remedies
from tests.solver.days import customer, day, item, solved, truck

VAN = truck(count=1, payload=100)
CART = truck(name="cart", count=1, payload=10)


def heavy(names="AB", **more):
    return [customer(name, items=[item(weight=60)], **more) for name in names]


def test_a_full_truck_does_not_stay_home():
    problem = day(heavy(truck="van", route="R"), VAN, CART)
    for plan in (solved(problem), solver.adopt_routes(problem)):
        (left,) = plan.unserved
        assert left.reason.startswith("It is pinned to van. That truck is full")


def test_a_truck_that_stays_home_is_not_full():
    problem = day(heavy("A", truck="van"), replace(VAN, available=False), CART)
    for plan in (solved(problem), solver.adapt(problem, Plan(trucks=()))):
        assert "That truck stays home" in plan.unserved[0].reason


@pytest.mark.parametrize("seconds", [0, 60])
def test_an_idle_truck_is_named_even_with_no_time_for_remedies(seconds, monkeypatch):
    monkeypatch.setattr(remedies, "_LONGEST", seconds)
    (left,) = solved(day(heavy(), VAN, CART)).unserved
    assert "no way to send it on cart." in left.reason
    assert "No truck left" not in left.reason


def reason_for_b(problem, locked=0):
    """As if the search had placed only A."""
    plan = solved(replace(problem, customers=problem.customers[:1]))
    plan = replace(plan, unserved=(Unserved(customer="B", reason=Reason.NO_TRUCK_LEFT()),))
    return remedies.with_remedies(problem, plan, is_timed=False, locked=locked).unserved[0].reason


@pytest.mark.parametrize("van", [replace(VAN, count=2), replace(VAN, payload=200)])
def test_an_order_that_the_fleet_could_take_only_lacked_time(van):
    assert reason_for_b(day(heavy(), van)) == Reason.OUT_OF_TIME()


def test_more_time_does_not_open_a_locked_truck():
    assert reason_for_b(day(heavy(), replace(VAN, payload=200)), locked=1).startswith("No truck left")
