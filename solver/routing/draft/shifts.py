"""A truck's whole day: its routes in turn, with reloading, a break, and stops that have several windows.

Such a day is walked from start to end. Each choice of windows and of a leg for the break is one span, and
only those are carried along that no other beats.
"""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.routing.draft.day import HORIZON, Day
from solver.routing.draft.timing import TOLERANCE, Span, join, time_cost

NO_ROUTE = -1
_MOST_WAYS = 24

WAY = record_type(duration=np.float64, earliest=np.float64, latest=np.float64, rested=np.bool_)
WALK = record_type(count=np.int64, ways=(WAY, _MOST_WAYS), before=(WAY, _MOST_WAYS))


@kernel
def first_of(plan: Record, route: Record) -> Record:
    while route.earlier != NO_ROUTE:
        route = plan.routes[route.earlier]
    return route


@kernel
def trip_count(plan: Record, route: Record) -> int:
    count, route = 1, first_of(plan, route)
    while route.later != NO_ROUTE:
        count, route = count + 1, plan.routes[route.later]
    return count


@kernel
def chain(plan: Record, earlier: int, route: Record, later: int) -> None:
    route.earlier, route.later = earlier, later
    if earlier != NO_ROUTE:
        plan.routes[earlier].later = route.slot
    if later != NO_ROUTE:
        plan.routes[later].earlier = route.slot


@kernel
def unchain(plan: Record, route: Record) -> None:
    if route.earlier != NO_ROUTE:
        plan.routes[route.earlier].later = route.later
    if route.later != NO_ROUTE:
        plan.routes[route.later].earlier = route.earlier
    route.earlier = route.later = NO_ROUTE


@kernel
def walked_cost(day: Day, plan: Record, route: Record, vehicle: int, with_later: bool) -> float:
    """Of a truck that drives this route, and perhaps those after it; infinite if it cannot be in time."""
    truck, walk = day.vehicles[vehicle], plan.walk
    walk.count, distance, here = 0, 0.0, -1
    _offer(walk, (0.0, truck.opens, truck.depot_closes), False)
    while walk.count:
        order = route.first
        if order and here >= 0:
            distance += day.distances[here, truck.home]
            _go(
                day,
                walk,
                truck,
                day.minutes[here, truck.home],
                truck.reload,
                truck.depot_closes - truck.reload,
                0,
            )
        here = truck.home if order else here
        while order and walk.count:
            distance += day.distances[here, order]
            _go(day, walk, truck, day.minutes[here, order], day.orders[order].service, HORIZON, order)
            here, order = order, plan.visits[order].next
        if not with_later or route.later == NO_ROUTE:
            break
        route = plan.routes[route.later]
    if here < 0:
        return 0.0 if walk.count else math.inf
    _go(day, walk, truck, day.minutes[here, truck.end], 0.0, truck.closes, 0)
    distance += day.distances[here, truck.end]
    return float(truck.fixed_cost + truck.per_km * distance + _least_time_cost(walk, truck))


@kernel
def _go(day: Day, walk: Record, truck: Record, drive: float, stay: float, closes: float, order: int) -> None:
    """Drive on to an order, or to a place that is none and `closes` then."""
    facts, count = day.orders[order], walk.count
    for index in range(count):
        walk.before[index] = walk.ways[index]
    walk.count = 0
    for way in walk.before[:count]:
        span, rested = (way.duration, way.earliest, way.latest), (math.inf, 0.0, 0.0)
        if truck.break_length and not way.rested:
            in_time = join(span, 0.0, (0.0, 0.0, truck.break_closes))
            rested = join(in_time, drive, (truck.break_length, truck.break_opens, HORIZON))
        for row in range(facts.first_window, facts.first_window + max(1, facts.window_count)):
            there = (stay, day.windows[row, 0], day.windows[row, 1]) if order else (stay, 0.0, closes)
            _offer(walk, join(span, drive, there), way.rested)
            if rested[0] < math.inf:
                _offer(walk, join(rested, 0.0, there), True)


@kernel
def _offer(walk: Record, span: Span, rested: bool) -> None:
    duration, earliest, latest = span
    if duration == math.inf or earliest > latest + TOLERANCE:
        return
    place = walk.count
    for index in range(walk.count):
        way = walk.ways[index]
        if way.rested == rested:
            lead = earliest + duration - way.earliest - way.duration
            if way.duration <= duration and lead >= 0 and way.latest >= latest:
                return
            if duration <= way.duration and lead <= 0 and latest >= way.latest:
                place = index
    if place < _MOST_WAYS:
        way = walk.ways[place]
        way.duration, way.earliest, way.latest, way.rested = duration, earliest, latest, rested
        walk.count = max(walk.count, place + 1)


@kernel
def _least_time_cost(walk: Record, truck: Record) -> float:
    least = math.inf
    for way in walk.ways[: walk.count]:
        is_over_before = way.earliest + way.duration <= truck.break_closes + TOLERANCE
        late_enough = max(way.earliest, truck.break_opens + truck.break_length)
        if way.rested or not truck.break_length or is_over_before or late_enough <= way.latest + TOLERANCE:
            least = min(least, time_cost(truck, (way.duration, way.earliest, way.latest)))
    return least
