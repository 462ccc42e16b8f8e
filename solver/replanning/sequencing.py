"""Orders for the stops that a late truck still has to make.

A beam search extends orders stop by stop, as far as no later stop's goods are in the way, and ranks them by
their lateness so far and that of the other stops if each came next. It leaves breaks out, so its orders are
only candidates.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from solver.common.travel import travel_tables
from solver.evaluation.legs import arrival_after, traffic_table
from solver.evaluation.resuming import areas_between, leg_from
from solver.model import Problem
from solver.plan import SoFar, Stop, Trip
from solver.replanning.loads import Obstacles
from solver.replanning.timing import deadline_of, windows_for

_STEPS = 60_000  # of the whole search
_NARROWEST, _KEPT_ALIKE = 4, 3  # orders of the same stops that end at the same one


class _Order(NamedTuple):
    likely_late: float
    late: float
    clock: float
    stops: tuple[int, ...]


def orders_by_lateness(problem: Problem, trip: Trip, so_far: SoFar) -> Iterator[tuple[Stop, ...]]:
    """The least late first."""
    stops = trip.stops[so_far.stops_done :]
    sites, count = [problem.customers_by_id[stop.customer] for stop in stops], len(stops)
    traffic, obstacles = traffic_table(problem.travel.traffic), Obstacles(problem, trip)
    minutes = travel_tables(problem, sites)[1].tolist()
    legs = [
        [(minutes[a][b], areas_between(problem, sites[a], sites[b])) for b in range(count)]
        for a in range(count)
    ]
    legs.append([leg_from(problem, so_far.position, site)[1:] for site in sites])
    windows = [windows_for(problem, stop) for stop in stops]
    deadlines = [deadline_of(problem, stop) for stop in stops]

    def start_at(number: int, last: int, clock: float) -> float:
        free, areas = legs[last][number]
        ready = arrival_after(traffic, areas, clock, free) if traffic.has_traffic else clock + free
        return next((max(ready, opens) for opens, closes in windows[number] if ready <= closes), ready)

    def longer(order: _Order) -> Iterator[_Order]:
        left = [number for number in range(count) if number not in order.stops]
        for number in left:
            others = [other for other in left if other != number]
            # The planned order is known to load, so only a stop that jumps the queue can be blocked.
            if not any(obstacles.blocks(sites[n].id, sites[number].id) for n in others if n < number):
                start = start_at(number, (count, *order.stops)[-1], order.clock)
                late, clock = (
                    order.late + max(start - deadlines[number], 0),
                    start + sites[number].service_minutes,
                )
                late_by = (clock + minutes[number][other] - deadlines[other] for other in others)
                to_come = sum(each for each in late_by if each > 0)
                yield _Order(late + to_come, late, clock, (*order.stops, number))

    beam, width = [_Order(0.0, 0.0, so_far.clock, ())], max(_NARROWEST, _STEPS // max(count, 1) ** 3)
    for _ in stops:
        alike: dict[tuple[frozenset[int], int], int] = {}
        found, beam = sorted(each for order in beam for each in longer(order)), []
        for order in found:
            key = frozenset(order.stops), order.stops[-1]
            alike[key] = alike.get(key, 0) + 1
            if alike[key] <= _KEPT_ALIKE and len(beam) < width:
                beam.append(order)
    return (tuple(stops[number] for number in order.stops) for order in beam)
