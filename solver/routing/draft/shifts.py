"""A truck's whole day in a draft: the chain of its routes, and what the walker says that it costs."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.evaluation.costs import cost_of
from solver.evaluation.shift_limits import is_within_limits
from solver.evaluation.walker import ending, go_to, reloading, set_out, shortest_day, start_of, ways_of
from solver.routing.draft.day import Day
from solver.routing.draft.routes import NO_ROUTE, Draft, DraftRoute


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
    truck, walk, stops = day.vehicles[vehicle], plan.walk, 0
    set_out(walk, start_of(truck))
    while ways_of(walk).count:
        order = route.first
        if order and stops:
            go_to(walk, day, truck, reloading(truck))
        stops += route.size
        while order and ways_of(walk).count:
            facts = day.orders[order]
            windows = day.windows[facts.first_window : facts.first_window + facts.window_count]
            go_to(walk, day, truck, (order, facts.service, windows))
            order = plan.visits[order].next
        if not with_later or route.later == NO_ROUTE:
            break
        route = plan.routes[route.later]
    if not ways_of(walk).count:
        return math.inf
    if not stops:
        return 0.0
    go_to(walk, day, truck, ending(truck))
    if not is_within_limits(truck.limits, stops, walk.kilometres):
        return math.inf
    return cost_of(truck.rates, 1.0, walk.kilometres, shortest_day(walk, truck.hours))
