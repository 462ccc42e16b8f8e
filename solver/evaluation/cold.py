"""Which truck is cold enough for which goods.

A need for cold that an order's own lines account for holds for those lines, so its other goods may go on any
truck. Without such a need, goods still get their cold as far as the fleet has it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.model import COLD_EQUIPMENT, Customer, Item, Problem, Temperature, Vehicle, cold_meant_by


def cold_needed(problem: Problem, customer: Customer, items: Iterable[Item]) -> Temperature:
    """By these lines of the customer's order."""
    coldest = max((item.temperature for item in items), default=Temperature.AMBIENT)
    if problem.ignores_needs and not problem.routed:
        return Temperature.AMBIENT
    if coldest <= problem.coldest_truck:
        return coldest
    return min(coldest, max([problem.coldest_truck, *map(cold_meant_by, customer.needs)]))


def needs_of(problem: Problem, customer: Customer, items: Iterable[Item]) -> tuple[str, ...]:
    """What a truck must have to bring the customer these lines."""
    cold = COLD_EQUIPMENT.get(cold_needed(problem, customer, items))
    return (*customer.needs_of_all_goods, cold) if cold else customer.needs_of_all_goods


def lacking(problem: Problem, vehicle: Vehicle, customer: Customer, items: Iterable[Item]) -> tuple[str, ...]:
    """Those of `needs_of` that this truck does not have."""
    cold = cold_needed(problem, customer, items)
    missing = (COLD_EQUIPMENT[cold],) if cold > vehicle.coldest else ()
    return *vehicle.lacks_for_all_goods(customer), *missing


def with_items(problem: Problem, customer: Customer, items: Sequence[Item]) -> Customer:
    """For a problem with a part of the order or of the fleet: the lines need there what they need here."""
    needs = needs_of(problem, customer, items) if problem.separates_goods else customer.needs
    return replace(customer, items=tuple(items), needs=needs)
