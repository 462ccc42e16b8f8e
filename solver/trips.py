"""Give a sequence of stops its timetable and its price."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.checking.plans import shift_violations
from solver.common.travel import trip_legs
from solver.evaluation.costs import cost_of, rates_of
from solver.evaluation.timetable import timetable
from solver.model import Item, Problem
from solver.plan import Box, Truck

Trip = tuple[Sequence[str], Iterable[Box]]  # its stops, and its boxes in either direction
Shift = tuple[Truck, ...]


def build_truck(problem: Problem, vehicle: str, customers: Sequence[str], boxes: Iterable[Box]) -> Truck:
    """The trip through `customers` with its times, distance and cost. No rule is checked."""
    return build_shift(problem, vehicle, [(customers, boxes)])[0]


def build_shift(problem: Problem, vehicle: str, trips: Sequence[Trip], *, number: int = 0) -> Shift:
    """The same for one truck's trips in turn, each given as its customers and its boxes."""
    kind = problem.vehicles_by_name[vehicle]
    depot, visited = (
        problem.depot_of(kind),
        [[problem.customers_by_id[c] for c in stops] for stops, _ in trips],
    )
    legs = [
        trip_legs(problem, depot, stops, kind.returns or n < len(trips)) for n, stops in enumerate(visited, 1)
    ]
    timed = timetable(
        kind, depot, [(stops, minutes) for stops, (_, minutes) in zip(visited, legs, strict=True)]
    )
    shift: list[Truck] = []
    for (_, boxes), (distances, _), (leaves, stops, returns, break_start) in zip(
        trips, legs, timed, strict=True
    ):
        minutes = returns - (shift[-1].returns if shift else leaves)
        cost = cost_of(rates_of(kind), not shift, sum(distances), minutes)
        delivered, collected = _by_direction(problem, boxes)
        shift.append(
            Truck(
                vehicle=vehicle,
                stops=stops,
                boxes=delivered,
                collected=collected,
                distance=sum(distances),
                cost=cost,
                leaves=leaves,
                returns=returns,
                number=number,
                turn=len(shift) + 1,
                break_start=break_start,
                plate=kind.plate,
                driver=kind.driver,
            )
        )
    return tuple(shift)


def with_boxes(problem: Problem, trip: Truck, boxes: Iterable[Box]) -> Truck:
    delivered, collected = _by_direction(problem, boxes)
    return replace(trip, boxes=delivered, collected=collected)


def _by_direction(problem: Problem, boxes: Iterable[Box]) -> tuple[tuple[Box, ...], tuple[Box, ...]]:
    if not problem.collects:
        return tuple(boxes), ()
    found: tuple[list[Box], list[Box]] = [], []
    for box in boxes:
        order = problem.customers_by_id.get(box.customer)  # the boxes may be those of another day
        found[bool(order and (item := order.items_by_id.get(box.item)) and item.collect)].append(box)
    return tuple(found[0]), tuple(found[1])


def retimed(problem: Problem, shift: Sequence[Truck]) -> Shift:
    """The same trips and loads with the times and prices of `problem`, if that knows truck and stops."""
    stops = {customer for trip in shift for customer in trip.customers}
    if shift[0].vehicle not in problem.vehicles_by_name or not problem.customers_by_id.keys() >= stops:
        return tuple(shift)
    trips = [(trip.customers, trip.all_boxes) for trip in shift]
    again = build_shift(problem, shift[0].vehicle, trips, number=shift[0].number)
    return tuple(
        replace(new, road=old.road) if math.isclose(new.distance, old.distance) else new
        for old, new in zip(shift, again, strict=True)
    )


def holds_in(problem: Problem, truck: Truck) -> bool:
    """Could this trip of another plan be driven and loaded as it is, by a truck that made no other?"""
    return not shift_violations(problem, retimed(problem, [truck]))


def trips_of(shifts: Iterable[Shift]) -> tuple[Truck, ...]:
    return tuple(trip for shift in shifts for trip in shift)


def boxes_by_stop(truck: Truck) -> dict[str, Counter[str]]:
    """For each stop, how many boxes of each item it gets or hands over."""
    counts: dict[str, Counter[str]] = {customer: Counter() for customer in truck.customers}
    for box in truck.all_boxes:
        counts.setdefault(box.customer, Counter())[box.item] += 1
    return counts


def cargo_of(problem: Problem, truck: Truck) -> dict[str, tuple[Item, ...]]:
    """For each stop, its items in the numbers that the truck carries."""
    return {
        customer: tuple(
            replace(problem.customers_by_id[customer].items_by_id[item], quantity=count)
            for item, count in counts.items()
        )
        for customer, counts in boxes_by_stop(truck).items()
    }
