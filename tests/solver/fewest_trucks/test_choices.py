"""Which trucks a load takes, and which boxes stay behind."""

from dataclasses import replace

import pytest

import solver
from solver import Priority
from tests.solver.days import cargo, customer, day, item, loaded, truck


def boxes(name, count, size=50, **rest):
    return customer(name, items=[item(size, 100, 100, quantity=count)], **rest)


def carried(plan):
    return {trip.vehicle: sorted(box.customer for box in trip.boxes) for trip in plan.trucks}


def test_of_as_many_trucks_the_cheapest_go():
    big, small = (
        truck(720, name="Big", payload=6000, fixed_cost=200),
        truck(600, name="Small", payload=4200, fixed_cost=120),
    )
    plan = loaded(cargo([item(60, 40, 50, weight=1000, quantity=8)], big, small))
    assert (plan.cost, plan.lower_bound) == (240, 2)


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_needs_are_matched(method, together):
    customers = [boxes("dry", 3), boxes("cold", 2, needs=["Fridge"]), boxes("odd", 1, needs=["crane"])]
    fleet = truck(200, name="plain", count=1), truck(100, name="cool", count=1, has=["fridge"], fixed_cost=5)
    problem = replace(day(customers, *fleet), routed=False, keep_together=together)
    plan = loaded(problem, 100, method=method, time_limit=3)
    assert carried(plan) == {"plain": ["dry"] * 3, "cool": ["cold"] * 2}
    assert [entry.reason for entry in plan.unserved] == ["It needs crane, which no available truck has."]
    bare = replace(problem, fleet=[replace(kind, has=()) for kind in fleet])
    assert [violation.rule for violation in solver.check(bare, plan)] == ["equipment"]


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_priorities_decide_what_stays_behind(method, together):
    customers = [
        boxes("low", 1, 100, priority=Priority.LOW),
        boxes("normal", 1, 55),
        boxes("high", 2, 15, priority=Priority.HIGH),
        boxes("large", 1, 90),
    ]
    problem = replace(day(customers, truck(count=1)), routed=False, keep_together=together)
    assert carried(loaded(problem, 100, method=method, time_limit=3)) == {"van": ["high", "high", "normal"]}
