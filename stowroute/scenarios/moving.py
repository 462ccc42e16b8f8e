"""Which stops of a plan can be moved by hand, and where to."""

from __future__ import annotations

from collections import Counter

from solver.for_app import Carrier, Destination, Hint, NextTrip, NoTruck, Visit, why_closed, why_fixed
from stowroute.common.result import Result
from stowroute.views.plans.summary import truck_name

__all__ = ["Carrier", "Destination", "Hint", "NextTrip", "NoTruck", "Visit", "destinations", "movable"]


def movable(result: Result, locked: int) -> dict[Visit, str]:
    """Unserved orders, then the stops that are neither locked nor done, each with its description."""
    plan, customers = result.plan, result.problem.customers_by_id
    visits = {Visit(e.customer, None): f"Unserved: {customers[e.customer].label}" for e in plan.unserved}
    visits |= {Visit(e.customer, None): f"By carrier: {customers[e.customer].label}" for e in plan.by_carrier}
    for truck, trip in enumerate(plan.trucks):
        for number, name in enumerate(trip.customers, 1):
            visits[Visit(name, truck)] = f"{plan.name_of(truck)}, stop {number}: {customers[name].label}"
    return {
        visit: words for visit, words in visits.items() if not why_fixed(result.problem, plan, visit, locked)
    }


def destinations(result: Result, locked: int) -> dict[Destination, str]:
    """Trips that can change, new trips, the types of which a truck is still at the depot, and no truck."""
    problem, plan = result.problem, result.plan
    found: dict[Destination, str] = {
        n: truck_name(result, n) for n in range(len(plan.trucks)) if not why_closed(plan, n, locked)
    }
    first = 0
    for shift in plan.shifts:
        if len(shift) < problem.vehicles_by_name[shift[0].vehicle].max_trips:
            trips = [n for n in range(first, first + len(shift)) if not why_closed(plan, NextTrip(n), locked)]
            found |= {NextTrip(n): f"A new trip after: {truck_name(result, n)}" for n in trips}
        first += len(shift)
    used = Counter(truck.vehicle for truck, *_ in plan.shifts)
    spare = (k for k in problem.fleet if k.count_today is None or k.count_today > used[k.name])
    found |= {
        kind.name: f"An extra {'container' if kind.container else 'truck'} · {kind.label}" for kind in spare
    }
    if any(customer.carrier_cost is not None for customer in problem.customers):
        found[Carrier()] = "The carrier"
    return found | {NoTruck(): "Unserved"}
