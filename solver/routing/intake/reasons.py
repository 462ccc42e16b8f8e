"""Why no truck can serve an order, and what would help."""

from __future__ import annotations

from collections.abc import Sequence

from solver.common import wording
from solver.common.messages import contains
from solver.common.wording import Reason, with_remedy
from solver.evaluation.cold import lacking, needs_of
from solver.evaluation.compartments import lacks_compartment
from solver.model import Customer, Item, Problem, Vehicle
from solver.packing.box_obstacles import goods_obstacle
from solver.packing.cargo.orders import Order, make_order
from solver.routing.intake.reach import Reach
from solver.routing.intake.time_reasons import time_obstacle


def none_available(vehicles: Sequence[Vehicle]) -> str:
    cheapest = min(vehicles, key=lambda vehicle: (vehicle.fixed_cost, vehicle.cost_per_km, vehicle.volume))
    return with_remedy(Reason.NONE_AVAILABLE(), f"one more truck ({cheapest.name})")


def with_pin(problem: Problem, customer: Customer, reason: str) -> str:
    if not any(vehicle.may_serve(customer) for vehicle in problem.fleet):
        return Reason.NO_SUCH_TRUCK(pin=customer.truck)
    is_taken = contains(reason, [Reason.NONE_AVAILABLE])
    return wording.joined([Reason.PINNED(pin=customer.truck), Reason.PIN_IS_TAKEN() if is_taken else reason])


def unequipped(problem: Problem, customer: Customer, item: Item, vehicles: Sequence[Vehicle]) -> str:
    """Why none of these trucks may take the item, though they are large enough."""
    trucks = "truck" if len(vehicles) == len(problem.fleet) else "truck that could take its boxes"
    if reason := goods_obstacle(problem, customer, item, vehicles, trucks):
        return reason
    suited = [vehicle for vehicle in vehicles if not lacks_compartment(vehicle, item)]
    nearest = min(suited, key=lambda vehicle: len(lacking(problem, vehicle, customer, [item])))
    needs, lacks = needs_of(problem, customer, [item]), lacking(problem, nearest, customer, [item])
    reason = Reason.NEEDS(needs=" and ".join(needs), trucks=trucks)
    return wording.joined([reason, Reason.LACKS(truck=nearest.name, needs=" and ".join(lacks))])


def undrivable(problem: Problem, order: Order, reaches: Sequence[Reach]) -> str:
    """Why no truck that could carry it can drive it, not even one that is locked. Empty if some can."""
    customer = order.customer
    if not order.vehicles or any(reaches[v].can_drive(customer) for v in order.vehicles):
        return ""
    at_home = [
        v for v, kind in enumerate(problem.fleet) if kind.count == 0 and kind.is_equipped_for(customer)
    ]
    if any(
        reaches[v].can_drive(customer) for v in make_order(problem, customer, order.items, at_home).vehicles
    ):
        return ""
    reason = time_obstacle(customer, (reaches[v] for v in order.vehicles))
    return with_pin(problem, customer, reason) if customer.truck else reason
