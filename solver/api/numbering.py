"""Trucks keep the numbers that are printed on their sheets."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import count

from solver.plan import Plan
from solver.trips import trips_of


def numbered(plan: Plan, earlier: Plan | None, fixed: int = 0) -> Plan:
    """Each truck takes the number of the earlier one with which it shares most stops.

    The first `fixed` trips stay first; the others are put in the order of their numbers.
    """
    carriers = defaultdict(list)
    for number, trip in zip(earlier.numbers, earlier.trucks, strict=True) if earlier else ():
        for customer in trip.customers:
            carriers[customer].append((number, trip.boxes))
    shared: Counter[tuple[int, int]] = Counter()
    for position, shift in enumerate(plan.shifts):
        for trip in shift:
            for number, boxes in (carrier for customer in trip.customers for carrier in carriers[customer]):
                shared[position, number] += 2 + (
                    boxes == trip.boxes
                )  # the parts of a split order differ by load
    numbers: dict[int, int] = {}
    taken: set[int] = set()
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
