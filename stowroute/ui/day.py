"""A day's orders in a sentence."""

from __future__ import annotations

from solver import Problem
from stowroute.common.units import Units, counted


def day_in_words(problem: Problem, units: Units) -> str:
    """Plain text with users' names."""
    customers = problem.customers
    orders = [counted(len(customers), "order")] if all(customer.id for customer in customers) else []
    goods = [
        *orders,
        counted(sum(customer.box_count for customer in customers), "box"),
    ]
    if not units.unitless:
        goods.append(units.volume(sum(customer.volume for customer in customers)))
        goods.append(units.weight(sum(customer.weight for customer in customers)))
    fleet = [
        f"{kind.name} (as many as needed)" if kind.count is None else f"{kind.count} × {kind.name}"
        for kind in problem.fleet
    ]
    return f"{' · '.join(goods)}\nTrucks: {', '.join(fleet)}"
