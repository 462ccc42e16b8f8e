"""Collections along a route, and trucks with doors and wheel arches."""

from dataclasses import replace

import pytest

import solver
from benchmarks.inputs.swap_days import mixed_day
from solver import Box, Plan, Rotation, build_truck
from tests.solver.days import SAFE, cargo, customer, day, item, loaded, routes, solved, truck

ARCHES = {"arch_start": 30, "arch_length": 40, "arch_height": 20, "width_between_arches": 60}


def old(*sizes, **rest):
    return item(*sizes, id="old", collect=True, **rest)


def broken_rules(problem, *places):
    """One truck that visits all customers in turn, with their only boxes at these (x, y)."""
    boxes = [
        Box(customer=c.id, item=i.id, x=x, y=y, z=0, length=i.length, width=i.width, height=i.height)
        for c, (x, y) in zip(problem.customers, places, strict=True)
        for i in c.items
    ]
    trip = build_truck(problem, "van", [c.id for c in problem.customers], boxes)
    return {found.rule for found in solver.check(problem, Plan(trucks=(trip,)))}


@pytest.mark.parametrize(
    ("body", "place", "broken"),
    [
        ({}, (0, 50), set()),
        ({}, (50, 0), {"lifo"}),
        ({"doors": ("rear", "right")}, (50, 0), set()),
        ({}, (20, 20), {"geometry"}),
        ({"payload": 15}, (0, 50), {"weight"}),
        ({"returns": False}, (0, 50), {"fleet"}),
        ({"door_height": 49}, (0, 50), {"door"}),
        ({"door_height": 49, "doors": ("rear", "left")}, (0, 50), set()),
        (ARCHES, (0, 50), {"geometry"}),
    ],
)
def test_the_checker_follows_each_leg(body, place, broken):
    stops = [
        customer("A", items=[old(50, 50, 50, weight=10)]),
        customer("B", items=[item(50, 50, 50, weight=10)]),
    ]
    assert broken_rules(day(stops, truck(**body)), place, (0, 0)) == broken


def test_a_full_van_delivers_before_it_collects():
    stops = [
        customer("near", 5, items=[old(100, 100, 100)]),
        customer("far", 10, items=[item(100, 100, 100)]),
    ]
    (trip,) = solved(day(stops)).trucks
    assert (trip.customers, len(trip.boxes), len(trip.collected)) == (("far", "near"), 1, 1)


def test_a_swap_takes_the_room_that_its_delivery_has_left():
    washers = [item(60, 60, 85, weight=70), old(60, 60, 85, weight=70)]
    stops = [customer(str(n), 5 * n, items=washers) for n in range(1, 7)]
    (trip,) = solved(
        day(stops, truck(250, 185, 100, payload=420, count=1), rules=replace(SAFE, balance=False))
    ).trucks
    assert [len(trip.aboard(leg)) for leg in range(7)] == [6] * 7


def test_a_second_trip_starts_empty():
    stops = [customer(name, items=[old(100, 100, 100)]) for name in "AB"]
    assert [trip.turn for trip in solved(day(stops, truck(count=1, max_trips=2))).trucks] == [1, 2]


def test_a_side_door_saves_a_trip():
    stops = [
        customer("A", 5, items=[old(40, 100, 100, rotation="fixed")], window_end=5),
        customer("B", 10, items=[item(60, 100, 100, rotation="fixed")]),
    ]
    assert routes(solved(day(stops))) == [("A",), ("B",)]
    assert routes(solved(day(stops, truck(doors=("rear", "left"))))) == [("A", "B")]


@pytest.mark.parametrize(
    ("box", "body", "words"),
    [
        (old(), {"returns": False}, "comes back to the depot"),
        (
            item(50, 50, 95),
            {"door_height": 90},
            "it needs 0.05 m × 0.095 m, and the opening of van is 0.1 m × 0.09 m",
        ),
        (item(80, 80, 90), ARCHES, "between the wheel arches"),
    ],
)
def test_what_is_left_behind_says_why(box, body, words):
    (left,) = solved(day([customer("A", items=[box])], truck(**body))).unserved
    assert words in left.reason


@pytest.mark.parametrize("method", [m for m in solver.LOADING_METHODS if m != "exact"])
def test_every_way_of_loading_minds_the_arches(method):
    crates = [item(50, 50, 90, quantity=4)]
    assert len(loaded(cargo(crates), method=method).trucks) == 1
    assert len(loaded(cargo(crates, truck(**ARCHES)), 50, method=method).trucks) == 2


@pytest.mark.parametrize("method", solver.METHODS[1:])
def test_other_methods_refuse_collections_by_name(method):
    with pytest.raises(ValueError, match="collections"):
        solver.solve(day([customer("A", items=[old()])]), method=method)


def test_slender_boxes_lie_down_or_stand_on_the_floor():
    panes = item(1100, 30, 900, id="pane", weight=20, quantity=6)
    rugs = item(260, 260, 2000, id="rug", weight=13, quantity=3, rotation=Rotation.ANY)
    (trip,) = solved(day([customer("A", items=[panes, rugs])], truck(6100, 2400, 2300), rules=SAFE)).trucks
    assert {box.z for box in trip.boxes if box.item == "pane"} == {0}
    assert {box.height for box in trip.boxes if box.item == "rug"} == {260}


def test_a_late_collection_moves_no_loaded_box():
    stops = [customer(name, x, items=[item(30, 30, 30, quantity=2)]) for name, x in (("A", 5), ("B", 10))]
    before = solved(day(stops, truck(count=1)))
    later = day([*stops, customer("C", 7, items=[old(30, 30, 30)])], truck(count=1))
    (trip,) = solver.adapt(later, before).trucks
    assert (trip.boxes, len(trip.collected)) == (before.trucks[0].boxes, 1)


def test_a_collection_can_be_moved_and_locked():
    stops = [customer("A", 5, items=[item(100, 100, 60)]), customer("B", 10, items=[old(100, 100, 60)])]
    problem = day(stops)
    plan = solved(problem)
    with pytest.raises(solver.MoveRefused):
        solver.move_stop(problem, plan, "B", from_truck=0, to_truck=0, position=0)
    apart = solver.move_stop(problem, plan, "B", from_truck=0, to_truck="van", position=0)
    assert [(len(trip.boxes), len(trip.collected)) for trip in apart.trucks] == [(1, 0), (0, 1)]
    assert solved(problem, start_from=apart, locked=[1]).trucks[0] == apart.trucks[1]


@pytest.mark.parametrize("seed", range(8))
def test_mixed_days_are_legal_and_account_for_every_order(seed):
    problem = mixed_day(seed)
    plan = solved(problem, 100)
    named = {stop for trip in plan.trucks for stop in trip.customers} | {e.customer for e in plan.unserved}
    assert named == problem.customers_by_id.keys()
