"""Loads that are placed by hand: where their walls stand, and what the checker says."""

from dataclasses import replace

import pytest

import solver
from solver import Box, Counted, Item, PlacedCompartment, Plan
from solver.common.wording import Fault
from solver.trips import retimed, with_boxes
from tests.solver.days import customer, day, truck
from tests.solver.reefers import compartments, pallets, reefer, walls


def by_hand(vehicle, *places):
    """Each is a stop, a temperature or "back" for a collection, and an x. The stops are in their order."""
    orders, boxes = {}, []
    for number, (stop, name, x) in enumerate(places):
        goods = pallets(id=str(number), collect=True) if name == "back" else pallets(name, id=str(number))
        orders.setdefault(stop, []).append(goods)
        boxes.append(Box(customer=stop, item=goods.id, x=x, y=0, z=0, length=1200, width=1000, height=1500))
    problem = day([customer(stop, items=items) for stop, items in orders.items()], vehicle)
    return problem, solver.build_truck(problem, vehicle.name, sorted(orders), boxes)


def faults(problem, trip):
    return [found.message.kind for found in solver.check(problem, Plan(trucks=(trip,)))]


def with_walls(trip, *spans):
    parts = zip(trip.compartments, spans, strict=True)
    return replace(trip, compartments=tuple(replace(part, start=a, end=b) for part, (a, b) in parts))


@pytest.mark.parametrize(
    ("layout", "places", "expected"),
    [
        ("chilled; ambient", [("A", "chilled", 0), ("B", "ambient", 1500)], [(0, 1500), (1500, 8200)]),
        ("chilled; ambient", [("A", "ambient", 500)], [(0, 0), (0, 8200)]),
        ("chilled; ambient", [("A", "chilled", 0)], [(0, 8200), (8200, 8200)]),
        ("chilled; ambient", [("A", "back", 0)], [(0, 0), (0, 8200)]),
        ("ambient; frozen 3000", [("A", "ambient", 0)], [(0, 5200), (5200, 8200)]),
        ("frozen 3000; chilled; ambient", [("A", "ambient", 4000)], [(0, 3000), (3000, 3000), (3000, 8200)]),
        ("frozen 2000; ambient 6000", [("A", "frozen", 0)], [(0, 2000), (2000, 8000)]),
        # The first stop's pallet is behind the second's, so each needs its own door.
        ("ambient; ambient", [("A", "ambient", 0), ("B", "ambient", 1200)], [(0, 1200), (1200, 8200)]),
        ("ambient; ambient", [("B", "ambient", 0), ("A", "ambient", 1200)], [(0, 8200), (8200, 8200)]),
        ("chilled; ambient", [("A", "back", 0), ("B", "ambient", 1200)], [(0, 1200), (1200, 8200)]),
    ],
)
def test_the_walls_follow_from_the_load(layout, places, expected):
    problem, trip = by_hand(reefer(layout), *places)
    assert (walls(trip), faults(problem, trip)) == (expected, [])


def test_the_unloading_order_holds_within_each_compartment():
    problem, trip = by_hand(reefer(), ("A", "chilled", 0), ("B", "chilled", 1200), ("C", "ambient", 2400))
    assert faults(problem, trip) == [Fault.BLOCKS_DOOR]


def test_boxes_are_listed_by_compartment():
    _, trip = by_hand(reefer(), ("B", "ambient", 1200), ("A", "chilled", 0))
    assert [box.customer for box in trip.boxes] == ["A", "B"]


@pytest.mark.parametrize(
    ("spans", "expected"),
    [
        ([(0, 2000), (2000, 3500), (3500, 8200)], []),
        ([(0, 2000), (2000, 3000), (3000, 8200)], [Fault.ACROSS_WALL]),
        ([(0, 2000), (2000, 2000), (2000, 8200)], [Fault.WRONG_COMPARTMENT]),
        ([(0, 1900), (1900, 3500), (3500, 8200)], [Fault.WRONG_WALLS]),
        ([(0, 2000), (2000, 3600), (3500, 8200)], [Fault.WRONG_WALLS]),
        ([(0, 2000), (2000, 3500), (3500, 8300)], [Fault.WRONG_WALLS]),
    ],
)
def test_stated_walls_are_judged(spans, expected):
    problem, trip = by_hand(
        reefer("frozen 2000; chilled; ambient"), ("A", "chilled", 2000), ("A", "ambient", 4000)
    )
    assert faults(problem, with_walls(trip, *spans)) == expected


def test_a_trip_states_the_compartments_of_its_truck_and_no_others():
    problem, trip = by_hand(reefer(), ("A", "ambient", 0))
    swapped = tuple(replace(part, temperature="ambient") for part in trip.compartments)
    for wrong in ((), swapped):
        assert faults(problem, replace(trip, compartments=wrong)) == [Fault.WRONG_WALLS]
    problem, trip = by_hand(truck(8200, 2450, 2300), ("A", "ambient", 0))
    whole = PlacedCompartment(temperature=solver.Temperature.AMBIENT, start=0, end=8200)
    assert faults(problem, replace(trip, compartments=(whole,))) == [Fault.WRONG_WALLS]


def test_a_load_that_no_walls_suit_is_a_fault():
    problem, trip = by_hand(reefer(), ("A", "chilled", 1200), ("A", "ambient", 0))
    assert faults(problem, trip) == [Fault.WRONG_COMPARTMENT]


def test_a_kept_load_keeps_its_walls():
    problem, trip = by_hand(reefer(), ("A", "chilled", 0), ("B", "ambient", 2000))
    trip = with_walls(trip, (0, 1600), (1600, 8200))
    assert walls(retimed(problem, [trip])[0]) == walls(trip)
    assert walls(with_boxes(problem, trip, trip.boxes[1:])) == walls(trip)
    assert walls(with_boxes(problem, trip, [replace(trip.boxes[1], x=1600)])) == [(0, 0), (0, 8200)]


def counted(vehicle, **places):
    items = [Item(id=name, pallets=count, temperature=name) for name, count in places.items()]
    problem = day([customer("A", items=items)], vehicle)
    load = [Counted(customer="A", item=name, quantity=1) for name in places]
    return problem, solver.build_truck(problem, vehicle.name, ["A"], load)


def test_goods_without_sizes_have_their_compartments_share():
    vehicle = reefer("frozen 2000; chilled; ambient", 8000, max_pallets=20)
    problem, trip = counted(vehicle, frozen=5, chilled=3, ambient=6)
    assert (walls(trip), faults(problem, trip)) == ([(0, 2000), (2000, 4000), (4000, 8000)], [])
    assert faults(problem, with_walls(trip, (0, 2000), (2000, 3000), (3000, 8000))) == [
        Fault.FULL_COMPARTMENT
    ]
    assert faults(*counted(vehicle, frozen=6)) == [Fault.FULL_COMPARTMENT]
    assert faults(*counted(vehicle, chilled=8, ambient=8)) == [Fault.FULL_COMPARTMENT]


def test_a_truck_without_sizes_needs_a_compartment_of_each_temperature():
    vehicle = solver.Vehicle(name="van", max_pallets=10, compartments=compartments("chilled; ambient"))
    problem, trip = counted(vehicle, chilled=9, ambient=1)
    assert (walls(trip), faults(problem, trip)) == ([(0, 0), (0, 0)], [])
    assert Fault.LACKS_COMPARTMENT in faults(*counted(vehicle, frozen=1))


def test_fixed_compartments_keep_their_share_of_another_length():
    assert reefer("frozen 3000; ambient", 8000).with_length(2000).compartments == compartments(
        "frozen 750; ambient"
    )
