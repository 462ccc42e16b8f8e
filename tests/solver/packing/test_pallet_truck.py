"""Where picked units may stand in a truck."""

import random
from dataclasses import replace

import pytest

import solver
from solver import Box, LoadUnit, Plan, Rules, build_truck, check
from tests.solver.days import SAFE, cargo, customer, day, item, loaded, solved, truck

BIN = LoadUnit(name="bin", length=1000, width=800, max_height=900, walls=True, stackable=True, tare=30)
ARCHES = {"arch_start": 2000, "arch_length": 800, "arch_height": 300, "width_between_arches": 1200}
CASES = item(400, 300, 300, id="case", weight=5, quantity=2, load_unit="bin")
CRATE = item(1000, 800, 900, id="crate")


def faults(*placed, **body):
    """Each entry is (stop, "bin" or "crate", x, y, z). Stops are visited in the order of the alphabet."""
    customers = [customer(stop, items=[CASES if what == "bin" else CRATE]) for stop, what, *_ in placed]
    problem = day(customers, truck(4000, 1800, 2000, **body), load_units=[BIN])
    units = solver.build_units(problem)
    names, size = {unit.customer: unit.id for unit in units}, {"length": 1000, "width": 800, "height": 900}
    boxes = [Box(customer=s, item=names.get(s, "crate"), x=x, y=y, z=z, **size) for s, _, x, y, z in placed]
    trip = build_truck(solver.with_units(problem, units), "van", sorted(c.id for c in customers), boxes)
    return [found.message.kind.name for found in check(problem, Plan(trucks=(trip,), units=units))]


def test_a_unit_stands_on_the_floor_or_squarely_on_another():
    assert faults(("B", "bin", 0, 0, 0), ("A", "bin", 0, 0, 900)) == []
    assert faults(("B", "bin", 0, 0, 0), ("A", "crate", 0, 0, 900)) == []
    assert faults(("B", "crate", 0, 0, 0), ("A", "bin", 0, 0, 900)) == ["UNIT_NOT_SQUARE"]
    assert faults(("B", "bin", 0, 0, 0), ("A", "bin", 50, 0, 900)) == ["UNIT_NOT_SQUARE"]


def test_an_upper_unit_is_not_lifted_over_goods_that_stay():
    stack = ("C", "bin", 0, 0, 0), ("A", "bin", 0, 0, 900)
    assert faults(*stack, ("B", "crate", 1000, 0, 0)) == ["UNIT_OUT_OF_REACH"]
    assert faults(*stack, ("B", "crate", 1000, 0, 0), doors=("rear", "left")) == []


def test_a_unit_passes_between_the_arches_or_through_a_side_door():
    assert faults(("A", "bin", 0, 0, 0), **ARCHES) == ["UNIT_BEHIND_ARCH"]
    assert faults(("A", "crate", 0, 0, 0), **ARCHES) == []
    assert faults(("A", "bin", 0, 300, 0), **ARCHES) == faults(("A", "bin", 2800, 0, 0), **ARCHES) == []
    assert faults(("A", "bin", 0, 0, 0), doors=("rear", "right"), **ARCHES) == []


def bins(count):
    return item(1000, 800, 900, id="load", weight=100, quantity=count, load_unit="bin")


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_units_go_two_high_where_the_floor_is_short(method):
    problem = cargo([bins(8)], truck(2000, 1700, 2000), rules=SAFE, load_units=[BIN])
    (trip,) = loaded(problem, 20, method=method).trucks
    assert sorted(box.z for box in trip.boxes) == [0] * 4 + [900] * 4


def test_units_of_eight_stops_go_two_high_too():
    customers = [customer(f"C{n}", 10 + n, items=[bins(1)]) for n in range(8)]
    assert len(solved(day(customers, truck(2000, 1700, 2000), rules=SAFE, load_units=[BIN])).trucks) == 1


def test_a_unit_is_not_put_on_a_box_to_save_a_truck():
    items = [bins(1), replace(CRATE, floor_only=True)]
    assert len(loaded(cargo(items, truck(1000, 800, 2000), load_units=[BIN]), 50).trucks) == 2


def test_a_unit_too_wide_for_the_arches_is_left_with_that_reason():
    narrow = truck(3000, 1800, 2000, **ARCHES | {"width_between_arches": 700})
    (left,) = loaded(cargo([bins(1)], narrow, load_units=[BIN]), 10).unserved
    assert "between the wheel arches" in left.reason


@pytest.mark.parametrize("doors", [("rear",), ("rear", "right"), ("left",)])
@pytest.mark.parametrize("rules", [SAFE, Rules(lifo=False, support=False, fragility=False)])
def test_units_among_boxes_arches_and_collections(doors, rules):
    draw = random.Random(str(doors))
    goods = [bins(1), bins(2), replace(bins(1), collect=True), item(500, 400, 450, weight=9, quantity=4)]
    customers = [
        customer(f"C{n}", draw.uniform(-9, 9), draw.uniform(-9, 9), [draw.choice(goods)]) for n in range(12)
    ]
    van = truck(4000, 1800, 2000, doors=doors, **ARCHES)
    plan = solved(day(customers, van, rules=rules, load_units=[BIN]), 30)
    assert not plan.unserved
    assert len(plan.trucks) <= 4
