"""The rules about orders, trucks, weight and time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from solver.checking.loads import load_violations
from solver.checking.violation import Violation
from solver.common import wording
from solver.common.travel import trip_legs
from solver.model import Problem
from solver.plan import Plan, Truck

_ROUNDING = 1e-6  # sums of floats must not make an exactly full truck overweight, or a punctual one late


def check(problem: Problem, plan: Plan) -> list[Violation]:
    """Every rule of `problem` that `plan` breaks; an empty list means that it can be loaded and driven."""
    violations = [*_fleet(problem, plan), *_orders(problem, plan)]
    for position, truck in enumerate(plan.trucks):
        violations += [replace(found, truck=position) for found in truck_violations(problem, truck)]
    return violations


def truck_violations(problem: Problem, truck: Truck) -> list[Violation]:
    if unknown := list(_references(problem, truck)):
        return unknown
    trip = trip_violations(problem, truck) if problem.routed else _no_trip(problem, truck)
    return [*_weight(problem, truck), *trip, *load_violations(problem, truck)]


def _fleet(problem: Problem, plan: Plan) -> Iterator[Violation]:
    used = Counter(truck.vehicle for truck in plan.trucks)
    for vehicle in problem.fleet:
        if vehicle.count is not None and used[vehicle.name] > vehicle.count:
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
    fixed_cost = problem.vehicles_by_name[truck.vehicle].fixed_cost
    if truck.stops or truck.distance or not math.isclose(truck.cost, fixed_cost, abs_tol=1e-3):
        yield Violation(rule="totals", message="It states a trip, but this plan only loads trucks.")


def trip_violations(problem: Problem, truck: Truck) -> Iterator[Violation]:
    """Drive the trip again from the stated departure, trusting none of its other figures."""
    vehicle = problem.vehicles_by_name[truck.vehicle]
    customers = [problem.customers_by_id[customer] for customer in truck.customers]
    distances, minutes = trip_legs(problem, customers)
    if math.inf in distances:
        yield Violation(rule="time", message="There is no road between two of its stops.")
        return
    if not truck.leaves >= max(vehicle.shift_start, problem.depot.window_start) - _ROUNDING:
        yield Violation(rule="time", message="It leaves before its shift starts or the depot opens.")
    clock, figures = truck.leaves, []
    for customer, stop, drive in zip(customers, truck.stops, minutes, strict=False):
        start = max(clock + drive, customer.window_start)
        if start > customer.window_end + _ROUNDING:
            reached, closes = wording.clock(problem, start), wording.clock(problem, customer.window_end)
            yield Violation(rule="time", message=f"It reaches {customer.label} at {reached}, after {closes}.")
        figures += [(stop.arrival, clock + drive), (stop.start, start)]
        clock = start + customer.service_minutes
        figures.append((stop.departure, clock))
    clock += minutes[-1]
    if clock > (deadline := min(vehicle.shift_end, problem.depot.window_end)) + _ROUNDING:
        back, due = wording.clock(problem, clock), wording.clock(problem, deadline)
        yield Violation(rule="time", message=f"It is back at {back}, but must be back by {due}.")
    hours = (clock - truck.leaves) / 60
    cost = vehicle.fixed_cost + vehicle.cost_per_km * sum(distances) + vehicle.cost_per_hour * hours
    figures += [(truck.returns, clock), (truck.distance, sum(distances)), (truck.cost, cost)]
    if not all(math.isclose(stated, true, abs_tol=1e-3) for stated, true in figures):
        yield Violation(
            rule="totals", message="Its stated times, distance or cost are not those of its route."
        )
