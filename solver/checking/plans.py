"""The rules about orders, trucks and weight."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.driving import driving_violations, equipment_violations
from solver.checking.loads import load_violations
from solver.checking.violation import Violation
from solver.common import wording
from solver.model import Problem
from solver.plan import Plan, Truck

_ROUNDING = 1e-6  # sums of floats must not make an exactly full truck overweight


def check(problem: Problem, plan: Plan) -> list[Violation]:
    """Every rule of `problem` that `plan` breaks; an empty list means that it can be loaded and driven."""
    violations, first = [*_fleet(problem, plan), *_orders(problem, plan)], 0
    for shift in plan.shifts:
        for found in shift_violations(problem, shift):
            position = first + (found.truck or 0)
            violations.append(replace(found, truck=position, name=plan.name_of(position)))
        first += len(shift)
    return violations


def shift_violations(problem: Problem, shift: Sequence[Truck]) -> list[Violation]:
    """Of one truck's trips. Each violation's `truck` is a position among them."""
    unknown = [
        replace(found, truck=n) for n, trip in enumerate(shift) for found in _references(problem, trip)
    ]
    if unknown:
        return unknown
    driving = list(driving_violations(problem, shift)) if problem.routed else []
    violations = []
    for position, trip in enumerate(shift):
        own = (
            (found for found in driving if found.truck == position)
            if problem.routed
            else _no_trip(problem, trip)
        )
        found_here = (*_weight(problem, trip), *own, *load_violations(problem, trip))
        violations += [replace(found, truck=position) for found in found_here]
    return violations


def truck_violations(problem: Problem, truck: Truck) -> list[Violation]:
    """Of a truck that makes only this trip."""
    return [replace(found, truck=None) for found in shift_violations(problem, [truck])]


def _fleet(problem: Problem, plan: Plan) -> Iterator[Violation]:
    used = Counter(truck.vehicle for truck, *_ in plan.shifts)
    for vehicle in problem.fleet:
        if used[vehicle.name] and not vehicle.available:
            yield Violation(rule="fleet", message=f"The plan uses {vehicle.label}, which is not available.")
        elif vehicle.count is not None and used[vehicle.name] > vehicle.count:
            message = f"The plan uses {used[vehicle.name]} of {vehicle.name}; the fleet has {vehicle.count}."
            yield Violation(rule="fleet", message=message)


def _orders(problem: Problem, plan: Plan) -> Iterator[Violation]:
    visits = Counter(customer for truck in plan.trucks for customer in _receivers(problem, truck))
    loaded = Counter((box.customer, box.item) for truck in plan.trucks for box in truck.boxes)
    unserved = {entry.customer: entry for entry in plan.unserved}
    for stranger in sorted({*unserved, *plan.split} - problem.customers_by_id.keys()):
        yield Violation(rule="orders", message=f"The plan names {stranger}, who is not a customer.")
    for customer in problem.customers:
        short = [item.quantity - loaded[customer.id, item.id] for item in customer.items]
        entry, fault = unserved.get(customer.id), ""
        belongs_together = problem.routed or (problem.keep_together and customer.id)
        if belongs_together and visits[customer.id] > 1 and customer.id not in plan.split:
            spread = "visited more than once" if problem.routed else "on more than one truck"
            fault = f"is {spread}, but the order is not marked as split"
        elif min(short) < 0:
            fault = "gets more boxes than were ordered"
        elif entry is None and any(short):
            fault = f"lacks {sum(short)} of {customer.box_count} boxes and is not listed as unserved"
        elif entry is not None and (not any(short) or entry.partly != bool(visits[customer.id])):
            fault = "is listed as unserved, which does not match what is delivered"
        if fault:
            yield Violation(rule="orders", message=f"{customer.id or 'The cargo'} {fault}.")


def _receivers(problem: Problem, truck: Truck) -> tuple[str, ...]:
    return truck.customers if problem.routed else tuple({box.customer: None for box in truck.boxes})


def _references(problem: Problem, truck: Truck) -> Iterator[Violation]:
    if truck.vehicle not in problem.vehicles_by_name:
        yield Violation(rule="fleet", message=f"The fleet has no {truck.vehicle}.")
    if not _receivers(problem, truck):
        yield Violation(rule="orders", message="It has no stops." if problem.routed else "It is empty.")
    carried = dict.fromkeys((box.customer, box.item) for box in truck.boxes)
    receivers, visits = {customer for customer, _ in carried}, Counter(_receivers(problem, truck))
    for customer, count in visits.items():
        if customer not in problem.customers_by_id:
            serves = "stops at" if problem.routed else "carries boxes for"
            yield Violation(rule="orders", message=f"It {serves} {customer}, who is not a customer.")
        elif count > 1:
            yield Violation(rule="orders", message=f"It stops at {customer} more than once.")
        elif customer not in receivers:
            yield Violation(rule="orders", message=f"It stops at {customer} with nothing to deliver.")
    for customer, item in carried:
        order = problem.customers_by_id.get(customer)
        if customer not in visits:
            yield Violation(
                rule="orders", message=f"It carries {item} for {customer} but does not stop there."
            )
        elif order is not None and item not in order.items_by_id:
            fault = f"{customer} did not order" if customer else "is not among the items"
            yield Violation(rule="orders", message=f"It carries {item}, which {fault}.")


def _weight(problem: Problem, truck: Truck) -> Iterator[Violation]:
    payload = problem.vehicles_by_name[truck.vehicle].payload
    total = math.fsum(
        problem.customers_by_id[box.customer].items_by_id[box.item].weight for box in truck.boxes
    )
    if total > payload + _ROUNDING:
        carried, allowed = wording.weight(problem, total), wording.weight(problem, payload)
        yield Violation(rule="weight", message=f"The load weighs {carried}; the payload is {allowed}.")


def _no_trip(problem: Problem, truck: Truck) -> Iterator[Violation]:
    vehicle = problem.vehicles_by_name[truck.vehicle]
    fixed_cost = vehicle.fixed_cost
    if not problem.ignores_needs:
        yield from equipment_violations(problem, vehicle, _receivers(problem, truck))
    if (
        truck.turn != 1
        or truck.stops
        or truck.distance
        or not math.isclose(truck.cost, fixed_cost, abs_tol=1e-3)
    ):
        yield Violation(rule="totals", message="It states a trip, but this plan only loads trucks.")
