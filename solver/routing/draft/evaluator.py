"""What a route of a draft weighs, takes and costs, as it is or with one more order."""

from __future__ import annotations

import math

import numpy as np

from solver.common.arrays import Floats
from solver.compiled.jit import kernel
from solver.evaluation.capacity import NOTHING, has_capacity, is_within_payload, is_within_share, with_stop
from solver.evaluation.costs import cost_of
from solver.evaluation.shift_limits import is_within_limits
from solver.evaluation.time_windows import HORIZON, NO_STOPS, Span, fits_shift, join
from solver.routing.draft.day import DEPOT, Day, OrderData, VehicleData
from solver.routing.draft.route_times import refresh_times
from solver.routing.draft.routes import NO_ROUTE, Draft, DraftRoute, insert, remove, store, stored
from solver.routing.draft.shifts import first_of, unchain, walked_cost


@kernel
def span_up_to(plan: Draft, order: int) -> Span:
    return stored(plan.visits[order].up_to) if order else NO_STOPS


@kernel
def span_onwards(plan: Draft, order: int) -> Span:
    return stored(plan.visits[order].onwards) if order else NO_STOPS


@kernel
def refresh(day: Day, plan: Draft, route: DraftRoute) -> None:
    route.weight = route.volume = route.bulk = route.distance = 0.0
    truck = day.vehicles[route.vehicle]
    route.key = truck.tag
    previous, order = DEPOT, route.first
    for _ in range(route.size + 1):
        facts = day.orders[order]
        route.weight += facts.weight
        route.volume += facts.volume
        route.bulk += facts.bulk
        plan.visits[order].leg = route.last_leg = day.distances[previous or truck.home, order or truck.end]
        route.distance += route.last_leg
        route.key += day.orders[previous].leaving_tag * facts.arriving_tag
        previous, order = order, plan.visits[order].next
    if day.collects:
        route.leaving_weight = route.weight
        route.weight, route.volume, route.bulk, route.returning_weight = peaks(day, plan, route, DEPOT, DEPOT)
    if day.has_shares and not is_packed(day, plan, route, DEPOT):
        route.bulk = 0.0
    if day.timed and not day.has_traffic:
        _refresh_spans(day, plan, route)
    route.cost = cost_in(day, plan, route, route.vehicle) if route.size else 0.0
    if day.is_walked:
        _note_timing(day, plan, route, 0, route.size > 0 and route.cost < math.inf)
    if day.has_traffic:
        refresh_times(day, plan, route)
    route.surcharge = 0.0
    if route.earlier != NO_ROUTE or route.later != NO_ROUTE:
        other = plan.routes[max(route.earlier, route.later)]
        if not route.size:
            unchain(plan, route)
        reprice_shift(day, plan, other)


@kernel
def refresh_after_inserting(day: Day, plan: Draft, route: DraftRoute, order: int) -> None:
    """Where neither the clock nor the legs' loads count, only the two new legs need a look."""
    if day.timed or day.walks_legs or route.size == 1 or not day.has_one_depot or day.has_missing_roads:
        refresh(day, plan, route)
        return
    visit, facts = plan.visits[order], day.orders[order]
    visit.leg, onwards = day.distances_to[order, visit.previous], day.distances[order, visit.next]
    route.distance += visit.leg + onwards - leg_to(plan, route, visit.next)
    plan.visits[visit.next].leg = onwards
    route.last_leg = route.last_leg if visit.next else onwards
    route.key = key_with(day, route, visit.previous, order, visit.next)
    route.weight += facts.weight
    route.volume += facts.volume
    route.bulk += facts.bulk
    route.cost = cost_in(day, plan, route, route.vehicle)


@kernel
def leg_to(plan: Draft, route: DraftRoute, order: int) -> float:
    return plan.visits[order].leg if order else route.last_leg


@kernel
def key_with(day: Day, route: DraftRoute, previous: int, order: int, following: int) -> np.uint64:
    leaving, facts, arriving = (
        day.orders[previous].leaving_tag,
        day.orders[order],
        day.orders[following].arriving_tag,
    )
    return route.key + leaving * facts.arriving_tag + facts.leaving_tag * arriving - leaving * arriving


@kernel
def peaks(
    day: Day, plan: Draft, route: DraftRoute, previous: int, extra: int
) -> tuple[float, float, float, float]:
    """With `extra` after `previous`: the most weight, volume and bulk on any leg, and the last weight."""
    weight = volume = bulk = NOTHING
    order, following = (route.first, DEPOT) if previous else (extra, route.first)
    for _ in range(route.size + 1):
        facts = day.orders[order]
        collected = facts.bulk * facts.collected_share
        weight = with_stop(weight, facts.weight, facts.collected_weight)
        volume = with_stop(volume, facts.volume, facts.collected_volume)
        bulk = with_stop(bulk, facts.bulk - collected, collected)
        if order == extra:
            order = following
        elif order == previous:
            order, following = extra, plan.visits[order].next
        else:
            order = plan.visits[order].next
    return weight[1], volume[1], bulk[1], weight[0]


@kernel
def is_packed(day: Day, plan: Draft, route: DraftRoute, extra: int) -> bool:
    """With `extra`: does any box need a place? If none does, capacities alone decide, and bulk is 0."""
    order, has_boxes = route.first, day.orders[extra].has_boxes
    while order and not has_boxes:
        order, has_boxes = plan.visits[order].next, day.orders[order].has_boxes
    return bool(has_boxes and day.vehicles[route.vehicle].space.length)


@kernel
def holds_shares(day: Day, plan: Draft, route: DraftRoute, vehicle: int, previous: int, extra: int) -> bool:
    """In this type of truck and with `extra` after `previous`: does every capacity hold on every leg?"""
    columns = 2 * day.vehicles[vehicle].capacity_count
    first = columns * day.vehicles[vehicle].capacity_class
    for column in range(first, first + columns, 2):
        aboard, order = NOTHING, DEPOT
        for _ in range(route.size + 1):
            aboard = with_stop(aboard, day.shares[order, column], day.shares[order, column + 1])
            if order == previous:
                aboard = with_stop(aboard, day.shares[extra, column], day.shares[extra, column + 1])
            order = plan.visits[order].next if order else route.first
        if not is_within_share(aboard[1]):
            return False
    return True


@kernel
def could_take(truck: VehicleData, route: DraftRoute, order: OrderData) -> bool:
    """On a day with collections: by the weights on the first and the last leg, which no place changes."""
    most = max(route.leaving_weight + order.weight, route.returning_weight + order.collected_weight)
    return is_within_payload(most, truck.space.payload)


@kernel
def bulk_with(day: Day, plan: Draft, route: DraftRoute, previous: int, order: int) -> float:
    """On a day that walks legs: with `order` after `previous`; infinite if some leg is over capacity."""
    weight, volume, bulk, _ = peaks(day, plan, route, previous, order)
    if day.has_shares:
        if not holds_shares(day, plan, route, route.vehicle, previous, order):
            return math.inf
        bulk *= is_packed(day, plan, route, order)
    return bulk if can_carry(day.vehicles[route.vehicle], weight, volume) else math.inf


@kernel
def reprice_shift(day: Day, plan: Draft, member: DraftRoute) -> None:
    first = member = first_of(plan, member)
    alone = member.cost if member.size else 0.0
    while member.later != NO_ROUTE:
        member = plan.routes[member.later]
        alone += member.cost if member.size else 0.0
        member.surcharge = 0.0
    is_open = alone < math.inf and first.later != NO_ROUTE  # else the routes' own costs say it all
    first.surcharge = walked_cost(day, plan, first, first.vehicle, True) - alone if is_open else 0.0
    _note_timing(day, plan, first, 1, is_open and first.surcharge < math.inf)


@kernel
def _note_timing(day: Day, plan: Draft, route: DraftRoute, which: int, is_walked: bool) -> None:
    """That of the shift walked last, or else one that rules nothing out."""
    timings = plan.route_times[route.slot].timings
    if is_walked:
        timings[which] = plan.walked.timing
    else:
        timing = timings[which]
        timing.departure, timing.duration = day.vehicles[route.vehicle].hours.opens, HORIZON
        timing.driving, timing.resting, timing.work, timing.is_slow_to_choose = 0.0, 0.0, 0.0, False


@kernel
def _refresh_spans(day: Day, plan: Draft, route: DraftRoute) -> None:
    outward, homeward, truck = route.first, route.last, day.vehicles[route.vehicle]
    while outward:
        visit = plan.visits[outward]
        drive = day.minutes[visit.previous or truck.home, outward]
        store(visit.up_to, join(span_up_to(plan, visit.previous), drive, span_of(day.orders[outward])))
        outward, visit = visit.next, plan.visits[homeward]
        drive = day.minutes[homeward, visit.next or truck.end]
        store(visit.onwards, join(span_of(day.orders[homeward]), drive, span_onwards(plan, visit.next)))
        homeward = visit.previous
    drive = day.minutes[route.last or truck.home, truck.end]
    store(route.span, join(span_up_to(plan, route.last), drive, NO_STOPS))


@kernel
def cost_in(day: Day, plan: Draft, route: DraftRoute, vehicle: int) -> float:
    """What the route would cost in a type of truck; infinite if that is plainly too small or too late."""
    truck = day.vehicles[vehicle]
    if not can_carry(truck, route.weight, route.volume):
        return math.inf
    if day.has_shares and not holds_shares(day, plan, route, vehicle, DEPOT, DEPOT):
        return math.inf
    if day.is_walked or not day.has_one_depot:
        return walked_cost(day, plan, route, vehicle, False)
    return _cost_of_span(day, truck, route.size, route.distance, stored(route.span))


@kernel
def can_carry(truck: VehicleData, weight: float, volume: float) -> bool:
    return has_capacity(weight, truck.space.payload, volume, truck.volume)


@kernel
def _cost_of_span(day: Day, truck: VehicleData, stops: int, distance: float, span: Span) -> float:
    if (day.timed and not fits_shift(truck.hours, span)) or not is_within_limits(
        truck.limits, stops, distance
    ):
        return math.inf
    return cost_of(truck.rates, 1.0, distance, span[0] if day.timed else 0.0)


@kernel
def lone_cost(day: Day, plan: Draft, order: int, vehicle: int) -> float:
    """Of a route that serves only `order`."""
    if day.is_walked or not day.has_one_depot:
        route = spare_route(plan)
        insert(plan, route.slot, DEPOT, order)
        cost = walked_cost(day, plan, route, vehicle, False)
        remove(plan, order)
        return cost
    span = join(NO_STOPS, day.minutes[DEPOT, order], span_of(day.orders[order]))
    distance = day.distances[DEPOT, order] + day.distances[order, DEPOT]
    return _cost_of_span(
        day, day.vehicles[vehicle], 1, distance, join(span, day.minutes[order, DEPOT], NO_STOPS)
    )


@kernel
def detour_cost(day: Day, truck: VehicleData, start: int, order: int, end: int) -> float:
    """The least that `order` adds between two places."""
    return truck.rates.per_km * detour_of(day.distances, start, order, end)


@kernel
def detour_of(table: Floats, start: int, order: int, end: int) -> float:
    """In kilometres or in minutes, as the table is."""
    return float(table[start, order] + table[order, end] - table[start, end])


@kernel
def spare_route(plan: Draft) -> DraftRoute:
    """The last slot, which no plan needs."""
    return plan.routes[len(plan.routes) - 1]


@kernel
def span_of(order: OrderData) -> Span:
    return order.service, order.opens, order.closes
