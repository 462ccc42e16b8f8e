import math
import time
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import solver
from solver import Box, Rules
from solver.checking.plans import truck_violations
from solver.exact.layout import Layout
from solver.exact.one_truck import judge, pieces_of
from solver.exact.scip import new_model
from solver.packing.packer import Packer
from tests.solver.days import ALL_RULE_SETS, assert_loading_order, cargo, customer, day, item, loaded, truck

APPENDIX_A = {
    "1": [(30, 5, 7)],
    "2": [(29, 8, 15)],
    "3": [(33, 15, 16), (36, 5, 6)],
    "4": [(15, 15, 17)],
    "5": [(13, 7, 15), (15, 10, 8)],
    "6": [(20, 9, 16), (12, 14, 12), (27, 11, 6)],
}


def appendix_a():
    orders = {name: [item(*size, id=str(size)) for size in sizes] for name, sizes in APPENDIX_A.items()}
    customers = [customer(name, items=items) for name, items in orders.items()]
    return day(customers, truck(100, 25, 30), rules=Rules(support=False, fragility=False)), orders


def test_the_model_of_appendix_a_gives_51():
    problem, orders = appendix_a()
    limits = time.monotonic() + 120, np.zeros(1, np.int64)
    verdict = judge(problem, problem.fleet[0], pieces_of(orders), limits, shortest=True)
    assert verdict.least_length == (verdict.blocks["x"] + verdict.blocks["length"]).max() == 51
    assert judge(problem, truck(50, 25, 30), pieces_of(orders), limits).least_length == math.inf


def test_the_loading_metres_of_a_truck():
    problem, orders = appendix_a()
    boxes = Packer(problem.rules).load_boxes(problem.fleet[0], orders, 16)
    van = solver.build_truck(problem, "van", list(orders), boxes)
    shortest = solver.shortest_load(problem, van, time_limit=60)
    assert (shortest.length, shortest.lower_bound) == (51, 51)
    assert solver.check(problem, solver.Plan(trucks=(replace(van, boxes=shortest.boxes),))) == []
    assert_loading_order(shortest.boxes)


def test_a_load_too_large_for_the_model_is_bounded_by_its_volume():
    problem = cargo([item(30, 30, 30, quantity=45)], truck(300, 100, 100))
    shortest = solver.shortest_load(problem, loaded(problem).trucks[0], time_limit=0.2)
    assert (shortest.length, shortest.lower_bound) == (150, 122)


def test_an_illegal_truck_is_refused():
    problem = cargo([item()])
    with pytest.raises(ValueError, match="It is empty"):
        solver.shortest_load(problem, solver.build_truck(problem, "van", [], []))


def test_a_later_box_may_stand_nearer_the_door_at_another_height():
    def crate(name, length, fragile):
        return item(length, 10, 10, id=name, fragile=fragile, rotation="fixed")

    orders = {
        "1": [crate("upper front", 10, True)],
        "2": [crate("upper back", 20, False)],
        "3": [crate("lower front", 10, True), crate("lower back", 20, False)],
    }
    problem = day([customer(name, items=items) for name, items in orders.items()], truck(30, 10, 20))
    limits = time.monotonic() + 120, np.zeros(1, np.int64)
    assert judge(problem, problem.fleet[0], pieces_of(orders), limits).blocks is not None


@pytest.mark.parametrize("rules", ALL_RULE_SETS, ids=str)
def test_the_model_allows_two_boxes_exactly_where_the_checker_does(rules):
    orders = {"1": [item(1, 1, 1, fragile=True)], "2": [item(1, 1, 1)]}
    problem = day(
        [customer(name, items=items) for name, items in orders.items()], truck(2, 1, 3), rules=rules
    )
    for places in product(product(range(2), range(3)), repeat=2):
        model = new_model()
        layout = Layout(model, pieces_of(orders), (2, 1, 3), rules)
        layout.fill_one_truck()
        boxes = []
        for name, ends, (x, z) in zip(orders, layout.ends, places, strict=True):
            model.addCons(ends[0] == x + 1)
            model.addCons(ends[2] == z + 1)
            boxes.append(Box(customer=name, item="box", x=x, y=0, z=z, length=1, width=1, height=1))
        is_legal = not truck_violations(problem, solver.build_truck(problem, "van", list(orders), boxes))
        model.optimize()
        assert (model.getStatus() == "optimal") == is_legal, places
