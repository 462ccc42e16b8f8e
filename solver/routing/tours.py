"""A plan under search: each truck's tour is a linked list of visits."""

from __future__ import annotations

import math

import numpy as np

from solver._arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.packing.records import WEIGHT_TOLERANCE
from solver.routing.day import DEPOT, HORIZON, MAX_ORDERS, Day
from solver.routing.timing import Span, join, span_of, time_cost

ABSENT = -1

SPAN = record_type(duration=np.float64, earliest=np.float64, latest=np.float64)

VISIT = record_type(
    tour=np.int64,
    previous=np.int64,
    next=np.int64,
    up_to=SPAN,  # from the depot through this visit
    onwards=SPAN,  # from this visit back to the depot
)

TOUR = record_type(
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
)

TOURS = record_type(
    count=np.int64,  # slots in use, some of which may be empty
    tours=(TOUR, MAX_ORDERS),
    visits=(VISIT, MAX_ORDERS),  # by order
)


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
def _link(plan: Record, tour: Record, start: int, end: int) -> None:
    if start:
        plan.visits[start].next = end
    else:
        tour.first = end
    if end:
        plan.visits[end].previous = start
    else:
        tour.last = start


@kernel
def insert(plan: Record, slot: int, previous: int, order: int) -> None:
    """Like `remove` and `reverse`, this leaves the tour's figures stale until `refresh`."""
    tour = plan.tours[slot]
    _link(plan, tour, order, plan.visits[previous].next if previous else tour.first)
    _link(plan, tour, previous, order)
    plan.visits[order].tour = slot
    tour.size += 1


@kernel
def remove(plan: Record, order: int) -> None:
    visit = plan.visits[order]
    tour = plan.tours[visit.tour]
    _link(plan, tour, visit.previous, visit.next)
    tour.size -= 1
    visit.tour = ABSENT


@kernel
def reverse(plan: Record, tour: Record) -> None:
    order = tour.first
    while order:
        visit = plan.visits[order]
        order = visit.next
        visit.next, visit.previous = visit.previous, visit.next
    tour.first, tour.last = tour.last, tour.first


@kernel
def empty_slot(plan: Record) -> int:
    slot = 0
    while slot < plan.count and plan.tours[slot].size:
        slot += 1
    plan.count = max(plan.count, slot + 1)
    return slot


@kernel
def nth_stop(plan: Record, tour: Record, position: int) -> int:
    order = tour.first
    for _ in range(position):
        order = plan.visits[order].next
    return int(order)


@kernel
def refresh(day: Day, plan: Record, tour: Record) -> None:
    tour.weight = tour.volume = tour.bulk = tour.distance = 0.0
    tour.key = day.vehicles[tour.vehicle].tag
    previous, order = DEPOT, tour.first
    for _ in range(tour.size + 1):
        facts = day.orders[order]
        tour.weight += facts.weight
        tour.volume += facts.volume
        tour.bulk += facts.bulk
        tour.distance += day.distances[previous, order]
        tour.key += day.orders[previous].leaving_tag * facts.arriving_tag
        previous, order = order, plan.visits[order].next
    if day.timed:
        _refresh_spans(day, plan, tour)
    tour.cost = cost_in(day, tour, tour.vehicle) if tour.size else 0.0


@kernel
def _refresh_spans(day: Day, plan: Record, tour: Record) -> None:
    outward, homeward = tour.first, tour.last
    while outward:
        visit = plan.visits[outward]
        drive = day.minutes[visit.previous, outward]
        _store(visit.up_to, join(span_up_to(plan, visit.previous), drive, span_of(day.orders[outward])))
        outward, visit = visit.next, plan.visits[homeward]
        drive = day.minutes[homeward, visit.next]
        _store(visit.onwards, join(span_of(day.orders[homeward]), drive, span_onwards(plan, visit.next)))
        homeward = visit.previous
    _store(
        tour.span, join(span_up_to(plan, tour.last), day.minutes[tour.last, DEPOT], span_onwards(plan, DEPOT))
    )


@kernel
def cost_in(day: Day, tour: Record, vehicle: int) -> float:
    """What the tour would cost in a type of truck; infinite if that is plainly too small or too late."""
    truck = day.vehicles[vehicle]
    if tour.weight > truck.hold.payload + WEIGHT_TOLERANCE or tour.volume > truck.volume:
        return math.inf
    hours = time_cost(truck, stored(tour.span)) if day.timed else 0.0
    return float(truck.fixed_cost + truck.per_km * tour.distance + hours)


@kernel
def mean_leg_cost(day: Day, plan: Record) -> float:
    cost, legs = 0.0, 0
    for slot in range(plan.count):
        tour = plan.tours[slot]
        if tour.size:
            cost += tour.cost - day.vehicles[tour.vehicle].fixed_cost
            legs += tour.size + 1
    return max(cost / max(legs, 1), 1e-3)


@kernel
def all_allowed(day: Day, plan: Record, tour: Record, vehicle: int) -> bool:
    order = tour.first
    while order and day.allowed[order, vehicle]:
        order = plan.visits[order].next
    return bool(order == DEPOT)


@kernel
def copy_tour(source: Record, target: Record, slot: int) -> None:
    target.tours[slot] = source.tours[slot]
    order = source.tours[slot].first
    while order:
        target.visits[order] = source.visits[order]
        order = source.visits[order].next


@kernel
def copy_plan(source: Record, target: Record, order_count: int) -> None:
    for slot in range(max(source.count, target.count)):
        target.tours[slot] = source.tours[slot]
    for order in range(order_count):
        target.visits[order] = source.visits[order]
    target.count = source.count
