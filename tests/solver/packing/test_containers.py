"""A container's weight along its length."""

import random
from dataclasses import replace

import pytest

import solver
from solver import Box, Compartment, Plan, Rules, build_truck, check
from solver.packing.packer import Packer
from tests.solver.days import SAFE, cargo, customer, day, item, loaded, solved, truck

BOX = truck(6000, 2000, 2000, container=True, payload=28000)
BALANCE = Rules(balance=True)


def cube(weight, quantity=1, id="cube", **rest):
    return item(1000, 1000, 1000, id=id, weight=weight, quantity=quantity, **rest)


def centre(problem, boxes):
    weights = [problem.customers_by_id[b.customer].items_by_id[b.item].weight for b in boxes]
    return sum(w * (b.x + b.length / 2) for w, b in zip(weights, boxes, strict=True)) / sum(weights)


def faults(weight, x, vehicle=BOX, rules=BALANCE, collect=False):
    problem = day([customer("A", items=[cube(weight, collect=collect)])], vehicle, rules=rules)
    box = Box(customer="A", item="cube", x=x, y=0, z=0, length=1000, width=1000, height=1000)
    return [str(f.message) for f in check(problem, Plan(trucks=(build_truck(problem, "van", "A", [box]),)))]


@pytest.mark.parametrize(("x", "holds"), [(2199, False), (2200, True), (2800, True), (2801, False)])
def test_the_centre_may_be_a_twentieth_of_the_length_from_the_middle(x, holds):
    assert (faults(2001, x) == []) == holds


def test_the_rule_is_for_containers_with_over_two_tonnes():
    assert faults(2000, 0) == faults(9000, 0, replace(BOX, container=False)) == []
    assert faults(9000, 0, rules=Rules()) == []
    assert faults(9000, 0) == [
        "The cargo's centre is 2.5 m ahead of the container's middle; the most is 0.3 m, 5 % of its length."
    ]
    assert "2.5 m behind the container's middle as it comes back" in faults(9000, 5000, collect=True)[0]


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_every_method_moves_a_short_load_to_the_middle(method):
    problem = cargo([cube(1200, 4)], BOX, rules=SAFE)
    (trip,) = loaded(problem, 20, method=method).trucks
    assert centre(problem, trip.boxes) == pytest.approx(3000, abs=300)


def test_a_light_load_stays_at_the_front_wall():
    (trip,) = loaded(cargo([cube(400, 4)], BOX, rules=SAFE)).trucks
    assert min(box.x for box in trip.boxes) == 0


@pytest.mark.parametrize("method", ["default", "extreme-points"])
def test_a_container_without_a_gap_has_its_walls_put_in_another_order(method):
    problem = cargo([cube(1500, 8, "steel"), cube(50, 16, "foam")], BOX, rules=BALANCE)
    (trip,) = loaded(problem, 20, method=method).trucks
    assert len(trip.boxes) == 24
    assert centre(problem, trip.boxes) == pytest.approx(3000, abs=300)


def test_lanes_that_share_no_cut_are_balanced_each_on_its_own():
    """Rows of 1,200 beside rows of 1,000 end together only at the doors."""
    fixed = {"rotation": "fixed", "stackable": False}
    items = [
        item(length, width, 1500, id=f"{length} {weight}", weight=weight, quantity=count, **fixed)
        for length, width, weight, count in [
            (1200, 1200, 2500, 1),
            (1200, 1200, 100, 4),
            (1000, 800, 2000, 2),
            (1000, 800, 100, 4),
        ]
    ]
    problem = cargo(items, BOX, rules=BALANCE)
    boxes = Packer(problem.rules).load_boxes(BOX, {"": items}, 16, may_repair=False)
    assert check(problem, Plan(trucks=(build_truck(problem, "van", (), boxes),))) == []


def test_what_cannot_be_balanced_is_left_with_that_reason():
    long = item(4000, 2000, 2000, id="tank", weight=100)
    problem = cargo([long, item(2000, 2000, 2000, weight=9000)], replace(BOX, count=1), rules=BALANCE)
    (left,) = loaded(problem, 50).unserved
    assert "Balance is in the way" in left.reason
    assert "the container's middle" in left.reason


@pytest.mark.parametrize("seed", range(4))
def test_routes_and_their_changes_keep_it_both_ways(seed):
    draw = random.Random(seed)
    customers = [
        customer(
            f"C{n}",
            draw.uniform(-30, 30),
            draw.uniform(-30, 30),
            [cube(draw.choice([80, 1100]), draw.randint(2, 4), collect=n < seed)],
        )
        for n in range(7)
    ]
    problem = day(customers, BOX, rules=SAFE)
    plan = solved(problem, 100)
    assert not plan.unserved
    for gone in range(0, 7, 3):
        fewer = replace(problem, customers=customers[:gone] + customers[gone + 1 :])
        adapted = solver.adapt(fewer, plan)
        assert (check(fewer, adapted), adapted.unserved) == ([], ())


def test_compartments_are_balanced_together():
    parts = Compartment(temperature="chilled"), Compartment(temperature="ambient")
    items = [cube(900, 2, "milk", temperature="chilled"), cube(900, 2, "beer")]
    problem = cargo(items, replace(BOX, compartments=parts), rules=SAFE)
    (trip,) = loaded(problem, 20).trucks
    assert centre(problem, trip.boxes) == pytest.approx(3000, abs=300)


def test_the_shortest_load_is_the_length_that_it_takes_in_the_middle():
    problem = cargo([cube(900, 4)], BOX, rules=BALANCE)
    size = {"length": 1000, "width": 1000, "height": 1000}
    row = [Box(customer="", item="cube", x=x, y=0, z=0, **size) for x in range(1000, 5000, 1000)]
    shortest = solver.shortest_load(problem, build_truck(problem, "van", (), row))
    assert (shortest.length, shortest.lower_bound) == (1000, 1000)
    assert centre(problem, shortest.boxes) == pytest.approx(3000, abs=1)


def test_what_lies_stays_on_the_floor_and_carries_nothing_whatever_rules_are_off():
    pipes = solver.Item(id="pipe", diameter=1000, length=6000, quantity=2)
    problem = cargo([pipes, cube(1, 2)], BOX, rules=Rules(fragility=False))
    plan = loaded(problem, 50)
    assert len(plan.trucks) == 2
    assert {box.z for trip in plan.trucks for box in trip.boxes if box.item == "pipe"} == {0}
