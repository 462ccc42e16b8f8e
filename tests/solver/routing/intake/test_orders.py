"""Orders that must be split, and orders that cannot be served."""

import math
from dataclasses import replace

import pytest

from solver import Matrix, Site, Travel
from tests.solver.days import customer, day, item, solved, truck

VAN = truck(4200, 1800, 1900, payload=1000, shift_start=480, shift_end=720)
TRAILER = truck(13600, 2400, 2700, "trailer", payload=24000)


def pallets(quantity, **rest):
    return item(1200, 800, 1500, "pallet", quantity=quantity, stackable=False, **rest)


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        (
            customer("X", items=[item(900, 4600, 800, "Sofa")]),
            "Sofa is too long: it needs 4.6 m, and the longest truck takes 4.2 m.",
        ),
        (
            customer("X", items=[item(600, 600, 2000, "Fridge")]),
            "Fridge is too tall: it needs 2 m, and the tallest truck takes 1.9 m.",
        ),
        (
            customer("X", items=[item(2000, 2100, 300, "Bed")]),
            "Bed is too wide: it needs 2 m, and the widest truck takes 1.8 m.",
        ),
        (customer("X", items=[item(id="Safe", weight=1200)]), "Safe is too heavy: it weighs 1,200 kg"),
        (
            customer("X", x=60, window_end=500),
            "closes at 08:20, and no truck that could take it arrives before 09:00. A later window",
        ),
        (customer("X", x=60, window_start=700), "back at 12:40, and its shift ends at 12:00. A longer shift"),
    ],
)
def test_the_rest_is_served_and_the_reason_is_plain(order, reason):
    plan = solved(day([customer("A"), order], VAN), 50)
    assert [truck.customers for truck in plan.trucks] == [("A",)]
    assert [entry.customer for entry in plan.unserved] == ["X"]
    assert reason in plan.unserved[0].reason


@pytest.mark.parametrize("no_road", [math.inf, 99_999_999, 1e20])
def test_a_stop_without_a_road(no_road):
    matrix = Matrix(ids=("depot", "X"), distances=[[0, 5], [no_road, 0]])
    assert "No road" in solved(day([customer("X")], travel=Travel(matrix=matrix))).unserved[0].reason


def test_a_scarce_truck_serves_as_many_orders_as_it_can():
    weights = {"heavy": 9, "B": 4, "C": 3, "D": 3}
    customers = [customer(name, x=30 - 3 * kg, items=[item(weight=kg)]) for name, kg in weights.items()]
    (left,) = solved(day(customers, truck(count=1, payload=10))).unserved
    assert left.customer == "heavy"
    assert left.reason.startswith("No truck left")


@pytest.mark.parametrize(
    ("items", "trucks"),
    [
        ([pallets(35)], 2),
        ([pallets(68)], 2),
        ([pallets(69)], 3),
        ([pallets(25, weight=2000)], 3),
        (
            [
                item(1000, 1000, 300, "steel", weight=2000, quantity=22),
                item(800, 800, 900, "foam", weight=10, quantity=190),
            ],
            2,
        ),
    ],
)
def test_a_large_order_is_split_over_as_few_trucks_as_possible(items, trucks):
    plan = solved(day([customer("A", items=items)], TRAILER), 50)
    assert (len(plan.trucks), plan.split, plan.unserved) == (trucks, ("A",), ())


def test_a_split_uses_the_trucks_that_there_are():
    one_trailer = truck(13600, 2400, 2700, "trailer", count=1)
    plan = solved(day([customer("A", items=[pallets(42)])], one_trailer, truck(2400, 1600, 1900)), 50)
    assert sorted(len(truck.boxes) for truck in plan.trucks) == [4, 4, 34]


def test_the_rest_of_a_split_order_shares_a_truck():
    plan = solved(day([customer("A", items=[pallets(36)]), customer("B", items=[pallets(3)])], TRAILER))
    assert sorted(len(truck.stops) for truck in plan.trucks) == [1, 2]


def test_what_the_fleet_cannot_take_of_a_split_order_is_counted():
    plan = solved(day([customer("A", items=[pallets(40)])], truck(13600, 2400, 2700, count=1)), 50)
    assert len(plan.trucks[0].boxes) == 34
    assert plan.unserved[0].partly
    assert "6 of its boxes" in plan.unserved[0].reason


CUBES, POLE = item(50, 50, 50, "cube", quantity=20), item(190, 5, 5, "pole")
LORRY = truck(200, name="lorry", count=1)


@pytest.mark.parametrize(
    "customers",
    [
        [customer("A", items=[CUBES, POLE])],
        [customer("A", items=[CUBES]), customer("B", items=[POLE])],
        [customer("A", items=[CUBES]), customer("B", items=[CUBES, POLE])],
    ],
)
def test_a_split_leaves_a_scarce_truck_to_the_boxes_that_need_it(customers):
    assert solved(day(customers, LORRY, truck()), 200).unserved == ()


def test_a_warm_start_does_not_keep_a_split_that_the_fleet_has_outgrown():
    order = [customer("A", items=[item(100, 100, 100, quantity=6)])]
    in_vans = solved(day(order, truck()), 50)
    in_lorries = solved(day(order, truck(), truck(300, name="lorry")), 50, start_from=in_vans)
    one_lorry = solved(day(order, truck(), truck(300, name="lorry", count=1)), 50, start_from=in_lorries)
    assert [len(plan.trucks) for plan in (in_vans, in_lorries, one_lorry)] == [6, 2, 4]
    assert one_lorry.unserved == ()


def test_a_locked_truck_is_not_mistaken_for_a_missing_one():
    first, late = customer("A", items=[POLE]), customer("B", items=[POLE])
    before = solved(day([first], LORRY, truck()), 50)
    (left,) = solved(day([first, late], LORRY, truck()), 50, start_from=before, locked=[0]).unserved
    assert "locked or have a count of 0. One more truck (lorry) would help." in left.reason


def test_the_depot_is_named_when_its_hours_are_the_limit():
    problem = replace(day([customer("A", x=70)]), depot=Site(id="depot", x=0, y=0, window_end=120))
    assert "the depot closes at 02:00. Longer depot hours" in solved(problem).unserved[0].reason


def test_the_cheapest_truck_that_would_help_is_named():
    parcels = [customer(name, items=[item(weight=10)]) for name in "ABC"]
    trailer = truck(1000, name="trailer", count=1, payload=10, fixed_cost=500)
    assert "(van)" in solved(day(parcels, trailer, truck(count=1, payload=10)), 50).unserved[0].reason
