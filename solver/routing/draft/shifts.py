"""A truck's whole day: its routes in turn, with reloading, a break, and stops that have several windows.

Such a day is walked from start to end. Each choice of windows and of a leg for the break is one span, and
only those are carried along that no other beats.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.evaluation.costs import cost_of
from solver.evaluation.shift_limits import is_within_limits
from solver.evaluation.time_windows import (
    HORIZON,
    TOLERANCE,
    Hours,
    Span,
    dominates,
    fits_shift,
    join,
    with_break,
    without_break,
)
from solver.routing.draft.day import Day
from solver.routing.draft.routes import MOST_WAYS, NO_ROUTE, Draft, DraftRoute, Walk, store, stored


@kernel
def first_of(plan: Draft, route: DraftRoute) -> DraftRoute:
    while route.earlier != NO_ROUTE:
        route = plan.routes[route.earlier]
    return route


@kernel
def trip_count(plan: Draft, route: DraftRoute) -> int:
    count, route = 1, first_of(plan, route)
    while route.later != NO_ROUTE:
        count, route = count + 1, plan.routes[route.later]
    return count


@kernel
def chain(plan: Draft, earlier: int, route: DraftRoute, later: int) -> None:
    route.earlier, route.later = earlier, later
    if earlier != NO_ROUTE:
        plan.routes[earlier].later = route.slot
    if later != NO_ROUTE:
        plan.routes[later].earlier = route.slot


@kernel
def unchain(plan: Draft, route: DraftRoute) -> None:
    if route.earlier != NO_ROUTE:
        plan.routes[route.earlier].later = route.later
    if route.later != NO_ROUTE:
        plan.routes[route.later].earlier = route.earlier
    route.earlier = route.later = NO_ROUTE


@kernel
def walked_cost(day: Day, plan: Draft, route: DraftRoute, vehicle: int, with_later: bool) -> float:
    """Of a truck that drives this route, and perhaps those after it; infinite if it cannot be in time."""
    truck, walk = day.vehicles[vehicle], plan.walk
    hours, walk.count, distance, here, stops = truck.hours, 0, 0.0, -1, 0
    _offer(walk, (0.0, hours.opens, hours.depot_closes), False)
    while walk.count:
        order, stops = route.first, stops + route.size
        if order and here >= 0:
            distance += day.distances[here, truck.home]
            _go(
                day,
                walk,
                hours,
                day.minutes[here, truck.home],
                hours.reload,
                hours.depot_closes - hours.reload,
                0,
            )
        here = truck.home if order else here
        while order and walk.count:
            distance += day.distances[here, order]
            _go(day, walk, hours, day.minutes[here, order], day.orders[order].service, HORIZON, order)
            here, order = order, plan.visits[order].next
        if not with_later or route.later == NO_ROUTE:
            break
        route = plan.routes[route.later]
    if here < 0:
        return 0.0 if walk.count else math.inf
    _go(day, walk, hours, day.minutes[here, truck.end], 0.0, hours.closes, 0)
    shortest = math.inf
    for way in walk.ways[: walk.count]:
        whole = stored(way.span) if way.rested else without_break(hours, stored(way.span))
        shortest = min(shortest, whole[0]) if fits_shift(hours, whole) else shortest
    distance += day.distances[here, truck.end]
    is_allowed = is_within_limits(truck.limits, stops, distance)
    return cost_of(truck.rates, 1.0, distance, shortest) if is_allowed else math.inf


@kernel
def _go(day: Day, walk: Walk, hours: Hours, drive: float, stay: float, closes: float, order: int) -> None:
    """Drive on to an order, or to a place that is none and `closes` then."""
    facts, count = day.orders[order], walk.count
    for index in range(count):
        walk.before[index] = walk.ways[index]
    walk.count, walk.steps = 0, walk.steps + count
    for way in walk.before[:count]:
        span, may_rest = stored(way.span), hours.break_length > 0 and not way.rested
        for row in range(facts.first_window, facts.first_window + max(1, facts.window_count)):
            there = (stay, day.windows[row, 0], day.windows[row, 1]) if order else (stay, 0.0, closes)
            _offer(walk, join(span, drive, there), way.rested)
            if may_rest:
                _offer(walk, join(with_break(hours, span, drive), 0.0, there), True)


@kernel
def _offer(walk: Walk, span: Span, rested: bool) -> None:
    if span[0] == math.inf or span[1] > span[2] + TOLERANCE:
        return
    place = walk.count
    for index in range(walk.count):
        if walk.ways[index].rested == rested:
            if dominates(stored(walk.ways[index].span), span):
                return
            if dominates(span, stored(walk.ways[index].span)):
                place = index
    if place < MOST_WAYS:
        store(walk.ways[place].span, span)
        walk.ways[place].rested, walk.count = rested, max(walk.count, place + 1)
