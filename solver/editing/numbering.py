"""Trucks keep the numbers that are printed on their sheets."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count

from solver.model import Problem
from solver.plan import Plan
from solver.trips import trips_of


def own_numbers(problem: Problem, earlier: Plan | None) -> dict[str, int]:
    """By name, for trucks with a plate or a driver: the number that it had, or else its row in the fleet."""
    rows = {vehicle.name: row for row, vehicle in enumerate(problem.fleet, 1) if vehicle.is_named}
    trips = list(zip(earlier.numbers, earlier.trucks, strict=True)) if earlier else []
    numbers = {trip.vehicle: number for number, trip in trips if trip.vehicle in rows}
    taken = {number for number, _ in trips}
    numbers |= {name: row for name, row in rows.items() if name not in numbers and row not in taken}
    free = count(1 + max([0, *taken, *rows.values()]))
    return {name: numbers.get(name) or next(free) for name in rows}


def numbered(problem: Problem, plan: Plan, earlier: Plan | None, fixed: int = 0) -> Plan:
    """A named truck has a number of its own. Any other takes that of the one with which it shares most stops.

    The first `fixed` trips stay first; the others are put in the order of their numbers.
    """
    own = own_numbers(problem, earlier)
    carriers = defaultdict(list)
    for number, trip in zip(earlier.numbers, earlier.trucks, strict=True) if earlier else ():
        for customer in trip.customers:
            carriers[customer].append((number, (trip.boxes, trip.counted)))
    shared: Counter[tuple[int, int]] = Counter()
    for position, shift in enumerate(plan.shifts):
        for trip in shift:
            for number, boxes in (carrier for customer in trip.customers for carrier in carriers[customer]):
                shared[position, number] += 2 + (boxes == (trip.boxes, trip.counted))  # parts differ by load
    numbers = {n: own[shift[0].vehicle] for n, shift in enumerate(plan.shifts) if shift[0].vehicle in own}
    taken = set(own.values())
    for (position, number), _ in shared.most_common():
        if position not in numbers and number not in taken:
            numbers[position] = number
            taken.add(number)
    free = (number for number in count(1) if number not in taken)
    shifts = [
        tuple(replace(trip, number=number) for trip in shift)
        for position, shift in enumerate(plan.shifts)
        for number in [numbers.get(position) or next(free)]
    ]
    trips = trips_of(shifts)
    return replace(plan, trucks=(*trips[:fixed], *sorted(trips[fixed:], key=lambda trip: trip.number)))
