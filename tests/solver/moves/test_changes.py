"""Several stops at once, the best position, swapping and reordering."""

import math
import random
from dataclasses import replace

import pytest

import solver
from solver import MoveRefused, move_stop, reorder_stops, swap_stops
from solver.for_app import SlotInTheWay, slots_of
from tests.solver.days import customer, day, item, truck
from tests.solver.moves.plans import order, planned, van, written

SQUARE = [order("A", 10), order("B", 10, 10), order("C", 0, 10), order("D", 11, 5), order("E", 5, 11)]


def test_several_stops_go_each_to_its_best_position_or_as_one_run():
    problem = day(SQUARE, van())
    plan = planned(problem, "ABC", "D", "E")
    move = {"from_truck": [2, 1], "to_truck": 0}
    assert written(move_stop(problem, plan, ["E", "D"], **move)) == ["ADBEC"]
    assert written(move_stop(problem, plan, ["E", "D"], **move, position=1)) == ["AEDBC"]
    assert written(move_stop(problem, plan, ["A", "C"], from_truck=0, to_truck="van"))[0] == "B"


def test_stops_that_are_too_heavy_together_all_stay():
    problem = day(SQUARE, van(payload=4))
    with pytest.raises(MoveRefused, match="would weigh 5 kg"):
        move_stop(problem, planned(problem, "ABC", "DE"), ["D", "E"], from_truck=1, to_truck=0)


def test_stops_get_a_second_trip_and_a_first_that_is_emptied_goes():
    problem = day(SQUARE, van(max_trips=2))
    plan = planned(problem, "ABC", "DE")
    plan = move_stop(problem, plan, ["D", "E"], from_truck=1, to_truck=0, position=0, as_next_trip=True)
    assert written(plan) == ["ABC DE"]
    with pytest.raises(MoveRefused, match="the truck may make 2"):
        move_stop(problem, plan, "A", from_truck=0, to_truck=1, as_next_trip=True)
    plan = move_stop(problem, plan, list("ABC"), from_truck=0, to_truck="van", position=0)
    assert (written(plan), plan.numbers) == (["DE", "ABC"], (1, 2))


def test_an_order_goes_round_the_unserved_the_carrier_and_a_truck():
    problem = day([order("A", 10, carrier_cost=7), order("B", 20)], van())
    plan = move_stop(problem, planned(problem, "AB"), "A", from_truck=0, to_truck=None, as_unserved=True)
    assert [(e.customer, e.reason) for e in plan.unserved] == [("A", "It was left out by hand.")]
    plan = move_stop(problem, plan, "A", from_truck=None, to_truck=None)
    assert (plan.unserved, plan.cost) == ((), 47)
    plan = move_stop(problem, plan, "A", from_truck=None, to_truck=0)
    assert (plan.by_carrier, plan.cost) == ((), 40)


def test_an_order_that_comes_back_keeps_the_slot_that_it_was_promised():
    problem = day([order("A", 10, service_minutes=40), order("B", 20)], van(shift_start=480))
    promised = solver.promise_slots(problem, planned(problem, "AB"), 30)
    off = {"from_truck": 0, "to_truck": None, "as_unserved": True}
    with pytest.raises(SlotInTheWay, match="promised to B"):
        move_stop(problem, promised, "B", **off)
    plan = move_stop(problem, promised, "B", **off, may_break_slots=True)
    assert [entry.customer for entry in plan.broken_slots] == ["B"]
    plan = move_stop(problem, plan, "B", from_truck=None, to_truck="van")
    assert (slots_of(plan), plan.broken_slots) == (slots_of(promised), ())


def test_a_refusal_names_the_position_that_works():
    problem = day([order("A", 10, name="Ash", window_end=10), order("B", 20, service_minutes=5)], van())
    with pytest.raises(MoveRefused, match=r"reaches Ash at .* It fits after stop 1, Ash\.$"):
        move_stop(problem, planned(problem, "A", "B"), "B", from_truck=1, to_truck=0, position=0)
    with pytest.raises(MoveRefused, match=r"It fits as the first stop\.$"):
        move_stop(problem, planned(problem, "A", "B"), "A", from_truck=0, to_truck=1, position=1)


def slabs(*places):
    """Only if B is served before A can its fragile slab lie on top."""
    slab = {"length": 100, "width": 100, "height": 40}
    goods = {
        "A": item(**slab),
        "B": item(**slab, fragile=True),
        "C": item(**slab | {"height": 5}, fragile=True),
    }
    return day(
        [customer(name, x, y, [goods[name]]) for name, (x, y) in zip("ABC", places, strict=True)], truck()
    )


def test_the_best_position_and_the_best_order_are_ones_that_load():
    problem = slabs((10, 10), (10, 0), (0, 10))
    plan = planned(problem, "A", "B", "C")
    plan = move_stop(problem, plan, ["B", "C"], from_truck=[1, 2], to_truck=0)
    assert written(plan)[0] in ("BCA", "CBA")
    with pytest.raises(MoveRefused, match="a cheaper order of stops, but no way was found to load it"):
        reorder_stops(problem, plan, 0)


def test_two_stops_change_places_on_trucks_that_are_full():
    problem = day(SQUARE, van(payload=2))
    plan = planned(problem, "AB", "CD")
    assert written(swap_stops(problem, plan, ("A", 0), ("D", 1))) == ["DB", "CA"]
    assert written(swap_stops(problem, plan, ("A", 0), ("B", 0))) == ["BA", "CD"]
    swapped = swap_stops(problem, plan, ("E", None), ("C", 1))
    assert (written(swapped), [entry.customer for entry in swapped.unserved]) == (["AB", "ED"], ["C"])


def test_a_swapped_stop_takes_another_position_if_it_must():
    problem = day([*SQUARE[:2], order("C", 0, 10, window_end=10), SQUARE[3]], van(payload=2))
    assert written(swap_stops(problem, planned(problem, "AB", "CD"), ("B", 0), ("C", 1)))[0] == "CA"


@pytest.mark.parametrize("count", [5, 20])
def test_stops_round_a_circle_are_put_in_turn(count):
    names = [chr(ord("A") + n) for n in range(count)]
    angles = (2 * math.pi * (n + 1) / (count + 1) for n in range(count))
    stops = [
        order(name, 10 - 10 * math.cos(a), 10 * math.sin(a)) for name, a in zip(names, angles, strict=True)
    ]
    problem = day(stops, van(payload=count))
    best = reorder_stops(problem, planned(problem, "".join(random.Random(1).sample(names, count))), 0)
    assert written(best)[0] in ("".join(names), "".join(names[::-1]))
    assert reorder_stops(problem, best, 0) is best


def test_a_better_order_breaks_no_slot():
    problem = day([replace(stop, service_minutes=30) for stop in SQUARE[:3]], van())
    plan = planned(problem, "BAC")
    assert reorder_stops(problem, plan, 0).cost < plan.cost
    promised = solver.promise_slots(problem, plan, 15)
    assert reorder_stops(problem, promised, 0) is promised


@pytest.mark.parametrize(
    ("stops", "move", "words"),
    [
        ([], {"from_truck": 0, "to_truck": 0}, "Choose a stop"),
        (["A", "B"], {"from_truck": [0], "to_truck": 0}, "names 1 trucks for 2 customers"),
        ("A", {"from_truck": 0, "to_truck": 0, "as_unserved": True}, "has no to_truck"),
        ("A", {"from_truck": 0, "to_truck": -1}, "no truck 0"),
        ("A", {"from_truck": None, "to_truck": 0}, "on a truck already"),
        ("Z", {"from_truck": None, "to_truck": 0}, "no customer Z"),
    ],
)
def test_a_request_that_makes_no_sense_says_so(stops, move, words):
    problem = day(SQUARE, van())
    with pytest.raises(ValueError, match=words):
        move_stop(problem, planned(problem, "AB"), stops, **move)
