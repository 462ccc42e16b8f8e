"""Where a truck has room for what is left behind, say which rule about weight or goods keeps it off."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from solver.common.messages import contains, substituted
from solver.common.wording import CROWDED_OUT, NO_TRUCK_AT_ALL, Fault, Reason
from solver.editing.insertion import boxes_left, is_within_capacity
from solver.editing.places import places
from solver.editing.timing import is_slow_to_time, legal_shift
from solver.evaluation.apart import clash_in_words, may_take, obstacle, scopes_in
from solver.loading import stays_together
from solver.model import Customer, Problem
from solver.packing.one_truck import Cargo, items_of, weight_rule_in_the_way, weight_rules_of
from solver.plan import Plan, Trip, Unserved
from solver.trips import boxes_by_stop

_MOST_ORDERS, _MOST_TRUCKS, _MOST_BOXES = 5, 2, 300
_MOST_CLASHES = 50  # orders for which one is looked for, which needs no packing
_MOST_SLOW_PLACES = 2  # that are timed in each trip, where traffic or the law makes timing slow
_WORK = 4_000  # for each try

_Found = tuple[int, dict[str, str]]  # a trip's position, and the `rule` and the `fault` in words


def with_rules_named(problem: Problem, plan: Plan) -> Plan:
    is_weighed = bool(weight_rules_of(problem.rules)) and problem.places_boxes
    unserved = list(plan.unserved)
    crowded_out = [n for n, entry in enumerate(unserved) if contains(entry.reason, CROWDED_OUT)]
    for rank, position in enumerate(crowded_out[:_MOST_CLASHES]):
        customer = problem.customers_by_id[unserved[position].customer]
        found = _weight_rule(problem, plan, customer) if is_weighed and rank < _MOST_ORDERS else None
        if not found and problem.separates_goods:
            found = _clash(problem, plan, customer)
        if found:
            unserved[position] = _with_rule(unserved[position], plan.name_of(found[0]), found[1])
    return plan if tuple(unserved) == plan.unserved else replace(plan, unserved=tuple(unserved))


def _with_rule(entry: Unserved, truck: str, found: dict[str, str]) -> Unserved:
    words = Reason.NO_TRUCK_BY_RULE if contains(entry.reason, NO_TRUCK_AT_ALL) else Reason.RULE_ON_TRUCK
    named = words(truck=truck, **found)
    reason = substituted(entry.reason, lambda part: named if part.kind in CROWDED_OUT else None)
    return replace(entry, reason=reason)


def _weight_rule(problem: Problem, plan: Plan, customer: Customer) -> _Found | None:
    for number, cargo in islice(_openings(problem, plan, customer), _MOST_TRUCKS):
        vehicle = problem.vehicles_by_name[plan.trucks[number].vehicle]
        if found := weight_rule_in_the_way(problem, vehicle, cargo, _WORK):
            return number, found.values
    return None


def _clash(problem: Problem, plan: Plan, customer: Customer) -> _Found | None:
    """On a truck that has the room and the equipment."""
    for number, cargo in _with_more_of(problem, plan, customer):
        vehicle, stops = problem.vehicles_by_name[plan.trucks[number].vehicle], items_of(problem, cargo)
        if (
            vehicle.is_equipped_for(customer)
            and (fault := clash_in_words(problem, stops, scopes_in(vehicle)))
            and all(may_take(problem, vehicle, customer, [item]) for item in stops[customer.id])
            and is_within_capacity(problem, vehicle, cargo)
        ):
            rule = "Keeping goods apart is" if fault.kind is Fault.NOT_APART else "Temperature is"
            return number, {"rule": rule, "fault": fault}
    return None


def _with_more_of(problem: Problem, plan: Plan, customer: Customer) -> Iterator[tuple[int, Cargo]]:
    """Each trip, the emptiest first, and its cargo with what is left of the order or with one box of that."""
    left = boxes_left(plan, customer)
    if customer.id in plan.split or not stays_together(problem, customer):
        left = Counter(list(left)[:1])
    by_fill = sorted(enumerate(plan.trucks), key=lambda entry: sum(box.volume for box in entry[1].boxes))
    for number, truck in by_fill:
        aboard = boxes_by_stop(truck)
        yield number, aboard | {customer.id: aboard.get(customer.id, Counter()) + left}


def _openings(problem: Problem, plan: Plan, customer: Customer) -> Iterator[tuple[int, Cargo]]:
    """Those that have the space, the payload and the time, and may carry such goods."""
    for number, cargo in _with_more_of(problem, plan, customer):
        truck = plan.trucks[number]
        vehicle, aboard = problem.vehicles_by_name[truck.vehicle], boxes_by_stop(truck)
        added = cargo[customer.id] - aboard.get(customer.id, Counter())
        if len(truck.all_boxes) + added.total() > _MOST_BOXES or not is_within_capacity(
            problem, vehicle, cargo
        ):
            continue
        if obstacle(problem, vehicle, items_of(problem, cargo)):
            continue
        cargo = {stop: cargo[stop] for stop in _stops_with(problem, truck, list(aboard), customer)}
        if cargo and is_within_capacity(problem, vehicle, cargo):
            yield number, cargo


def _stops_with(problem: Problem, truck: Trip, stops: list[str], customer: Customer) -> list[str]:
    """A cheap order that is in time; empty if none is found."""
    if customer.id in stops or not truck.stops:
        return list(dict.fromkeys([*stops, customer.id]))
    vehicle = replace(problem.vehicles_by_name[truck.vehicle], max_trips=1)
    found = sorted(places(problem, vehicle, (truck,), customer), key=lambda place: place.likely_cost)
    legal = (
        place.stops
        for place in (found[:_MOST_SLOW_PLACES] if is_slow_to_time(problem, vehicle) else found)
        if legal_shift(problem, vehicle, [(place.stops, ())], 0)
    )
    return list(next(legal, ()))
