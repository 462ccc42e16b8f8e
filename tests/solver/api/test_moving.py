from dataclasses import replace

import pytest

import solver
from solver import MoveRefused, Plan, Rules, Unserved, check, move_stop
from tests.solver.days import SAFE, customer, day, item, routes, solved, truck


def one_truck_each(problem):
    return Plan(trucks=tuple(solved(replace(problem, customers=[c]), 0).trucks[0] for c in problem.customers))


def test_moves_between_and_within_trucks():
    problem = day([customer("A"), customer("B", x=20), customer("C", x=30)])
    plan = move_stop(problem, one_truck_each(problem), "A", from_truck=0, to_truck=2, position=0)
    assert (routes(plan), plan.distance) == ([("A", "C"), ("B",)], 100)
    plan = move_stop(problem, plan, "A", from_truck=1, to_truck=1, position=1)
    assert routes(plan) == [("B",), ("C", "A")]
    plan = move_stop(problem, plan, "C", from_truck=1, to_truck="van", position=0)
    assert routes(plan) == [("A",), ("B",), ("C",)]
    assert check(problem, plan) == []


def test_an_unserved_order_can_be_put_on_a_truck():
    problem = day([customer("A"), customer("B")])
    plan = Plan(trucks=one_truck_each(problem).trucks[:1], unserved=(Unserved(customer="B", reason="Late."),))
    moved = move_stop(problem, plan, "B", from_truck=None, to_truck=0, position=1)
    assert (routes(moved), moved.unserved) == ([("A", "B")], ())


SLAB = {"length": 100, "width": 100, "height": 40}


@pytest.mark.parametrize(
    ("first", "last", "van", "words"),
    [
        (
            customer("A", items=[item(weight=6)]),
            item(weight=6),
            truck(payload=10),
            "would weigh 12 kg; the payload is 10 kg",
        ),
        (customer("A", items=[item(100, 100, 60)]), item(100, 100, 60), truck(), "120.0% of its space"),
        (
            customer("A", items=[item(**SLAB)]),
            item(**SLAB, fragile=True),
            truck(),
            "The unloading order is in the way",
        ),
        (
            customer("A", items=[item(**SLAB, stackable=False)]),
            item(**SLAB, stackable=False),
            truck(),
            "Fragility is in the way",
        ),
        (
            customer("A", items=[item(70, 70, 70, "Oven")]),
            item(60, 60, 60, "Safe"),
            truck(),
            "No place was found for",
        ),
        (customer("A", service_minutes=30), item(), truck(), "reaches B at 00:40, after 00:20"),
    ],
)
def test_a_refusal_names_what_is_in_the_way(first, last, van, words):
    problem = day([first, customer("B", items=[last], window_end=20)], van)
    with pytest.raises(MoveRefused, match=words):
        move_stop(problem, one_truck_each(problem), "A", from_truck=0, to_truck=1, position=0)


def test_no_truck_is_added_beyond_the_fleet():
    problem = day([customer("A"), customer("B")], truck(count=1))
    with pytest.raises(MoveRefused, match="the fleet has 1"):
        move_stop(problem, solved(problem), "A", from_truck=0, to_truck="van", position=0)


@pytest.mark.parametrize("rules", [Rules(), SAFE])
def test_the_other_boxes_stay_when_a_stop_is_taken_off(rules):
    washer = item(600, 600, 850, weight=70, quantity=3, stackable=False)
    problem = day(
        [customer(f"C{n}", n + 1, items=[washer]) for n in range(4)], truck(4000, 1800, 2000), rules=rules
    )
    plan = solved(problem)
    (trip,) = plan.trucks
    for gone in trip.customers:
        others = tuple(box for box in trip.boxes if box.customer != gone)
        fewer = replace(problem, customers=[c for c in problem.customers if c.id != gone])
        assert (
            solver.move_stop(problem, plan, gone, from_truck=0, to_truck="van", position=0).trucks[0].boxes
            == others
        )
        assert solver.adapt(fewer, plan).trucks[0].boxes == others


def test_a_box_that_stood_on_the_one_taken_off_is_lowered():
    problem = day([customer("A", 1), customer("B", 2)], truck(30, 10, 20))
    boxes = [
        solver.Box(customer=name, item="box", x=20, y=0, z=z, length=10, width=10, height=10)
        for name, z in (("B", 0), ("A", 10))
    ]
    plan = solver.Plan(trucks=(solver.build_truck(problem, "van", "AB", boxes),))
    moved = solver.move_stop(problem, plan, "B", from_truck=0, to_truck="van", position=0)
    assert moved.trucks[0].boxes == (replace(boxes[1], z=0),)
