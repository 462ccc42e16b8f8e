"""Give an order a new route: a further trip of some truck, or one by way of other stops."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.evaluation.costs import cost_of
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.evaluator import refresh, spare_route
from solver.routing.draft.routes import (
    ABSENT,
    NO_ROUTE,
    Draft,
    DraftRoute,
    all_allowed,
    empty_slot,
    insert,
    remove,
)
from solver.routing.draft.shifts import (
    chain,
    first_of,
    shift_cost,
    timing_of,
    trip_count,
    unchain,
    walked_cost,
)
from solver.routing.draft.state import SearchState, is_free, touch
from solver.routing.draft.timed_insertion import least_time_cost
from solver.routing.pool.memory import RouteMemory, is_promising


@kernel
def add_trip(day: Day, memory: RouteMemory, search: SearchState, order: int, limit: float) -> bool:
    """Give the order a further trip of some truck, if that adds no more than `limit`."""
    plan, spare = search.trial, spare_route(search.trial)
    depot, facts = day.orders[DEPOT], day.orders[order]
    legs_key = depot.leaving_tag * facts.arriving_tag + facts.leaving_tag * depot.arriving_tag
    best_earlier, best_later = NO_ROUTE, NO_ROUTE
    insert(plan, spare.slot, DEPOT, order)
    for first in plan.routes[: plan.count]:
        truck = day.vehicles[first.vehicle]
        if not first.size or first.earlier != NO_ROUTE or not day.allowed[order, first.vehicle]:
            continue
        least = cost_of(
            truck.rates, 0.0, day.distances[truck.home, order] + day.distances[order, truck.end], 0.0
        )
        if truck.home == truck.end:
            driving = day.least_minutes[truck.home, order] + day.least_minutes[order, truck.home]
            least += least_time_cost(day, plan, first, driving, facts.service + truck.hours.reload)
        is_open = least <= limit + 1e-9 and least < math.inf and trip_count(plan, first) < truck.max_trips
        if not is_open or not is_promising(memory, search, legs_key + truck.tag, True):
            continue
        earlier, later, before = NO_ROUTE, first.slot, shift_cost(plan, first)
        _pass_on_timing(plan, first, spare)
        for _ in range(trip_count(plan, first) + 1):
            chain(plan, earlier, spare, later)
            cost = walked_cost(day, plan, first_of(plan, spare), first.vehicle, True) - before
            unchain(plan, spare)
            if cost <= limit + 1e-9 and cost < math.inf:
                limit, best_earlier, best_later = cost, earlier, later
            earlier, later = later, plan.routes[max(later, 0)].later
    remove(plan, order)
    beside = best_later if best_earlier == NO_ROUTE else best_earlier
    if beside == NO_ROUTE:
        return False
    route = plan.routes[empty_slot(plan)]
    route.vehicle = plan.routes[beside].vehicle
    _pass_on_timing(plan, first_of(plan, plan.routes[beside]), route)
    chain(plan, best_earlier, route, best_later)
    touch(search, route.slot)
    insert(plan, route.slot, DEPOT, order)
    refresh(day, plan, route)
    return True


@kernel
def _pass_on_timing(plan: Draft, first: DraftRoute, new: DraftRoute) -> None:
    """Whichever of the two comes first, an estimate starts from the departure that the truck has now."""
    plan.route_times[first.slot].timings[1] = timing_of(plan, first, True)
    plan.route_times[new.slot].timings[1] = timing_of(plan, first, True)


@kernel
def open_via_stops(day: Day, search: SearchState, order: int) -> bool:
    """Start a route through the stops by way of which the order is reached, if they all wait too."""
    plan, via_stops = search.trial, day.orders[order].via_stops
    for stop in via_stops:
        if stop and plan.visits[stop].route != ABSENT:
            return False
    route = plan.routes[empty_slot(plan)]
    touch(search, route.slot)
    for stop in via_stops:
        if stop:
            insert(plan, route.slot, route.last, int(stop))
    for vehicle in range(len(day.vehicles)):
        route.vehicle = vehicle
        refresh(day, plan, route)
        if route.cost < math.inf and is_free(day, search, vehicle) and all_allowed(day, plan, route, vehicle):
            search.used[vehicle] += 1
            return True
    while route.size:
        remove(plan, route.first)
    refresh(day, plan, route)
    return False
