"""All that a trip carries in the order in which it comes aboard, for lists and labels."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from solver import Box, Customer, EstimatedRoom, Item, Problem
from solver.for_app import Trip, with_room_as_boxes
from stowroute.views.loads.goods import counted_lines, is_counted_only, items_in, whole_load
from stowroute.views.loads.steps import blocks, collected_blocks, stop_positions


class Entry(NamedTuple):
    """One placed box, or one line of counted goods."""

    step: int | None  # of loading, from 1; a collection has none
    customer: Customer
    item: Item  # of a counted line, in the quantity that is aboard
    box: Box | None = None
    number: int | None = None  # among the trip's boxes, from 1


def loading_list(problem: Problem, trip: Trip) -> list[Entry]:
    trip = whole_load(trip)
    return _counted(problem, trip) if is_counted_only(trip) else list(_among_boxes(problem, trip))


def _counted(problem: Problem, trip: Trip) -> list[Entry]:
    lines, visit = counted_lines(problem, trip), stop_positions(trip)
    if not (trip.stops or trip.so_far):  # any order will do, so a customer's goods are picked together
        lines.sort(key=lambda line: (line.customer.label, line.customer.id))
    delivered = [line for line in lines if not line.item.collect]
    if temperatures := [part.temperature for part in trip.compartments]:
        # One compartment after the other, from the cab.
        delivered.sort(key=lambda line: [*temperatures, line.item.temperature].index(line.item.temperature))
    collected = [line for line in lines if line.item.collect and line.customer.id in visit]
    collected.sort(key=lambda line: visit[line.customer.id])
    return [Entry(step, *line) for step, line in enumerate(delivered, 1)] + [
        Entry(None, *line) for line in collected
    ]


def _among_boxes(problem: Problem, trip: Trip) -> Iterator[Entry]:
    """Counted goods are listed at the first step that keeps room for them."""
    every, numbers = with_room_as_boxes(trip).all_boxes, count(1)
    listed: set[tuple[str, str]] = set()
    for step, block in (*enumerate(blocks(trip), 1), *((None, block) for block in collected_blocks(trip))):
        customer = problem.customers_by_id[block.box.customer]
        if not isinstance(block.box, EstimatedRoom):
            for box in every[block.first : block.first + block.count]:
                yield Entry(step, customer, customer.items_by_id[box.item], box, next(numbers))
        elif (customer.id, block.box.item) not in listed:
            listed.add((customer.id, block.box.item))
            yield from (Entry(step, customer, item) for item in items_in(problem, trip, block.box))
