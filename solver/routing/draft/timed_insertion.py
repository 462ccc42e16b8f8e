"""What one more order adds to a route when the clock counts. A place is walked only if it may win."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.evaluation.costs import cost_of
from solver.evaluation.hours_rules import least_rest
from solver.evaluation.time_windows import TOLERANCE, fits_shift, join
from solver.routing.draft.day import Day
from solver.routing.draft.evaluator import detour_of, span_of, span_onwards, span_up_to
from solver.routing.draft.route_times import added_minutes
from solver.routing.draft.routes import NO_ROUTE, Draft, DraftRoute, insert, remove
from solver.routing.draft.shifts import first_of, is_only_trip, shift_cost, timing_of, walked_cost

_TRUST = 0.9  # in an estimate of added minutes: a place may win if this share of them would


@kernel
def timed_insertion_cost(
    day: Day, plan: Draft, route: DraftRoute, previous: int, order: int, detour: float, limit: float
) -> float:
    """After `previous`, given its `detour_cost`. Infinite if a stop is late, or it cannot beat `limit`."""
    truck, following = day.vehicles[route.vehicle], plan.visits[previous].next if previous else route.first
    here, there, least = previous or truck.home, following or truck.end, -math.inf
    if day.is_walked:
        onwards = following or (truck.end if route.later == NO_ROUTE else truck.home)
        driving = detour_of(day.least_minutes, here, order, onwards)
        least = detour + least_time_cost(day, plan, first_of(plan, route), driving, day.orders[order].service)
        if least > limit or least == math.inf:
            return math.inf
    if day.has_traffic:
        rate = truck.rates.per_minute if is_only_trip(route) and not day.is_small else 0.0
        most = (limit - detour) / (_TRUST * rate) if rate else math.inf
        minutes = added_minutes(day, plan, route, previous, order, most)
        if minutes == math.inf:
            return math.inf
        least = max(least, detour + rate * minutes)
    else:
        span = join(span_up_to(plan, previous), day.minutes[here, order], span_of(day.orders[order]))
        span = join(span, day.minutes[order, there], span_onwards(plan, following))
        if not fits_shift(truck.hours, span):
            return math.inf
        time_cost = cost_of(truck.rates, 0.0, 0.0, span[0])
        if not day.is_walked:
            return detour + (time_cost - cost_of(truck.rates, 0.0, 0.0, route.span.duration))
        if is_only_trip(route):
            least = max(
                least, detour + time_cost + cost_of(truck.rates, 1.0, route.distance, 0.0) - route.cost
            )
        if least > limit + TOLERANCE:
            return math.inf
    if plan.skips_walks:
        return max(least, detour)
    first = first_of(plan, route)
    insert(plan, route.slot, previous, order)
    cost = walked_cost(day, plan, first, route.vehicle, True)
    remove(plan, order)
    return cost - shift_cost(plan, first)


@kernel
def least_time_cost(day: Day, plan: Draft, first: DraftRoute, more_driving: float, more_work: float) -> float:
    """That they add to a truck's day if it never waits. Infinite if the day gets too long."""
    truck, timing = day.vehicles[first.vehicle], timing_of(plan, first, True)
    hours, driving = truck.hours, timing.driving + more_driving - TOLERANCE
    work = driving + timing.work + more_work
    minutes = work + max(least_rest(hours.law, driving, work), timing.resting)
    if driving > hours.most_driving or minutes > min(hours.longest, hours.closes - hours.opens):
        return math.inf
    return (
        -math.inf if truck.rates.per_square_minute else truck.rates.per_minute * (minutes - timing.duration)
    )
