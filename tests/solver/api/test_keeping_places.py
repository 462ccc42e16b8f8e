"""A small change to a loaded truck gives few of its boxes another place."""

from dataclasses import replace

import pytest

import solver
from solver import Box, Item, Plan, Rules, Unserved, move_stop
from tests.solver.days import SAFE, assert_loading_order, customer, day, item, truck

CRATE, CARTON = item(600, 600, 600, "crate", weight=20), item(400, 300, 300, "carton", weight=5)
VAN = truck(4200, 1200, 1200)


def crate(owner, x, y=0, z=0):
    return Box(customer=owner, item="crate", x=x, y=y, z=z, length=600, width=600, height=600)


def walls(stops):
    """Four crates for each stop, which fill the van from side to side and to the roof."""
    return [
        crate(stop, 600 * n, y, z) for n, stop in enumerate(stops[::-1]) for z in (0, 600) for y in (0, 600)
    ]


def loaded(stops, boxes, *late, van=VAN, rules=SAFE):
    counts = {stop: sum(box.customer == stop for box in boxes) for stop in stops}
    known = [customer(stop, n, items=[CRATE.with_quantity(counts[stop])]) for n, stop in enumerate(stops, 1)]
    problem = day([*known, *late], van, rules=rules)
    unserved = tuple(Unserved(customer=each.id, reason="Late.") for each in late)
    plan = Plan(trucks=(solver.build_truck(problem, "van", stops, boxes),), unserved=unserved)
    assert solver.check(problem, plan) == []
    return problem, plan


def gone(before, after):
    return set(before.trucks[0].boxes) - set(after.trucks[0].boxes)


@pytest.mark.parametrize("rules", [Rules(), SAFE, Rules(lifo=False, support=False)])
@pytest.mark.parametrize("goods", [CARTON, CARTON.with_quantity(7), Item(id="sacks", piece_volume=0.2)])
def test_what_fits_by_the_door_moves_no_box(goods, rules):
    problem, plan = loaded("ABCDE", walls("ABCDE"), customer("late", items=[goods]), rules=rules)
    moved = move_stop(problem, plan, "late", from_truck=None, to_truck=0, position=0)
    assert not gone(plan, moved)
    assert_loading_order(moved.trucks[0].boxes)


def test_a_late_order_moves_no_box_either():
    problem, plan = loaded("ABCDE", walls("ABCDE"), customer("late", 0.5, items=[CARTON]))
    adapted = solver.adapt(problem, plan, time_limit=600)
    assert (adapted.trucks[0].customers, gone(plan, adapted)) == (("late", *"ABCDE"), set())


def test_a_side_door_lets_a_box_for_the_last_stop_stand_at_the_back():
    van = replace(VAN, doors=("left",))
    problem, plan = loaded("ABC", walls("ABC"), customer("late", items=[CARTON]), van=van)
    assert not gone(plan, move_stop(problem, plan, "late", from_truck=None, to_truck=0, position=3))


def test_a_box_for_the_second_stop_displaces_one_stack_of_the_first():
    problem, plan = loaded("ABCDE", walls("ABCDE"), customer("late", items=[CARTON]))
    moved = move_stop(problem, plan, "late", from_truck=None, to_truck=0, position=1)
    assert [box.customer for box in gone(plan, moved)] == ["A", "A"]
    assert_loading_order(moved.trucks[0].boxes)


def test_swapping_two_stops_moves_half_of_their_boxes():
    problem, plan = loaded("ABCDE", walls("ABCDE"))
    moved = move_stop(problem, plan, "B", from_truck=0, to_truck=0, position=0)
    assert [box.customer in "AB" for box in gone(plan, moved)] == [True] * 4


def test_only_the_box_that_loses_its_support_moves_when_a_stop_is_taken_off():
    bridge = crate("A", 1200, 300, 600)
    problem, plan = loaded("ABCDE", [*walls("DE"), crate("C", 1200), crate("B", 1200, 600), bridge])
    moved = move_stop(problem, plan, "B", from_truck=0, to_truck="van", position=0)
    assert {box for box in gone(plan, moved) if box.customer != "B"} == {bridge}


def test_a_delivery_joins_a_trip_that_collects_and_moves_no_box():
    others = customer("old", items=[replace(CRATE, collect=True)]), customer("late", items=[CARTON])
    problem, plan = loaded("ABC", walls("ABC"), *others)
    collecting = move_stop(problem, plan, "old", from_truck=None, to_truck=0, position=3)
    moved = move_stop(problem, collecting, "late", from_truck=None, to_truck=0, position=0)
    assert not gone(plan, moved)
    assert moved.trucks[0].collected == collecting.trucks[0].collected
