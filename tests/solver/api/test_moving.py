from dataclasses import replace

import pytest

from solver import MoveRefused, Plan, Unserved, check, move_stop
from tests.solver.days import customer, day, item, routes, solved, truck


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
