"""Trucks that stay as they are: take them out of the problem, and put them back into its plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from solver.checking.plans import truck_violations
from solver.model import Problem
from solver.plan import Plan, Truck
from solver.trips import retimed


class Locks:
    def __init__(self, problem: Problem, plan: Plan | None, positions: Iterable[int]) -> None:
        trucks, locked = () if plan is None else plan.trucks, sorted(set(positions))
        if any(not 0 <= position < len(trucks) for position in locked):
            raise ValueError("Only trucks of the plan to start from can be locked.")
        self.trucks = tuple(_still_valid(problem, trucks[position], position) for position in locked)
        self.free_trucks = tuple(truck for position, truck in enumerate(trucks) if position not in locked)
        self.remainder = _without(problem, self.trucks) if locked else problem

    def restore(self, plan: Plan) -> Plan:
        """A plan for the remainder as one for the whole problem."""
        if not self.trucks:
            return plan
        trucks, cost = self.trucks + plan.trucks, sum(truck.cost for truck in self.trucks)
        visits = Counter(customer for truck in trucks for customer in truck.customers)
        return Plan(
            trucks=trucks,
            unserved=tuple(replace(entry, partly=entry.customer in visits) for entry in plan.unserved),
            split=tuple(
                customer for customer, count in visits.items() if count > 1 or customer in plan.split
            ),
            history=tuple((seconds, so_far + cost) for seconds, so_far in plan.history),
        )


def _still_valid(problem: Problem, truck: Truck, position: int) -> Truck:
    truck = retimed(problem, truck)
    if violations := truck_violations(problem, truck):
        raise ValueError(f"Truck {position + 1} cannot stay locked. {violations[0].message}")
    return truck


def _without(problem: Problem, trucks: tuple[Truck, ...]) -> Problem:
    loaded = Counter((box.customer, box.item) for truck in trucks for box in truck.boxes)
    customers = []
    for customer in problem.customers:
        left = [(item, item.quantity - loaded[customer.id, item.id]) for item in customer.items]
        if any(count < 0 for _, count in left):
            raise ValueError(f"A locked truck carries more than {customer.label} now orders. Unlock it.")
        if items := tuple(replace(item, quantity=count) for item, count in left if count):
            customers.append(replace(customer, items=items))
    fleet = []
    for vehicle in problem.fleet:
        used = sum(truck.vehicle == vehicle.name for truck in trucks)
        if vehicle.count is not None and used > vehicle.count:
            raise ValueError(f"{used} of {vehicle.name} are locked, but the fleet has {vehicle.count}.")
        fleet.append(vehicle if vehicle.count is None else replace(vehicle, count=vehicle.count - used))
    return replace(problem, customers=tuple(customers), fleet=tuple(fleet))
