"""Where a truck has room for what is left behind, say which rule about weight keeps it off."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from solver.checking.driving import driving_violations
from solver.common.messages import contains, substituted
from solver.common.wording import CROWDED_OUT, NO_TRUCK_AT_ALL, Reason
from solver.editing.insertion import boxes_left, is_within_capacity
from solver.loading import stays_together
from solver.model import Customer, Problem
from solver.packing.one_truck import Cargo, weight_rule_in_the_way, weight_rules_of
from solver.plan import Plan, Trip, Unserved
from solver.trips import boxes_by_stop, build_truck

_MOST_ORDERS, _MOST_TRUCKS, _MOST_BOXES = 5, 2, 300
_WORK = 4_000  # for each try


def with_rules_named(problem: Problem, plan: Plan) -> Plan:
    if not (weight_rules_of(problem.rules) and problem.places_boxes):
        return plan
    unserved = list(plan.unserved)
    crowded_out = [n for n, entry in enumerate(unserved) if contains(entry.reason, CROWDED_OUT)]
    for position in crowded_out[:_MOST_ORDERS]:
        unserved[position] = replace(unserved[position], reason=_reason(problem, plan, unserved[position]))
    return replace(plan, unserved=tuple(unserved))


def _reason(problem: Problem, plan: Plan, entry: Unserved) -> str:
    for number, cargo in islice(
        _openings(problem, plan, problem.customers_by_id[entry.customer]), _MOST_TRUCKS
    ):
        vehicle = problem.vehicles_by_name[plan.trucks[number].vehicle]
        if found := weight_rule_in_the_way(problem, vehicle, cargo, _WORK):
            says_none_is_left = contains(entry.reason, NO_TRUCK_AT_ALL)
            words = Reason.NO_TRUCK_BY_RULE if says_none_is_left else Reason.RULE_ON_TRUCK
            named = words(truck=plan.name_of(number), **found.values)
            break
    else:
        return entry.reason
    return substituted(entry.reason, lambda part: named if part.kind in CROWDED_OUT else None)


def _openings(problem: Problem, plan: Plan, customer: Customer) -> Iterator[tuple[int, Cargo]]:
    """Trucks with space, payload and time for more of the order, emptiest first, and their cargo then."""
    left = boxes_left(plan, customer)
    if customer.id in plan.split or not stays_together(problem, customer):
        left = Counter(list(left)[:1])
    by_fill = sorted(enumerate(plan.trucks), key=lambda entry: sum(box.volume for box in entry[1].boxes))
    for number, truck in by_fill:
        vehicle, aboard = problem.vehicles_by_name[truck.vehicle], boxes_by_stop(truck)
        cargo = aboard | {customer.id: aboard.get(customer.id, Counter()) + left}
        if len(truck.all_boxes) + left.total() <= _MOST_BOXES and is_within_capacity(problem, vehicle, cargo):
            cargo = {stop: cargo[stop] for stop in _stops_with(problem, truck, list(aboard), customer.id)}
            if cargo and is_within_capacity(problem, vehicle, cargo):
                yield number, cargo


def _stops_with(problem: Problem, truck: Trip, stops: list[str], customer: str) -> list[str]:
    """The cheapest order that is in time; empty if there is none."""
    if customer in stops or not truck.stops:
        return list(dict.fromkeys([*stops, customer]))
    orders = ([*stops[:place], customer, *stops[place:]] for place in range(len(stops) + 1))
    trips = sorted((build_truck(problem, truck.vehicle, order, ()) for order in orders), key=lambda t: t.cost)
    return next((list(trip.customers) for trip in trips if not any(driving_violations(problem, [trip]))), [])
