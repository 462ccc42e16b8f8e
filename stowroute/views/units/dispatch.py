"""Where each picked unit goes. `result` is as loaded."""

from __future__ import annotations

from typing import NamedTuple

from solver import Box, Customer
from solver.for_app import UnitItem, not_served
from stowroute.common.result import Result
from stowroute.views.loads.listing import loading_list
from stowroute.views.loads.steps import stop_positions
from stowroute.views.running.progress import closed_orders
from stowroute.views.units.names import picked_among

PLANNED, CARRIER, UNSERVED = "planned", "carrier", "unserved"  # as in the order list


class Dispatch(NamedTuple):
    customer: Customer
    unit: UnitItem
    status: str
    trip: int | None = None  # a position in the plan
    stop: int | None = None  # from 1
    step: int | None = None  # of loading, from 1
    box: Box | None = None  # its place, if the truck has sizes

    @property
    def is_picked(self) -> bool:
        """Does the warehouse have to build it?"""
        return self.status in (PLANNED, CARRIER) and not self.unit.collect

    @property
    def order(self) -> str:
        return self.unit.order_id or self.customer.order_id


def dispatches(result: Result) -> list[Dispatch]:
    """Every unit: trip by trip in loading order, then a carrier's, then those that are left behind."""
    problem, plan = result.problem, result.plan
    found = []
    for position, trip in enumerate(plan.trucks if plan.units else ()):
        stops = {customer: number + 1 for customer, number in stop_positions(trip).items()}
        staying = not_served(trip)
        found += [
            Dispatch(customer, item, PLANNED, position, stops.get(customer.id), step, box)
            for step, customer, item, box, _ in loading_list(problem, trip)
            if isinstance(item, UnitItem) and customer.id not in staying
        ]
    aboard = {(each.customer.id, each.unit.id) for each in found}
    fates = {entry.customer: CARRIER for entry in plan.by_carrier}
    fates |= {name: fate.lower() for name, fate in closed_orders(plan).items()}
    others = [
        Dispatch(customer, unit, fates.get(customer.id, UNSERVED))
        for customer in problem.customers
        for unit in picked_among(customer.items)
        if (customer.id, unit.id) not in aboard
    ]
    return found + sorted(others, key=lambda each: each.status != CARRIER)
