from dataclasses import replace

from solver import Customer, Plan, Problem, Site, Unserved, Vehicle, build_truck
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.common.what_if_effect import Totals, WhatIfEffect
from stowroute.scenarios.comparing import as_compared, change_in_words, moved_stops, verdict
from stowroute.scenarios.differences import input_differences
from tests.stowroute.samples import CRATE

PROBLEM = Problem(
    depot=Site(id="depot", x=0, y=0),
    customers=[Customer(id=name, x=x, y=0, items=(CRATE,)) for x, name in enumerate("ABCDEF", 1)],
    fleet=(Vehicle(name="Van", length=1, width=1, height=1, fixed_cost=50),),
)


def routed(*routes, unserved=""):
    """Each letter is a customer. Loads do not matter here."""
    problem = replace(PROBLEM, customers=[c for c in PROBLEM.customers if c.id in "".join(routes) + unserved])
    trucks = tuple(build_truck(problem, "Van", route, ()) for route in routes)
    return Result(
        problem, Plan(trucks=trucks, unserved=tuple(Unserved(customer=c, reason="") for c in unserved))
    )


def test_renumbered_trucks_move_no_stop():
    assert moved_stops(routed("ABC", "DEF"), routed("DEF", "ABC")) == []


def test_only_the_stop_that_moved_is_listed():
    assert moved_stops(routed("ABC", "DEF"), routed("ADEF", "BC")) == [
        ("A", "Another truck", "Truck 1, stop 1", "Truck 1, stop 1")
    ]
    assert moved_stops(routed("ABCD"), routed("BCDA")) == [
        ("A", "Another place in the route", "Truck 1, stop 1", "Truck 1, stop 4")
    ]


def test_orders_that_come_and_go_are_told_apart():
    moved = moved_stops(routed("ABC", unserved="D"), routed("ADE", unserved="B"))
    assert [(stop.customer, stop.change, stop.after) for stop in moved] == [
        ("B", "No longer served", "Unserved"),
        ("C", "Order dropped", "–"),
        ("D", "Now served", "Truck 1, stop 2"),
        ("E", "New order", "Truck 1, stop 3"),
    ]


def test_the_change_in_words():
    assert change_in_words(routed("A", "B"), routed("AB"), METRIC) == "cost −52.00, distance −2 km, trucks −1"
    assert change_in_words(routed("AB"), routed("BA"), METRIC) == "the same cost, distance and trucks"


def test_the_same_route_on_another_truck_is_a_change():
    before = routed("AB", "C")
    problem = replace(before.problem, fleet=(*PROBLEM.fleet, replace(PROBLEM.fleet[0], name="Lorry")))
    after = Result(problem, Plan(trucks=(before.plan.trucks[0], build_truck(problem, "Lorry", "C", ()))))
    assert moved_stops(before, after) == [
        ("C", "Another truck", "Truck 2 · Van, stop 1", "Truck 2 · Lorry, stop 1")
    ]


MONDAY = routed("AB")


def what_if(result, **changes):
    result = replace(result, problem=replace(result.problem, **changes))
    account = WhatIfEffect(
        against="Monday",
        changes=tuple(map(str, input_differences(MONDAY.problem, result.problem, METRIC))),
        direction="",
        saved=Totals.of(MONDAY.plan),
        improved=Totals.of(MONDAY.plan),
        free=Totals.of(result.plan),
        baseline=MONDAY.fingerprint,
    )
    return replace(result, account=account)


def heading(**results):
    (name, first), (_, other) = as_compared(results).items()
    return verdict(name, first, other, METRIC)[0]


def test_two_what_ifs_are_not_headed_with_their_absent_baseline():
    even = what_if(MONDAY, even=True)
    assert even.fingerprint == MONDAY.fingerprint
    assert heading(Even=even, Late=what_if(routed("ABC"))).startswith("Against “Even”: Even hours from on")


def test_a_what_if_and_its_renamed_baseline_read_the_same_in_either_order():
    late = what_if(routed("ABC"))
    said = heading(Usual=MONDAY, Late=late)
    assert said == heading(Late=late, Usual=MONDAY)
    assert said.startswith("Against “Usual”")
    assert "The change costs 2.00" in said
