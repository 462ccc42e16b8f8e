"""Which stops of a plan can be moved by hand, and where to."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from stowroute.common.result import Result
from stowroute.views.plans.summary import truck_name


class Visit(NamedTuple):
    customer: str
    truck: int | None  # None: the order is on no truck


class NextTrip(NamedTuple):
    after: int


class Carrier(NamedTuple):
    pass


Destination = int | str | NextTrip | Carrier


def movable(result: Result, locked: int) -> dict[Visit, str]:
    """Unserved orders, then the stops of the trucks that are not locked, each with its description."""
    customers = result.problem.customers_by_id
    visits = {
        Visit(entry.customer, None): f"Unserved: {customers[entry.customer].label}"
        for entry in result.plan.unserved
    }
    visits |= {
        Visit(e.customer, None): f"By carrier: {customers[e.customer].label}" for e in result.plan.by_carrier
    }
    for truck, trip in list(enumerate(result.plan.trucks))[locked:]:
        for number, customer in enumerate(trip.customers, 1):
            visits[Visit(customer, truck)] = (
                f"{result.plan.name_of(truck)}, stop {number}: {customers[customer].label}"
            )
    return visits


def destinations(result: Result, locked: int, visit: Visit | None = None) -> dict[Destination, str]:
    """The trucks that are not locked, the types of which one is still at the depot, and any carrier."""
    trucks = result.plan.trucks
    found: dict[Destination, str] = {
        position: truck_name(result, position) for position in range(locked, len(trucks))
    }
    first = 0
    for shift in result.plan.shifts:
        if first >= locked and len(shift) < result.problem.vehicles_by_name[shift[0].vehicle].max_trips:
            found |= {
                NextTrip(n): f"A new trip after: {truck_name(result, n)}"
                for n in range(first, first + len(shift))
            }
        first += len(shift)
    used = Counter(truck.vehicle for truck, *_ in result.plan.shifts)
    spare = (k for k in result.problem.fleet if k.count_today is None or k.count_today > used[k.name])
    found |= {
        kind.name: f"An extra {'container' if kind.container else 'truck'} · {kind.label}" for kind in spare
    }
    if (
        visit
        and visit.truck is not None
        and result.problem.customers_by_id[visit.customer].carrier_cost is not None
    ):
        found[Carrier()] = "The carrier"
    return found


def places(result: Result, visit: Visit, destination: Destination) -> list[str]:
    """Each position that the stop could take on that truck."""
    route = result.plan.trucks[destination].customers if isinstance(destination, int) else ()
    return ["As the first stop"] + [
        f"After stop {number}: {result.problem.customers_by_id[customer].label}"
        for number, customer in enumerate(route, 1)
        if customer != visit.customer
    ]
