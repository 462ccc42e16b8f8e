from dataclasses import replace

import pytest

import solver
from solver import Customer, Item, Priority, Vehicle
from solver.plan import pieces_of
from tests.solver.api.test_without_sizes import VAN, WASHER, goods, random_mixed_day
from tests.solver.days import SAFE, cargo, loaded

HIRED = Vehicle(name="Hired", max_volume=10, payload=1000)


def test_volumes_are_dealt_out_to_the_last_litre():
    lines = [goods(f"line {n}", piece_volume=volume) for n, volume in enumerate((5, 5, 4, 4, 3, 3, 3, 3))]
    plan = loaded(cargo(lines, HIRED))
    assert len(plan.trucks) == plan.lower_bound == 3


def test_a_line_of_many_pieces_is_shared_between_trucks():
    lines = [
        goods("cartons", piece_volume=0.01, quantity=1700),
        goods("ingots", weight=10, quantity=190, piece_volume=0.001),
    ]
    plan = loaded(cargo(lines, HIRED))
    assert len(plan.trucks) == plan.lower_bound == 2


def test_an_order_that_is_kept_together_takes_its_own_truck():
    orders = {name: [goods(piece_volume=1, quantity=6)] for name in "ABC"}
    assert len(loaded(cargo(orders, HIRED)).trucks) == 2
    assert len(loaded(cargo(orders, HIRED, keep_together=True)).trucks) == 3


def test_the_fewest_trucks_are_not_the_cheapest():
    fleet = replace(HIRED, fixed_cost=100), Vehicle(name="Large", max_volume=20, fixed_cost=500)
    lines = [goods(piece_volume=1, quantity=18)]
    assert [truck.vehicle for truck in loaded(cargo(lines, *fleet)).trucks] == ["Large"]
    assert loaded(cargo(lines, *fleet, cheapest=True)).cost == 200


def test_what_has_no_truck_is_the_least_urgent_and_is_named():
    problem = cargo({"A": [goods(piece_volume=7)]}, replace(HIRED, count=1))
    urgent = Customer(id="B", x=0, y=0, items=[Item(id="rush", piece_volume=7)], priority=Priority.HIGH)
    (left,) = loaded(replace(problem, customers=[*problem.customers, urgent])).unserved
    assert (left.customer, left.reason) == ("A", "No truck left for goods.")


def test_boxes_are_placed_beside_the_estimated_room():
    (truck,) = loaded(cargo([WASHER, goods(piece_volume=0.1, quantity=30, weight=5)], VAN, rules=SAFE)).trucks
    assert len(truck.boxes) == 2
    assert sum(room.weight for room in truck.estimated) == pytest.approx(150)


@pytest.mark.parametrize("most, trucks", [(8, 1), (5, 2)])
def test_a_stated_capacity_holds_for_measured_boxes(most, trucks):
    plan = loaded(cargo([replace(WASHER, quantity=8)], replace(VAN, max_units=most)), 200)
    assert (len(plan.trucks), sum(len(truck.boxes) for truck in plan.trucks)) == (trucks, 8)


@pytest.mark.parametrize("method", solver.LOADING_METHODS[1:])
def test_the_other_methods_refuse_by_name(method):
    with pytest.raises(ValueError, match=f"The method {method} cannot load goods or trucks without sizes"):
        solver.load(cargo([goods()], HIRED), method=method)


@pytest.mark.parametrize("seed", range(0, 8, 2))
def test_mixed_goods_are_loaded_legally(seed):
    problem = replace(random_mixed_day(seed), routed=False, keep_together=seed > 2)
    plan = loaded(problem, 60)
    assert plan.unserved or pieces_of(plan.trucks).total() == sum(c.box_count for c in problem.customers)
