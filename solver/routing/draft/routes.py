"""A plan under search: each route is a linked list of visits, and each truck's day one of routes."""

from __future__ import annotations

import numpy as np

from solver.compiled.jit import kernel
from solver.compiled.records import Array, Record, array
from solver.evaluation.time_windows import Span
from solver.evaluation.walker.state import Walk
from solver.routing.draft.day import DEPOT, MAX_ORDERS, Day

ABSENT = -1
NO_ROUTE = -1
KNOWN_SHIFTS = 1 << 14


class StoredSpan(Record):
    duration: float
    earliest: float
    latest: float


class Visit(Record):
    route: int
    previous: int
    next: int
    leg: float  # the distance from the stop before
    up_to: StoredSpan  # from the depot through this visit
    onwards: StoredSpan  # from this visit back to the depot


class DraftRoute(Record):
    vehicle: int
    first: int
    last: int
    size: int
    key: np.uint64
    weight: float  # these three are the most on any leg
    volume: float
    bulk: float
    leaving_weight: float  # these two only on a day with collections
    returning_weight: float
    distance: float
    last_leg: float
    cost: float  # infinite if it breaks a window or the shift, or takes a road that does not exist
    span: StoredSpan
    slot: int
    earlier: int  # the slots of the same truck's routes before and after it
    later: int
    surcharge: float  # on a truck's first route: what its day costs beyond its routes, each driven alone


class VisitTimes(Record):
    """In traffic, these take the place of its spans. They leave rests out."""

    ready: float  # the truck cannot leave it sooner
    due: float  # it must arrive by then
    leaves: float  # these three are for the route's chosen departure
    needed: float  # arriving later makes the route end later
    slack: float  # so much later it could leave, by the windows so far


class ShiftTiming(Record):
    departure: float
    duration: float
    driving: float  # as timed, where hours are paid; else the least that it can be
    resting: float  # for the firm's breaks
    work: float  # at its stops and in reloading
    is_slow_to_choose: bool
    is_estimate: bool


class RouteTimes(Record):
    ends: float  # in traffic and without rests, for its chosen departure
    timings: Array[ShiftTiming] = array(2)  # driven alone, and as the first of several trips


class KnownShift(Record):
    key: np.uint64
    timing: ShiftTiming


class WalkedShift(Record):
    place: int
    kilometres: float
    key: np.uint64  # of its truck and its places in order
    timing: ShiftTiming


class Draft(Record):
    count: int  # slots in use, some of which may be empty
    routes: Array[DraftRoute] = array(MAX_ORDERS)
    visits: Array[Visit] = array(MAX_ORDERS)  # by order
    keeps_times: bool  # the next two, on a day that is walked
    route_times: Array[RouteTimes] = array(MAX_ORDERS)
    visit_times: Array[VisitTimes] = array(MAX_ORDERS)
    may_estimate: bool  # a departure that is slow to choose may be kept instead
    has_estimates: bool
    skips_walks: bool  # places for an order are only ranked
    walked: WalkedShift  # the last one
    known: Array[KnownShift] = array(KNOWN_SHIFTS)  # by their keys' last bits
    walk: Walk


def set_up_draft(day: Day, plan: Draft) -> None:
    """Once, for a new one."""
    routes, plan.keeps_times = plan.routes, day.is_walked
    routes["slot"], routes["earlier"], routes["later"] = np.arange(MAX_ORDERS), NO_ROUTE, NO_ROUTE


@kernel
def stored(span: StoredSpan) -> Span:
    return span.duration, span.earliest, span.latest


@kernel
def store(record: StoredSpan, span: Span) -> None:
    record.duration, record.earliest, record.latest = span


@kernel
def _link(plan: Draft, route: DraftRoute, start: int, end: int) -> None:
    if start:
        plan.visits[start].next = end
    else:
        route.first = end
    if end:
        plan.visits[end].previous = start
    else:
        route.last = start


@kernel
def insert(plan: Draft, slot: int, previous: int, order: int) -> None:
    """Like `remove` and `reverse`, this leaves the route's figures stale until `refresh`."""
    route = plan.routes[slot]
    _link(plan, route, order, plan.visits[previous].next if previous else route.first)
    _link(plan, route, previous, order)
    plan.visits[order].route = slot
    route.size += 1


@kernel
def remove(plan: Draft, order: int) -> None:
    visit = plan.visits[order]
    route = plan.routes[visit.route]
    _link(plan, route, visit.previous, visit.next)
    route.size -= 1
    visit.route = ABSENT


@kernel
def reverse(plan: Draft, route: DraftRoute) -> None:
    order = route.first
    while order:
        visit = plan.visits[order]
        order = visit.next
        visit.next, visit.previous = visit.previous, visit.next
    route.first, route.last = route.last, route.first


@kernel
def empty_slot(plan: Draft) -> int:
    slot = 0
    while slot < plan.count and plan.routes[slot].size:
        slot += 1
    plan.count = max(plan.count, slot + 1)
    return slot


@kernel
def nth_stop(plan: Draft, route: DraftRoute, position: int) -> int:
    order = route.first
    for _ in range(position):
        order = plan.visits[order].next
    return int(order)


@kernel
def mean_leg_cost(day: Day, plan: Draft) -> float:
    cost, legs = 0.0, 0
    for slot in range(plan.count):
        route = plan.routes[slot]
        if route.size:
            cost += route.cost - day.vehicles[route.vehicle].rates.fixed
            legs += route.size + 1
            if day.is_walked:  # unloading costs the same in every plan
                rate = day.vehicles[route.vehicle].rates.per_minute
                cost -= rate * plan.route_times[slot].timings[0].work
    return max(cost / max(legs, 1), 1e-3)


@kernel
def all_allowed(day: Day, plan: Draft, route: DraftRoute, vehicle: int) -> bool:
    """May this type of truck take each of the route's orders, and all of them together?"""
    order = route.first
    while order and day.allowed[order, vehicle]:
        if day.has_clashes and clashes_with(day, plan, route, vehicle, order):
            return False
        order = plan.visits[order].next
    return bool(order == DEPOT)


@kernel
def clashes_with(day: Day, plan: Draft, route: DraftRoute, vehicle: int, order: int) -> bool:
    """With any stop up to the first of the order's own kind, which has been compared with the rest."""
    kind, scopes = day.orders[order].kind, day.vehicles[vehicle].scopes
    other = route.first if kind else DEPOT
    while other and other != order:
        if day.clashes[kind, day.orders[other].kind] & scopes:
            return True
        if day.orders[other].kind == kind:
            return False
        other = plan.visits[other].next
    return False


@kernel
def copy_route(source: Draft, target: Draft, slot: int) -> None:
    target.routes[slot] = source.routes[slot]
    order = source.routes[slot].first
    while order:
        target.visits[order] = source.visits[order]
        if source.keeps_times:
            target.visit_times[order] = source.visit_times[order]
        order = source.visits[order].next
    if source.keeps_times:
        target.route_times[slot] = source.route_times[slot]


@kernel
def copy_plan(source: Draft, target: Draft, order_count: int) -> None:
    """To be read, and not searched: its times are left out."""
    for slot in range(max(source.count, target.count)):
        target.routes[slot] = source.routes[slot]
    for order in range(order_count):
        target.visits[order] = source.visits[order]
    target.count = source.count
