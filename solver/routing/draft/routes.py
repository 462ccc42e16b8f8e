"""A plan under search: each route is a linked list of visits, and each truck's day one of routes."""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.packing.records import WEIGHT_TOLERANCE
from solver.routing.draft.day import DEPOT, HORIZON, MAX_ORDERS, Day
from solver.routing.draft.shifts import NO_ROUTE, WALK, first_of, unchain, walked_cost
from solver.routing.draft.timing import Span, join, span_of, time_cost

ABSENT = -1

SPAN = record_type(duration=np.float64, earliest=np.float64, latest=np.float64)

VISIT = record_type(
    route=np.int64,
    previous=np.int64,
    next=np.int64,
    up_to=SPAN,  # from the depot through this visit
    onwards=SPAN,  # from this visit back to the depot
)

ROUTE = record_type(
    vehicle=np.int64,
    first=np.int64,
    last=np.int64,
    size=np.int64,
    key=np.uint64,
    weight=np.float64,
    volume=np.float64,
    bulk=np.float64,
    distance=np.float64,
    cost=np.float64,  # infinite if it breaks a window or the shift, or takes a road that does not exist
    span=SPAN,
    slot=np.int64,
    earlier=np.int64,  # the slots of the same truck's routes before and after it
    later=np.int64,
    surcharge=np.float64,  # on a truck's first route: what its day costs beyond its routes, each driven alone
)

DRAFT = record_type(
    count=np.int64,  # slots in use, some of which may be empty
    routes=(ROUTE, MAX_ORDERS),
    visits=(VISIT, MAX_ORDERS),  # by order
    walk=WALK,
)


def number_slots(plan: Record) -> None:
    """Once, for a new draft."""
    routes = plan["routes"]
    routes["slot"], routes["earlier"], routes["later"] = np.arange(MAX_ORDERS), NO_ROUTE, NO_ROUTE


@kernel
def stored(span: Record) -> Span:
    return span.duration, span.earliest, span.latest


@kernel
def _store(record: Record, span: Span) -> None:
    record.duration, record.earliest, record.latest = span


@kernel
def span_up_to(plan: Record, order: int) -> Span:
    return stored(plan.visits[order].up_to) if order else (0.0, 0.0, HORIZON)


@kernel
def span_onwards(plan: Record, order: int) -> Span:
    return stored(plan.visits[order].onwards) if order else (0.0, 0.0, HORIZON)


@kernel
def _link(plan: Record, route: Record, start: int, end: int) -> None:
    if start:
        plan.visits[start].next = end
    else:
        route.first = end
    if end:
        plan.visits[end].previous = start
    else:
        route.last = start


@kernel
def insert(plan: Record, slot: int, previous: int, order: int) -> None:
    """Like `remove` and `reverse`, this leaves the route's figures stale until `refresh`."""
    route = plan.routes[slot]
    _link(plan, route, order, plan.visits[previous].next if previous else route.first)
    _link(plan, route, previous, order)
    plan.visits[order].route = slot
    route.size += 1


@kernel
def remove(plan: Record, order: int) -> None:
    visit = plan.visits[order]
    route = plan.routes[visit.route]
    _link(plan, route, visit.previous, visit.next)
    route.size -= 1
    visit.route = ABSENT


@kernel
def reverse(plan: Record, route: Record) -> None:
    order = route.first
    while order:
        visit = plan.visits[order]
        order = visit.next
        visit.next, visit.previous = visit.previous, visit.next
    route.first, route.last = route.last, route.first


@kernel
def empty_slot(plan: Record) -> int:
    slot = 0
    while slot < plan.count and plan.routes[slot].size:
        slot += 1
    plan.count = max(plan.count, slot + 1)
    return slot


@kernel
def nth_stop(plan: Record, route: Record, position: int) -> int:
    order = route.first
    for _ in range(position):
        order = plan.visits[order].next
    return int(order)


@kernel
def refresh(day: Day, plan: Record, route: Record) -> None:
    route.weight = route.volume = route.bulk = route.distance = 0.0
    truck = day.vehicles[route.vehicle]
    route.key = truck.tag
    previous, order = DEPOT, route.first
    for _ in range(route.size + 1):
        facts = day.orders[order]
        route.weight += facts.weight
        route.volume += facts.volume
        route.bulk += facts.bulk
        route.distance += day.distances[previous or truck.home, order or truck.end]
        route.key += day.orders[previous].leaving_tag * facts.arriving_tag
        previous, order = order, plan.visits[order].next
    if day.timed:
        _refresh_spans(day, plan, route)
    route.cost = cost_in(day, plan, route, route.vehicle) if route.size else 0.0
    route.surcharge = 0.0
    if route.earlier != NO_ROUTE or route.later != NO_ROUTE:
        other = plan.routes[max(route.earlier, route.later)]
        if not route.size:
            unchain(plan, route)
        reprice_shift(day, plan, other)


@kernel
def reprice_shift(day: Day, plan: Record, member: Record) -> None:
    first = member = first_of(plan, member)
    alone = member.cost if member.size else 0.0
    while member.later != NO_ROUTE:
        member = plan.routes[member.later]
        alone += member.cost if member.size else 0.0
        member.surcharge = 0.0
    is_open = alone < math.inf and first.later != NO_ROUTE  # else the routes' own costs say it all
    first.surcharge = walked_cost(day, plan, first, first.vehicle, True) - alone if is_open else 0.0


@kernel
def _refresh_spans(day: Day, plan: Record, route: Record) -> None:
    outward, homeward, truck = route.first, route.last, day.vehicles[route.vehicle]
    while outward:
        visit = plan.visits[outward]
        drive = day.minutes[visit.previous or truck.home, outward]
        _store(visit.up_to, join(span_up_to(plan, visit.previous), drive, span_of(day.orders[outward])))
        outward, visit = visit.next, plan.visits[homeward]
        drive = day.minutes[homeward, visit.next or truck.end]
        _store(visit.onwards, join(span_of(day.orders[homeward]), drive, span_onwards(plan, visit.next)))
        homeward = visit.previous
    _store(
        route.span,
        join(
            span_up_to(plan, route.last),
            day.minutes[route.last or truck.home, truck.end],
            span_onwards(plan, DEPOT),
        ),
    )


@kernel
def cost_in(day: Day, plan: Record, route: Record, vehicle: int) -> float:
    """What the route would cost in a type of truck; infinite if that is plainly too small or too late."""
    truck = day.vehicles[vehicle]
    if route.weight > truck.hold.payload + WEIGHT_TOLERANCE or route.volume > truck.volume:
        return math.inf
    if day.intricate or not day.one_base:
        return walked_cost(day, plan, route, vehicle, False)
    hours = time_cost(truck, stored(route.span)) if day.timed else 0.0
    return float(truck.fixed_cost + truck.per_km * route.distance + hours)


@kernel
def mean_leg_cost(day: Day, plan: Record) -> float:
    cost, legs = 0.0, 0
    for slot in range(plan.count):
        route = plan.routes[slot]
        if route.size:
            cost += route.cost - day.vehicles[route.vehicle].fixed_cost
            legs += route.size + 1
    return max(cost / max(legs, 1), 1e-3)


@kernel
def all_allowed(day: Day, plan: Record, route: Record, vehicle: int) -> bool:
    order = route.first
    while order and day.allowed[order, vehicle]:
        order = plan.visits[order].next
    return bool(order == DEPOT)


@kernel
def copy_route(source: Record, target: Record, slot: int) -> None:
    target.routes[slot] = source.routes[slot]
    order = source.routes[slot].first
    while order:
        target.visits[order] = source.visits[order]
        order = source.visits[order].next


@kernel
def copy_plan(source: Record, target: Record, order_count: int) -> None:
    for slot in range(max(source.count, target.count)):
        target.routes[slot] = source.routes[slot]
    for order in range(order_count):
        target.visits[order] = source.visits[order]
    target.count = source.count
