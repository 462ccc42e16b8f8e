"""A limit on how many boxes rest on each other."""

import random
from dataclasses import replace

import pytest

import solver
from solver import Box, Plan
from tests.solver.days import SAFE, cargo, item, loaded, random_day, solved, truck


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_every_method_of_loading_keeps_it(method):
    plan = loaded(cargo([item(100, 100, 10, quantity=6, max_layers=2)]), 100, method=method, time_limit=3)
    assert (len(plan.trucks), plan.lower_bound) == (3, 3)


@pytest.mark.parametrize(("order", "rules"), [("wss", ["layers"]), ("sws", []), ("ssw", [])])
def test_it_counts_boxes_of_any_kind_from_this_one_up(order, rules):
    problem = cargo([item(id="w", max_layers=2), item(id="s", quantity=2)])
    boxes = [
        Box(customer="", item=name, x=n, y=0, z=10 * n, length=10, width=10, height=10)
        for n, name in enumerate(order)
    ]
    plan = Plan(trucks=(solver.build_truck(problem, "van", (), boxes),))
    assert [violation.rule for violation in solver.check(problem, plan)] == rules


@pytest.mark.parametrize("method", solver.METHODS)
@pytest.mark.parametrize("seed", range(2))
def test_every_method_of_routing_keeps_it(method, seed):
    draw, problem = (
        random.Random(seed),
        random_day(seed, 5 if method == "exact" else 12, **({"rules": SAFE} if seed else {})),
    )
    flat = [
        replace(
            c,
            items=[
                replace(i, height=4, quantity=3, weight=1, max_layers=draw.choice([1, 2, 3, None]))
                for i in c.items
            ],
        )
        for c in problem.customers
    ]
    assert not solved(replace(problem, customers=flat), 200, method=method, time_limit=2).unserved


@pytest.mark.parametrize("seed", range(4))
def test_many_mixed_boxes_keep_it(seed):
    draw = random.Random(seed)
    items = [
        item(
            *(draw.randint(10, 30) for _ in range(3)),
            id=str(n),
            quantity=draw.randint(5, 30),
            max_layers=draw.choice([2, 3, None]),
        )
        for n in range(8)
    ]
    assert not loaded(cargo(items, truck(150)), 100).unserved
