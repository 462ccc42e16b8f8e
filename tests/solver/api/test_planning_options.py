"""Pins, limits, carriers, even hours, slots, and the firm's own routes."""

import math
import random
from dataclasses import replace

import pytest

import solver
from benchmarks.routing.enumeration import verdict
from benchmarks.routing.planning_options import silently_broken
from solver import ByCarrier, MoveRefused, Plan
from solver.api.solving import own_plan_of
from tests.solver.days import customer, day, item, routes, solved, truck


def in_a_row(count=4, **rest):
    return [customer(f"C{n}", 5 * n, 0, **rest) for n in range(1, count + 1)]


def messages(problem, plan):
    return " ".join(violation.message for violation in solver.check(problem, plan))


@pytest.mark.parametrize("seed", range(8))
def test_small_days_end_at_the_optimum(seed):
    assert verdict(seed, 3000, most_stops=5, pins_and_carriers=True) == "optimal"


@pytest.mark.parametrize("pin", ["ab12 cde", "Crew B", "Van (AB12CDE)"])
def test_a_pin_parts_equal_trucks(pin):
    fleet = [
        truck(name="Van (XY)", plate="XY"),
        truck(name="Van (AB12CDE)", plate="AB12CDE", driver="Crew B"),
    ]
    problem = day([customer("A", truck=pin), customer("B", 11)], *fleet)
    assert [trip.plate for trip in solved(problem).trucks] == ["AB12CDE"]
    assert "pinned" in messages(problem, solved(day([customer("A"), customer("B", 11)], *fleet)))


def test_a_pin_to_no_truck_is_the_reason():
    (left,) = solved(day([customer("A", truck="Barge"), customer("B")])).unserved
    assert left.reason == "It is pinned to Barge, and the fleet has no such truck."


def test_limits_hold_for_all_trips_together():
    free = solved(day(in_a_row()))
    problem = day(in_a_row(), truck(max_stops=2, max_trips=3))
    plan = solved(problem)
    assert (len(plan.shifts), plan.distance) == (2, 60)
    assert "4 stops" in messages(problem, free)
    short = day(in_a_row(), truck(max_km=30))
    assert [entry.customer for entry in solved(short).unserved] == ["C4"]
    assert "40.0 km" in messages(short, free)


def test_a_carrier_takes_what_is_dear_or_fits_no_truck():
    customers = [
        customer("near", 5, carrier_cost=45),
        customer("ours", 10),
        customer("far", 80, carrier_cost=45),
        customer("long", 6, items=[item(500)], carrier_cost=300),
    ]
    plan = solved(problem := day(customers))
    assert {entry.customer for entry in plan.by_carrier} == {"far", "long"}
    assert (plan.cost, plan.unserved) == (365, ())
    assert messages(
        problem, replace(plan, by_carrier=(ByCarrier(customer="far", cost=1), plan.by_carrier[1]))
    )
    ours = solver.move_stop(problem, plan, "far", from_truck=None, to_truck=0, position=2)
    assert ours.cost == 460
    assert solver.move_stop(problem, ours, "far", from_truck=0, to_truck=None, position=0).cost == 365
    with pytest.raises(MoveRefused, match="No carrier"):
        solver.move_stop(problem, plan, "ours", from_truck=0, to_truck=None, position=0)


def test_a_far_village_is_served_when_its_orders_pay_together():
    assert not solved(day([customer(f"C{n}", 50, n / 10, carrier_cost=30) for n in range(5)])).by_carrier


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"even": True}, "even hours"),
        ({"fleet": [truck(max_stops=2)]}, "max_stops"),
        ({"customers": in_a_row(carrier_cost=9)}, "carrier_cost"),
    ],
)
def test_other_methods_refuse_by_name(change, name):
    with pytest.raises(ValueError, match=name):
        solver.solve(replace(day(in_a_row()), **change), method="tabu")


def test_even_hours_and_their_cost():
    around = [(10 * math.cos(n / 3), 10 * math.sin(n / 3)) for n in range(12)]
    customers = [customer(f"C{n}", *place, service_minutes=30) for n, place in enumerate(around)]
    problem = day(customers, truck(max_stops=11, fixed_cost=100))
    plan = solved(replace(problem, even=True), 6000)
    assert len(plan.shifts) == 2
    assert max(plan.shift_minutes) <= 1.25 * min(plan.shift_minutes)
    assert plan.uneven_cost == pytest.approx(solved(problem).cost)


def working_day(seed):
    draw = random.Random(seed)
    windows = [(0, math.inf), (480, 720), (720, 1020), (605, 650)]
    customers = [
        customer(
            f"C{n}",
            draw.uniform(-30, 30),
            draw.uniform(-30, 30),
            service_minutes=20,
            window_start=a,
            window_end=b,
        )
        for n in range(14)
        for a, b in [draw.choice(windows)]
    ]
    return day(customers, truck(count=3, shift_start=480, shift_end=1080, fixed_cost=50))


@pytest.mark.parametrize("seed", range(3))
def test_slots_are_round_within_the_window_and_hold(seed):
    problem = working_day(seed)
    plan = solver.promise_slots(problem, solved(problem), 120)
    assert not solver.check(problem, plan)
    for stop in (stop for trip in plan.trucks for stop in trip.stops):
        own, (start, end) = problem.customers_by_id[stop.customer], stop.slot
        assert own.window_start <= start <= stop.start <= end <= own.window_end
        assert end - start == min(120, own.window_end - own.window_start)
        assert start % 5 == 0
        assert end - stop.start >= min(60, own.window_end - stop.start)
    later = replace(problem, customers=(*problem.customers, customer("late", 9, 9, service_minutes=40)))
    for changed in (solver.adapt(later, plan), solved(later, start_from=plan)):
        assert not silently_broken(plan, changed)
        assert not changed.broken_slots
        assert all(stop.slot for trip in changed.trucks for stop in trip.stops)


def test_a_change_that_breaks_a_slot_names_the_customer():
    problem = day(in_a_row(service_minutes=60), truck(count=1, shift_start=480))
    plan = solver.promise_slots(problem, solved(problem), 30)
    first = plan.trucks[0].customers[0]
    move = {"from_truck": 0, "to_truck": 0, "position": 3}
    with pytest.raises(MoveRefused, match=f"promised to {first}"):
        solver.move_stop(problem, plan, first, **move)
    moved = solver.move_stop(problem, plan, first, **move, may_break_slots=True)
    assert [entry.customer for entry in moved.broken_slots] == [first]
    late_start = replace(problem, fleet=[truck(count=1, shift_start=600)])
    for changed in (solver.adapt(late_start, plan), solved(late_start, start_from=plan)):
        assert first in {entry.customer for entry in changed.broken_slots}
        assert not changed.unserved
        assert not silently_broken(plan, changed)


def crossing(**rest):
    places = {"a": (10, "A", 1), "b": (-10, "A", 2), "c": (11, "B", 1), "d": (-11, "B", 2)}
    return [customer(name, x, route=route, sequence=n, **rest) for name, (x, route, n) in places.items()]


def test_their_plan_is_priced_loaded_and_can_be_adopted():
    plan = solved(problem := day(crossing()))
    own = plan.own_plan
    assert (plan.distance, own.distance, own.trucks, own.violations) == (44, 84, 2, ())
    assert not solver.check(problem, Plan(trucks=own.trips))
    assert routes(solver.adopt_routes(problem)) == [("a", "b"), ("c", "d")]


def test_their_plan_has_its_faults_named():
    heavy = crossing(items=[item(weight=60)], window_end=15)
    faults = " ".join(solved(day(heavy, truck(payload=100))).own_plan.violations)
    assert "Route A: It reaches b" in faults
    assert "Route B: The load would weigh 120 kg" in faults


def test_no_load_found_is_no_fault():
    own = solved(day(crossing(items=[item(60, 60, 60)]))).own_plan
    assert not own.violations
    assert len(own.not_loaded) == 2


def test_a_route_without_a_sequence_gets_the_best():
    own = solved(day([customer(f"C{x}", x, route="A") for x in (5, 20, 10, 15, 1)])).own_plan
    assert (own.distance, own.reordered) == (40, ("A",))


def test_a_route_without_a_sequence_gets_the_shortest_order_and_no_time_goes_on_a_bound(monkeypatch):
    monkeypatch.setattr(
        "solver.routing.coordinator.lower_bound", lambda *_: pytest.fail("A bound was sought.")
    )
    turns = [2 * math.pi * (7 * n % 16) / 16 for n in range(1, 16)]  # on a circle through the depot
    stops = [
        customer(str(n), 10 * math.cos(a) - 10, 10 * math.sin(a), route="R") for n, a in enumerate(turns)
    ]
    assert own_plan_of(day(stops)).distance == pytest.approx(16 * 20 * math.sin(math.pi / 16))
