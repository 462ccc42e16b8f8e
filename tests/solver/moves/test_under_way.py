"""Moves on a day that is under way leave its past alone, and goods on the truck that has them."""

from dataclasses import replace

import pytest

import solver
from solver import Event, MoveRefused, move_stop, reorder_stops
from solver.for_app import NextTrip, NoTruck, Visit, editor_of, slots_of
from stowroute.common.result import Result
from stowroute.scenarios.moving import destinations, movable
from tests.solver.days import customer, day, item, truck
from tests.solver.moves.plans import order, planned, van, written

STOPS = [order(name, x, service_minutes=20) for name, x in zip("ABCDE", (10, 30, 20, -10, 5), strict=True)]
PROBLEM = day([*STOPS, order("P", 25, collect=True)], van(max_trips=2, count=3, reload_minutes=10))
NOW = 15  # both trucks are at their first stops


def under_way(*events, at=NOW, slots=None):
    plan = solver.promise_slots(PROBLEM, planned(PROBLEM, "ABC E", "DP"), slots)
    return solver.replan(PROBLEM, plan, at=at, events=events, time_limit=0.1)


def test_a_collection_changes_trucks_on_the_road_and_the_past_stays():
    plan = under_way(Event(kind="delivered", customer="A"))
    moved = move_stop(PROBLEM, plan, "P", from_truck=2, to_truck=0)
    assert "P" in moved.trucks[0].customers
    assert (moved.now, moved.events) == (NOW, plan.events)
    for old, new in ((plan.trucks[n], moved.trucks[n]) for n in (0, 2)):
        assert (new.leaves, new.stops[0]) == (old.leaves, old.stops[0])


@pytest.mark.parametrize(
    ("stop", "source", "target", "position", "words"),
    [
        ("A", 0, "van", None, "The stop at A is past"),
        ("B", 0, "van", None, "The goods for B are aboard"),
        ("B", 0, None, None, "The goods for B are aboard"),
        ("E", 1, 0, None, "left the depot without the goods for E"),
        ("P", 2, 0, 0, "past that point"),
    ],
)
def test_what_cannot_be_done_any_more_is_refused(stop, source, target, position, words):
    move = {"from_truck": source, "to_truck": target, "position": position, "as_unserved": target is None}
    with pytest.raises(MoveRefused, match=words):
        move_stop(PROBLEM, under_way(), stop, **move)


def test_a_trip_that_has_not_left_goes_to_a_truck_that_leaves_after_now():
    plan = under_way()
    extra = move_stop(PROBLEM, plan, "E", from_truck=1, to_truck="van")
    assert (written(extra), extra.trucks[-1].leaves) == (["ABC", "DP", "E"], NOW + 10)
    later = move_stop(PROBLEM, plan, "E", from_truck=1, to_truck=2, as_next_trip=True)
    assert written(later) == ["ABC", "DP E"]


def test_hints_count_positions_from_the_first_stop_of_the_trip():
    editor = editor_of(PROBLEM, under_way())
    hints = editor.hints([Visit("P", 2)], [0, NextTrip(2)])
    assert (hints[0].in_time, hints[NextTrip(2)].fits) == ((1, 2, 3), True)
    assert editor.move([Visit("P", 2)], 0, None).trucks[0].customers.index("P") == hints[0].position
    assert editor.hints([Visit("E", 1)], [0])[0].obstacle == "Has left"


def test_slots_are_kept_on_the_road():
    plan = under_way(slots=15)
    with pytest.raises(MoveRefused, match="break the slot"):
        move_stop(PROBLEM, plan, "C", from_truck=0, to_truck=0, position=1)
    moved = move_stop(PROBLEM, plan, "C", from_truck=0, to_truck=0, position=1, may_break_slots=True)
    changed = {name for name, slots in slots_of(plan).items() if slots_of(moved)[name] != slots}
    assert {entry.customer for entry in moved.broken_slots} == changed != set()


def test_stops_that_are_past_and_orders_that_are_closed_are_not_offered():
    events = Event(kind="failed", customer="A", at=NOW), Event(kind="cancelled", customer="E")
    result = Result(PROBLEM, under_way(*events, Event(kind="broken", truck="2")))
    assert {visit.customer for visit in movable(result, 0)} == set("BCP")
    broken = next(n for n, trip in enumerate(result.plan.trucks) if trip.so_far and trip.so_far.is_broken)
    assert not {broken, NextTrip(broken)} & destinations(result, 0).keys()
    assert {0, NoTruck()} <= destinations(result, 0).keys()
    with pytest.raises(MoveRefused, match="failed or was cancelled"):
        move_stop(PROBLEM, result.plan, "E", from_truck=None, to_truck=0, as_next_trip=True)


def test_stops_on_the_road_are_reordered_only_as_far_as_no_box_is_in_the_way():
    places = {"A": (10, 0), "B": (0, 10), "C": (10, 10)}
    problem = day([order(name, *at, service_minutes=20) for name, at in places.items()], van())
    plan = solver.replan(problem, planned(problem, "ABC"), at=NOW, time_limit=0.1)
    assert written(reorder_stops(problem, plan, 0)) == ["ACB"]
    walls = [customer(name, *at, [item(20, 100, 100)], service_minutes=20) for name, at in places.items()]
    problem = replace(problem, customers=walls, fleet=[truck()])
    plan = solver.replan(problem, planned(problem, "ABC"), at=NOW, time_limit=0.1)
    assert reorder_stops(problem, plan, 0) is plan
    with pytest.raises(MoveRefused, match="goods for B are in the way of those for C"):
        move_stop(problem, plan, "C", from_truck=0, to_truck=0, position=1)
