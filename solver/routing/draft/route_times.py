"""A route's times in traffic, by which a place for one more order is ruled out or ranked in constant time.

Whether all stay in time is exact but for rests. What the order adds to the day is only estimated, since the
best departure moves.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.evaluation.legs import arrival_after, departure_before
from solver.evaluation.time_windows import TOLERANCE
from solver.routing.draft.day import Day
from solver.routing.draft.routes import Draft, DraftRoute
from solver.routing.draft.shifts import areas_between


@kernel
def refresh_times(day: Day, plan: Draft, route: DraftRoute) -> None:
    """After its departure is chosen."""
    truck, own = day.vehicles[route.vehicle], plan.route_times[route.slot]
    ready, leaves = truck.hours.opens, own.timings[0].departure
    here, order, slack = truck.home, route.first, truck.hours.depot_closes - leaves
    while order:
        facts, times = day.orders[order], plan.visit_times[order]
        areas, drive = areas_between(day, here, order), day.minutes[here, order]
        start = max(arrival_after(day, areas, ready, drive), facts.opens)
        chosen = start if leaves == ready else max(arrival_after(day, areas, leaves, drive), facts.opens)
        ready, leaves, slack = (
            start + facts.service,
            chosen + facts.service,
            min(slack, facts.closes - chosen),
        )
        times.ready, times.leaves, times.slack = ready, leaves, slack
        here, order = order, plan.visits[order].next
    due = truck.hours.closes
    own.ends = needed = arrival_after(
        day, areas_between(day, here, truck.end), leaves, day.minutes[here, truck.end]
    )
    there, order = truck.end, route.last
    while order:
        facts, times = day.orders[order], plan.visit_times[order]
        areas, drive = areas_between(day, order, there), day.minutes[order, there]
        latest = min(departure_before(day, areas, due, drive) - facts.service, facts.closes)
        if needed < due:
            needed = departure_before(day, areas, needed, drive) - facts.service
        times.due, times.needed = due, needed = latest, min(needed, latest)
        there, order = order, plan.visits[order].previous


@kernel
def added_minutes(day: Day, plan: Draft, route: DraftRoute, previous: int, order: int, most: float) -> float:
    """By `order` after `previous`, about. Infinite if that is over `most`, or if any stop must be late."""
    truck, facts, own = day.vehicles[route.vehicle], day.orders[order], plan.route_times[route.slot]
    ready, leaves, slack, following = truck.hours.opens, own.timings[0].departure, math.inf, route.first
    if previous:
        before, following = plan.visit_times[previous], plan.visits[previous].next
        ready, leaves, slack = before.ready, before.leaves, before.slack
    due, needed = truck.hours.closes, own.ends
    if following:
        due, needed = plan.visit_times[following].due, plan.visit_times[following].needed
    here, there = previous or truck.home, following or truck.end
    least_to, least_from = day.least_minutes[here, order], facts.service + day.least_minutes[order, there]
    if (
        ready + least_to > facts.closes + TOLERANCE
        or max(ready + least_to, facts.opens) + least_from > due + TOLERANCE
    ):
        return math.inf
    if leaves + least_to + least_from - needed > most:
        return math.inf

    to_it, from_it = areas_between(day, here, order), areas_between(day, order, there)
    arrives = arrival_after(day, to_it, leaves, day.minutes[here, order])
    start = min(max(arrives, facts.opens), facts.closes)
    next_arrival = arrival_after(day, from_it, start + facts.service, day.minutes[order, there])
    # A truck that would be late there leaves sooner, and one that would wait leaves later.
    minutes = max(arrives - start, 0.0) + max(
        next_arrival - needed - min(max(start - arrives, 0.0), slack), 0.0
    )
    if minutes > most:
        return math.inf
    if arrives > start or next_arrival > due:
        start = max(arrival_after(day, to_it, ready, day.minutes[here, order]), facts.opens)
        next_arrival = arrival_after(day, from_it, start + facts.service, day.minutes[order, there])
    return (
        float(minutes) if start <= facts.closes + TOLERANCE and next_arrival <= due + TOLERANCE else math.inf
    )
