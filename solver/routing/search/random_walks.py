"""Where roads are missing, a route may be possible though none of its shorter forms is.

Adding one stop at a time never gets there, so now and then a trial starts one along the roads that exist.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens
from solver.routing.draft.capacity_estimate import ceiling
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import refresh
from solver.routing.draft.routes import ABSENT, DraftRoute, clashes_with, empty_slot, insert, remove
from solver.routing.draft.shifts import chain, first_of, trip_count
from solver.routing.draft.state import SearchState, count_trucks, is_free, touch
from solver.routing.search import parameters as params


@kernel
def open_by_random_walk(day: Day, search: SearchState) -> None:
    """A random walk through waiting orders, on a free truck or as a further trip, cut to what is legal."""
    plan, vehicle = search.trial, below(len(day.vehicles))
    truck, earlier = day.vehicles[vehicle], plan.routes[below(max(1, plan.count))]
    count_trucks(day, search)
    can_follow = earlier.size > 0 and earlier.vehicle == vehicle
    can_follow = can_follow and trip_count(plan, earlier) < truck.max_trips
    if not can_follow and not is_free(day, search, vehicle):
        return
    route = plan.routes[empty_slot(plan)]
    route.vehicle = vehicle
    if can_follow and (not is_free(day, search, vehicle) or happens(0.5)):
        chain(plan, earlier.slot, route, earlier.later)
    touch(search, route.slot)
    for _ in range(2 + below(params.LONGEST_RANDOM_WALK - 1)):
        order = _next_stop(day, search, route)
        if order != DEPOT:
            insert(plan, route.slot, route.last, order)
    refresh(day, plan, route)
    most_bulk = ceiling(truck, search.least_log_odds)
    while route.size:
        if route.cost + first_of(plan, route).surcharge < math.inf and route.bulk <= most_bulk:
            return
        remove(plan, route.last)
        refresh(day, plan, route)


@kernel
def _next_stop(day: Day, search: SearchState, route: DraftRoute) -> int:
    """Any waiting order to which a road leads; the depot if there is none."""
    here, chosen, seen = route.last or day.vehicles[route.vehicle].home, DEPOT, 0
    for order in search.waiting.values[: search.waiting.count]:
        is_open = search.trial.visits[order].route == ABSENT and day.allowed[order, route.vehicle]
        is_open = is_open and not clashes_with(day, search.trial, route, route.vehicle, order)
        if is_open and not day.orders[order].split and day.minutes[here, order] < math.inf:
            seen += 1
            chosen = order if below(seen) == 0 else chosen
    return int(chosen)
