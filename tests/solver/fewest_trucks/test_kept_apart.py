"""Temperatures and goods kept apart, in the fewest trucks."""

import random
from itertools import combinations, product

import pytest

import solver
from solver import Item, Temperature, Vehicle
from solver.for_app import why_split
from tests.solver.days import cargo, item, loaded, truck


def cube(id, quantity=1, **rest):
    return item(50, 50, 50, id, quantity=quantity, **rest)


def aboard(plan):
    return sorted(
        (trip.vehicle, sorted({each.item for each in trip.boxes + trip.counted})) for trip in plan.trucks
    )


DRUMS = [cube("Thinner", 2, group="solvent", apart_from="Oxidiser"), cube("Bleach", 2, group="oxidiser")]


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_two_trucks_are_proven_the_fewest(method):
    plan = loaded(cargo([*DRUMS, cube("Rags", 2)]), 20, method=method)
    assert (len(plan.trucks), plan.lower_bound, plan.unserved) == (2, 2, ())


@pytest.mark.parametrize("method", solver.LOADING_METHODS)
def test_every_method_obeys_where_the_bound_does_not_end_the_search(method):
    ring = [cube(f"g{n}", apart_from=f"g{(n + 1) % 5}") for n in range(5)]
    assert len(loaded(cargo(ring), 5, method=method).trucks) == 3


def test_counted_goods_are_kept_apart_and_bounded_set_by_set():
    goods = [
        Item(id="Peas", piece_volume=1, quantity=11, temperature="frozen"),
        Item(id="Beer", piece_volume=1),
    ]
    plan = loaded(cargo(goods, Vehicle(name="Van", max_volume=10)), 200)
    assert (len(plan.trucks), plan.lower_bound) == (3, 3)


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("capacity", [{}, {"length": 0, "width": 0, "height": 0, "max_units": 8}])
def test_each_temperature_gets_its_only_truck(together, capacity):
    goods = [cube("Beer", 8), cube("Milk", 7, temperature="chilled"), cube("Peas", 2, temperature="frozen")]
    fleet = [truck(name=name, has=name, count=1, **capacity) for name in ("freezer", "refrigerated", "van")]
    problem = cargo({"A": goods}, *fleet, keep_together=together)
    plan = loaded(problem, 200)
    assert (plan.unserved, aboard(plan)[0]) == ((), ("freezer", ["Peas"]))
    assert plan.split == (("A",) if together else ())
    assert why_split(problem, plan, "A").startswith("has frozen goods")


def test_compartments_take_everything_in_one_truck():
    goods = [cube(cold.value, 2, temperature=cold) for cold in Temperature]
    problem = cargo(goods, truck(200, compartments=tuple(Temperature)))
    plan = loaded(problem, 200)
    assert (len(plan.trucks), plan.lower_bound) == (1, 1)
    with pytest.raises(ValueError, match="tabu cannot load compartments"):
        solver.load(problem, method="tabu")


@pytest.mark.parametrize("only", [truck(count=1), Vehicle(name="Van", count=1)])
def test_what_is_left_names_the_goods_in_the_way(only):
    (left,) = loaded(cargo(DRUMS, only), 50).unserved
    assert "Thinner must be kept apart from Bleach." in left.reason


def test_units_go_into_compartments_and_their_goods_are_kept_apart():
    cases = {"length": 400, "width": 300, "height": 200, "quantity": 8, "load_unit": "euro pallet"}
    goods = {
        "A": [Item(id="Milk", temperature="chilled", **cases), Item(id="Bleach", **cases)],
        "B": [Item(id="Thinner", apart_from="bleach", **cases)],
    }
    plan = loaded(cargo(goods, truck(6000, 2400, 2200, compartments=("chilled", "ambient"))), 50)
    assert (len(plan.units), len(plan.trucks), plan.lower_bound) == (3, 2, 2)


def test_the_cheapest_trucks_keep_goods_apart_and_cold():
    fleet = truck(name="Big", fixed_cost=9, has="refrigerated"), truck(50, name="Small", fixed_cost=2)
    plan = loaded(cargo([*DRUMS, cube("Milk", temperature="chilled")], *fleet, cheapest=True), 50)
    assert plan.cost == 11


def test_many_boxes_fill_up_around_those_that_clash():
    goods = [item(20, 20, 20, "Acid", quantity=30, apart_from="base"), item(20, 20, 20, "Base", quantity=30)]
    plan = loaded(cargo([*goods, item(20, 20, 20, "Soap", quantity=190)]), 200)
    assert (len(plan.trucks), plan.lower_bound) == (2, 2)


def fewest_by_enumeration(boxes, room):
    pairs = [(a, b) for a, b in combinations(range(len(boxes)), 2) if boxes[b].id in boxes[a].apart_from]
    for count in range(1, len(boxes)):
        for trucks in product(range(count), repeat=len(boxes)):
            if all(trucks[a] != trucks[b] for a, b in pairs) and all(
                sum(box.length for box, own in zip(boxes, trucks, strict=True) if own == n) <= room
                for n in range(count)
            ):
                return count
    return len(boxes)


@pytest.mark.parametrize("seed", range(12))
def test_small_cargoes_take_the_fewest_and_the_bound_holds(seed):
    draw = random.Random(seed)
    boxes = [
        item(
            draw.randint(11, 55),
            id=str(n),
            apart_from=[str(m) for m in range(n + 1, 7) if draw.random() < 0.35],
        )
        for n in range(7)
    ]
    plan = loaded(cargo(boxes, truck(100, 10, 10)), 500)
    assert plan.lower_bound <= fewest_by_enumeration(boxes, 100) == len(plan.trucks)
