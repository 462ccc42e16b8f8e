"""A truck's whole day in a draft: the chain of its routes, and what the walker says that it costs."""

from __future__ import annotations

import math

import numpy as np

from solver.compiled.jit import kernel
from solver.evaluation.costs import cost_of
from solver.evaluation.legs import EVERYWHERE, Areas
from solver.evaluation.shift_limits import is_within_limits
from solver.evaluation.time_windows import Span, ending, firm_rest_due, reloading
from solver.evaluation.walker.departure import choose_departure, leave_near
from solver.evaluation.walker.state import add_task, begin, divide_window
from solver.routing.draft.day import Day, VehicleData
from solver.routing.draft.routes import KNOWN_SHIFTS, NO_ROUTE, Draft, DraftRoute, ShiftTiming

_MIXER, _SHIFT, _LAST_BITS = np.uint64(0x9E3779B97F4A7C15), np.uint64(32), np.uint64(KNOWN_SHIFTS - 1)
_SLOW_STEPS = 6  # of the walker, for each task


@kernel
def first_of(plan: Draft, route: DraftRoute) -> DraftRoute:
    while route.earlier != NO_ROUTE:
        route = plan.routes[route.earlier]
    return route


@kernel
def is_only_trip(route: DraftRoute) -> bool:
    return bool(route.earlier == NO_ROUTE and route.later == NO_ROUTE)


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
def areas_between(day: Day, start: int, end: int) -> Areas:
    if not day.has_traffic:
        return EVERYWHERE, EVERYWHERE
    own = day.leg_areas[start, end] if day.has_leg_areas else -1
    return (own, own) if own >= 0 else (day.areas[start], day.areas[end])


@kernel
def timing_of(plan: Draft, first: DraftRoute, with_later: bool) -> ShiftTiming:
    return plan.route_times[first.slot].timings[int(with_later and first.later != NO_ROUTE)]


@kernel
def walked_cost(day: Day, plan: Draft, route: DraftRoute, vehicle: int, with_later: bool) -> float:
    """Of a truck that drives this route, and perhaps those after it; infinite if it cannot be in time.

    Its timing is left in `plan.walked`.
    """
    truck, walk, walked = day.vehicles[vehicle], plan.walk, plan.walked
    before = timing_of(plan, route, with_later)
    begin(walk, truck.hours.opens, truck.hours.depot_closes, truck.rates.per_minute > 0)
    walked.place, walked.kilometres, walked.key, stops = truck.home, 0.0, truck.tag, 0
    while True:
        order = route.first
        if order and stops and not _go_to(day, plan, truck.home, reloading(truck.hours)):
            return math.inf
        stops += route.size
        while order:
            facts = day.orders[order]
            if not _go_to(day, plan, order, (facts.service, facts.opens, facts.closes)):
                return math.inf
            if facts.window_count > 1:
                divide_window(walk, day, facts.first_window, facts.window_count)
            order = plan.visits[order].next
        if not with_later or route.later == NO_ROUTE:
            break
        route = plan.routes[route.later]
    if not stops:
        return 0.0
    if not _go_to(day, plan, truck.end, ending(truck.hours)):
        return math.inf
    if not is_within_limits(truck.limits, stops, walked.kilometres):
        return math.inf
    return cost_of(truck.rates, 1.0, walked.kilometres, _duration(day, plan, truck, before))


@kernel
def _go_to(day: Day, plan: Draft, there: int, work: Span) -> bool:
    walked, here = plan.walked, plan.walked.place
    walked.place, walked.kilometres = there, walked.kilometres + day.distances[here, there]
    walked.key = (walked.key ^ walked.key >> _SHIFT ^ np.uint64(there)) * _MIXER
    return add_task(plan.walk, day, day.minutes[here, there], areas_between(day, here, there), work)


@kernel
def _duration(day: Day, plan: Draft, truck: VehicleData, before: ShiftTiming) -> float:
    """From memory, or by an estimate from its timing `before` it was changed, or in full."""
    walk, key, steps = plan.walk, plan.walked.key, plan.walk.steps
    known = plan.known[key >> _SHIFT & _LAST_BITS]
    if known.key != key or (known.timing.is_estimate and not plan.may_estimate):
        is_estimate = plan.may_estimate and before.is_slow_to_choose
        if is_estimate:
            leave_near(walk, day, truck.hours, before.departure)
        else:
            is_free = truck.rates.per_minute == 0 and truck.rates.per_square_minute == 0
            choose_departure(walk, day, truck.hours, day.is_small, is_free)
        known.key, timing, best = key, known.timing, walk.best
        timing.departure, timing.duration, timing.work = best.departure, best.duration, walk.work
        timing.driving = best.driving if walk.is_paid and not day.is_small else walk.least_driving
        timing.resting = 0.0 if day.is_small else firm_rest_due(truck.hours, best.departure, best.duration)
        is_slow = day.has_traffic and not day.is_small and walk.steps - steps > _SLOW_STEPS * walk.task_count
        timing.is_slow_to_choose, timing.is_estimate = is_estimate or is_slow, is_estimate
    plan.walked.timing, plan.has_estimates = known.timing, plan.has_estimates or known.timing.is_estimate
    return known.timing.duration


@kernel
def shift_cost(plan: Draft, first: DraftRoute) -> float:
    cost = first.cost + first.surcharge
    while first.later != NO_ROUTE:
        first = plan.routes[first.later]
        cost += first.cost
    return float(cost)
