"""Find a customer or an order in a plan."""

from __future__ import annotations

from typing import NamedTuple

from solver import Customer
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.places.spelling import folded
from stowroute.views.drivers.stop_details import deliveries


class Match(NamedTuple):
    customer: Customer
    truck: int | None  # a position in the plan; None if it is on no truck


def matches(result: Result, query: str) -> list[Match]:
    """Whatever the case and accents. Those whose name or number is exactly the query come first."""
    wanted, ranks = folded(query), {}
    for customer in result.problem.customers if wanted else ():
        orders = {*customer.order_id.split(","), *(item.order_id for item in customer.items)}
        names = [folded(name) for name in (customer.id, customer.name, customer.address, *orders)]
        if all(any(word in name for name in names) for word in wanted.split()):
            ranks[customer.id] = wanted not in names
    places: list[tuple[str, int | None]] = [
        (name, position) for position, trip in enumerate(result.plan.trucks) for name in trip.customers
    ]
    places += [
        (entry.customer, None) for left in (result.plan.unserved, result.plan.by_carrier) for entry in left
    ]
    found = [Match(result.problem.customers_by_id[name], truck) for name, truck in places if name in ranks]
    return sorted(found, key=lambda match: ranks[match.customer.id])


def in_words(result: Result, match: Match, units: Units) -> str:
    if match.truck is None:
        reason = next((e.reason for e in result.plan.unserved if e.customer == match.customer.id), None)
        return "Goes by carrier." if reason is None else f"Unserved. {reason}"
    stop = next(each for each in deliveries(result, match.truck, units) if each.customer is match.customer)
    goods = "; ".join(f"{what}: {where}" if where else what for what, where in stop.jobs)
    order = f", order {stop.order}" if stop.order else ""
    return f"{result.plan.name_of(match.truck)}, stop {stop.number} at {stop.start}{order}. {goods}."
