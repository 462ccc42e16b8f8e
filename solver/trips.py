"""Give a sequence of stops its timetable and its price."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.checking.plans import truck_violations
from solver.common.travel import trip_legs
from solver.model import Customer, Item, Problem
from solver.plan import Box, Stop, Truck


def build_truck(problem: Problem, vehicle: str, customers: Sequence[str], boxes: Iterable[Box]) -> Truck:
    """The trip through `customers` with its times, distance and cost. No rule is checked."""
    kind = problem.vehicles_by_name[vehicle]
    visited = [problem.customers_by_id[customer] for customer in customers]
    distances, minutes = trip_legs(problem, visited)
    earliest = max(kind.shift_start, problem.depot.window_start)
    leaves = earliest + _useful_delay(visited, _timetable(visited, minutes, earliest))
    stops = _timetable(visited, minutes, leaves)
    returns = (stops[-1].departure if stops else leaves) + minutes[-1]
    distance = sum(distances)
    return Truck(
        vehicle=vehicle,
        stops=stops,
        boxes=tuple(boxes),
        distance=distance,
        cost=kind.fixed_cost + kind.cost_per_km * distance + kind.cost_per_hour * (returns - leaves) / 60,
        leaves=leaves,
        returns=returns,
    )


def _timetable(customers: Sequence[Customer], minutes: Sequence[float], clock: float) -> tuple[Stop, ...]:
    stops = []
    for customer, drive in zip(customers, minutes, strict=False):
        arrival = clock + drive
        start = max(arrival, customer.window_start)
        clock = start + customer.service_minutes
        stops.append(Stop(customer=customer.id, arrival=arrival, start=start, departure=clock))
    return tuple(stops)


def _useful_delay(customers: Sequence[Customer], stops: Sequence[Stop]) -> float:
    """How much later to leave so as to wait at the depot, unpaid, rather than at a closed door."""
    waited, slack = 0.0, math.inf
    for customer, stop in zip(customers, stops, strict=True):
        waited += stop.start - stop.arrival
        slack = min(slack, waited + customer.window_end - stop.start)
    return max(0.0, min(waited, slack))


def retimed(problem: Problem, truck: Truck) -> Truck:
    """The same trip and load with the times and prices of `problem`, if that knows its truck and stops."""
    if truck.vehicle not in problem.vehicles_by_name or not problem.customers_by_id.keys() >= {
        *truck.customers
    }:
        return truck
    again = build_truck(problem, truck.vehicle, truck.customers, truck.boxes)
    return replace(again, road=truck.road) if math.isclose(again.distance, truck.distance) else again


def holds_in(problem: Problem, truck: Truck) -> bool:
    """Could this truck of another plan be driven and loaded as it is?"""
    return not truck_violations(problem, retimed(problem, truck))


def deliveries(truck: Truck) -> dict[str, Counter[str]]:
    """For each stop, how many boxes of each item it gets."""
    counts: dict[str, Counter[str]] = {customer: Counter() for customer in truck.customers}
    for box in truck.boxes:
        counts.setdefault(box.customer, Counter())[box.item] += 1
    return counts


def cargo_of(problem: Problem, truck: Truck) -> dict[str, tuple[Item, ...]]:
    """For each stop, its items in the numbers that the truck carries."""
    return {
        customer: tuple(
            replace(problem.customers_by_id[customer].items_by_id[item], quantity=count)
            for item, count in counts.items()
        )
        for customer, counts in deliveries(truck).items()
    }
