"""Places for an order that take more than a span to judge: in an intricate day, or on a route of its own."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.jit import kernel
from solver.routing.draft.day import DEPOT, Day
from solver.routing.draft.routes import ABSENT, all_allowed, empty_slot, insert, refresh, remove
from solver.routing.draft.shifts import NO_ROUTE, chain, first_of, trip_count, unchain, walked_cost
from solver.routing.draft.state import is_free, touch
from solver.routing.draft.timing import join, span_of, time_cost
from solver.routing.pool.memory import is_promising


@kernel
def _shift_cost(plan: Record, first: Record) -> float:
    cost = first.cost + first.surcharge
    while first.later != NO_ROUTE:
        first = plan.routes[first.later]
        cost += first.cost
    return float(cost)


@kernel
def added_cost(day: Day, plan: Record, route: Record, previous: int, order: int) -> float:
    first = first_of(plan, route)
    insert(plan, route.slot, previous, order)
    cost = walked_cost(day, plan, first, route.vehicle, True)
    remove(plan, order)
    return cost - _shift_cost(plan, first)


@kernel
def lone_cost(day: Day, plan: Record, order: int, vehicle: int) -> float:
    truck = day.vehicles[vehicle]
    if day.intricate or not day.one_base:
        route = _spare_route(plan)
        insert(plan, route.slot, DEPOT, order)
        cost = walked_cost(day, plan, route, vehicle, False)
        remove(plan, order)
        return cost
    span = join(span_of(day.orders[DEPOT]), day.minutes[DEPOT, order], span_of(day.orders[order]))
    span = join(span, day.minutes[order, DEPOT], span_of(day.orders[DEPOT]))
    cost = truck.fixed_cost + truck.per_km * (day.distances[DEPOT, order] + day.distances[order, DEPOT])
    return float(cost + (time_cost(truck, span) if day.timed else 0.0))


@kernel
def _spare_route(plan: Record) -> Record:
    """The last slot, which no plan needs."""
    return plan.routes[len(plan.routes) - 1]


@kernel
def add_trip(day: Day, memory: Record, search: Record, order: int, limit: float) -> bool:
    """Give the order a further trip of some truck, if that adds no more than `limit`."""
    plan, spare = search.trial, _spare_route(search.trial)
    depot, facts = day.orders[DEPOT], day.orders[order]
    legs_key = depot.leaving_tag * facts.arriving_tag + facts.leaving_tag * depot.arriving_tag
    best_earlier, best_later = NO_ROUTE, NO_ROUTE
    insert(plan, spare.slot, DEPOT, order)
    for first in plan.routes[: plan.count]:
        truck = day.vehicles[first.vehicle]
        if not first.size or first.earlier != NO_ROUTE or not day.allowed[order, first.vehicle]:
            continue
        least = truck.per_km * (day.distances[truck.home, order] + day.distances[order, truck.end])
        is_open = least <= limit + 1e-9 and trip_count(plan, first) < truck.max_trips
        if not is_open or not is_promising(memory, search, legs_key + truck.tag, True):
            continue
        earlier, later, before = NO_ROUTE, first.slot, _shift_cost(plan, first)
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
    chain(plan, best_earlier, route, best_later)
    touch(search, route.slot)
    insert(plan, route.slot, DEPOT, order)
    refresh(day, plan, route)
    return True


@kernel
def open_escorted(day: Day, search: Record, order: int) -> bool:
    """Start a route through the stops by way of which the order is reached, if they all wait too."""
    plan, escort = search.trial, day.orders[order].escort
    for stop in escort:
        if stop and plan.visits[stop].route != ABSENT:
            return False
    route = plan.routes[empty_slot(plan)]
    touch(search, route.slot)
    for stop in escort:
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
